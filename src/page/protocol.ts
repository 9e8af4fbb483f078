// What the page asks of its workers, and what they answer.
import type {
  CheckReport,
  CleanReport,
  Decision,
  Dialect,
  Problem,
  Progress,
  Schema,
  SchemaColumn,
  SpellingGroup,
} from "../index.js";
import type { Hint, Notice, ValueRow } from "../jobs/for-page.js";

export type { ValueRow } from "../jobs/for-page.js";

/** How a file is read: a schema's options. */
export type Reading = Omit<
  Schema,
  "columns" | "version" | "notes" | "generatedNotes" | "suggestions" | "unknown" | "questions" | "seen" | "$schema"
>;

/** Where the columns come from. A schema that was loaded may be changed, and a target may not. */
export type Basis = { readonly kind: "inferred" } | { readonly kind: "loaded" | "target"; readonly schema: Schema };

/** A list of members is shown as a type of its own. */
export type ShownType = Exclude<SchemaColumn["type"], "file" | "line"> | "list";

export type Edit = {
  readonly key: string;
} /** Null stands for no value, and undefined for a value whose rows are left out. */ & (
  | { readonly kind: "assign"; readonly texts: readonly string[]; readonly member: string | null | undefined }
  /** A cell that cannot be read is read as another text, which may be empty. */
  | { readonly kind: "retype"; readonly text: string; readonly replacement: string }
  | { readonly kind: "split"; readonly label: string }
  | { readonly kind: "type"; readonly type: ShownType }
  | { readonly kind: "settings"; readonly settings: Partial<SchemaColumn> }
);

/** An edit, or the suggestions that are accepted. */
export interface Change {
  readonly edit?: Edit;
  readonly merges?: readonly Decision[];
}

/** The fields that a person has picked, by key. Undefined says that the file has none. */
export type ChosenFields = ReadonlyMap<string, number | undefined>;

/** A column of the target, and the file's column that it reads. */
export interface ColumnMatch {
  readonly key: string;
  /** Undefined if there is none, or if it is not clear which. */
  readonly field: number | undefined;
  /** Its header is not the column's own name, and no person has picked it. */
  readonly isGuess: boolean;
  /** Where there is no field: those that it might be, the likeliest first. */
  readonly choices: readonly number[];
  readonly isOptional: boolean;
}

export interface Mapping {
  readonly headers: readonly string[];
  readonly matches: readonly ColumnMatch[];
  /** A column that the file lacks is optional here, so that the others can be shown. */
  readonly schema: Schema;
  /** How the file was found to be written, and which rows are no data. */
  readonly notices: readonly Notice[];
}

export interface PreviewLine {
  readonly kind: "header" | "row" | "skipped" | "bad";
  /** Absent for a footer. */
  readonly line?: number;
  readonly cells: readonly string[];
}

export interface Preview {
  readonly dialect: Dialect;
  readonly width: number;
  readonly lines: readonly PreviewLine[];
  readonly warnings: readonly Notice[];
}

export interface MemberView extends SpellingGroup {
  readonly moreSpellings: number;
}

export interface ColumnView {
  readonly key: string;
  readonly spec: SchemaColumn;
  /** From the first rows. */
  readonly examples: readonly string[];
  readonly notes: readonly Notice[];
  /** The labels of an enum. */
  readonly members: readonly string[];
  /** The commonest members, for the chart. */
  readonly charted: readonly MemberView[];
  readonly moreCharted: number;
  /** The values that a person may decide. */
  readonly values: readonly ValueRow[];
  /** Those that found no room in that list. */
  readonly moreValues: number;
  readonly nulls: number;
}

export interface Survey {
  readonly schema: Schema;
  readonly rows: number;
  readonly preview: Preview;
  readonly warnings: readonly Notice[];
  readonly likelyEncoding: string | undefined;
  /** In the file's order. */
  readonly columns: readonly ColumnView[];
}

/** The faults of one kind in one column, or in whole rows, that have a cure in common or have none. */
export interface Cause extends Pick<Problem, "column" | "code" | "count" | "lines"> {
  /** Of the commonest value. */
  readonly problem: string;
  /** Those that cure the most cells come first. */
  readonly hints: readonly Hint[];
  /** Commonest first. A fault of whole rows has none. */
  readonly values: readonly { readonly text: string; readonly count: number; readonly line: number }[];
  readonly moreValues: number;
  /** The first row with the commonest value. */
  readonly row?: { readonly headers: readonly string[]; readonly cells: readonly string[]; readonly blamed: number };
}

/** What must give way in an inferred schema, so that it costs no row. */
export interface Leniency {
  /** Columns that are read as text. */
  readonly texts: readonly string[];
  readonly nullable: readonly string[];
  readonly members: readonly (readonly [key: string, labels: readonly string[]])[];
  readonly keepsRaggedRows: boolean;
}

/** The columns whose bad cells cost their rows. `null` stands for rows that are too short or too long. */
export type Enforced = "all" | readonly (string | null)[];

export interface CheckResult extends Pick<CheckReport, "badRows" | "unlisted"> {
  /** Values that match no member are not among them, as they have their own tables. */
  readonly causes: readonly Cause[];
  readonly leniency: Leniency;
  readonly rowsLeftOut: number;
}

export interface Form {
  readonly target: Schema | undefined;
  readonly guards: boolean;
  readonly emptiesNulls: boolean;
}

export interface Cleaned {
  /** Absent if it went to the file that the user chose. */
  readonly csv: Blob | undefined;
  readonly rejects: Blob;
  readonly report: CleanReport;
}

export interface RaceResult {
  /** In MB a second. */
  readonly ours: number;
  readonly theirs: number;
  readonly rows: number;
  readonly agree: boolean;
}

export interface Jobs {
  sample(): File;
  preview(file: File, reading: Reading): Preview;
  infer(file: File, reading: Reading): Schema;
  /** `decided` is an earlier mapping, and `chosen` has the fields that the user has picked. */
  map(file: File, target: Schema, reading: Reading, decided: Schema | undefined, chosen: ChosenFields): Mapping;
  /** Shows a file by a schema, after a change. It is read again only if that changes what is counted. */
  survey(file: File, schema: Schema, change: Change, basis: Basis): Survey;
  check(file: File, schema: Schema, enforced: Enforced): CheckResult;
  clean(file: File, schema: Schema, form: Form, target: FileSystemFileHandle | undefined): Cleaned;
  race(file: File, schema: Schema): RaceResult;
}

export type Request = { readonly id: number; readonly job: keyof Jobs; readonly args: readonly unknown[] } | "cancel";

export type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly failure: string }
);
