// What the page asks of its workers, and what they answer.
import type {
  CheckReport,
  CleanReport,
  Dialect,
  Problem,
  Progress,
  Schema,
  SchemaColumn,
  Suggestion,
} from "../index.js";
import type { Hint, Mapping, Notice, ValueView } from "../jobs/for-page.js";

export type { Mapping, Match, ValueView } from "../jobs/for-page.js";

/** How a file is read: a schema's options. */
export type Reading = Omit<Schema, "columns" | "version" | "notes" | "suggestions" | "$schema">;

/** A list of members is shown as a type of its own. */
export type ShownType = Exclude<SchemaColumn["type"], "file" | "line"> | "list";

export type Edit = { readonly key: string } & (
  | { readonly kind: "member"; readonly label: string; readonly name: string }
  | { readonly kind: "invalid" | "split" | "empty"; readonly label: string }
  | { readonly kind: "alias"; readonly label: string; readonly member: string }
  | { readonly kind: "type"; readonly type: ShownType }
  | { readonly kind: "settings"; readonly settings: Partial<SchemaColumn> }
);

/** Edits are made in their order, and then the suggestions that are in `merges` are accepted. */
export interface Change {
  readonly edits?: readonly Edit[];
  readonly merges?: readonly Suggestion[];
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

export interface ColumnView {
  readonly key: string;
  readonly spec: SchemaColumn;
  /** From the first rows. */
  readonly examples: readonly string[];
  readonly notes: readonly Notice[];
  /** Commonest first. */
  readonly members: readonly string[];
  readonly values: readonly ValueView[];
  /** The commonest of the values that are no member. */
  readonly unknown: readonly ValueView[];
  readonly moreUnknown: number;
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
  /** Among the members of a schema that was inferred. */
  readonly suggestions: readonly (Suggestion & { readonly memberCount: number })[];
}

/** A problem, with the first row that has it. */
export interface ShownProblem extends Problem {
  readonly hints: readonly Hint[];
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
  readonly problems: readonly ShownProblem[];
  readonly leniency: Leniency;
  readonly rowsLeftOut: number;
}

export interface Form {
  readonly isOnlySchema: boolean;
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
  /** `chosen` has the fields that the user has picked, by key. */
  map(file: File, schema: Schema, chosen: ReadonlyMap<string, number | undefined>): Mapping;
  /** Shows a file by a schema, after a change. It is read again only if that changes what is counted. */
  survey(file: File, schema: Schema, change: Change, isDeclared: boolean): Survey;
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
