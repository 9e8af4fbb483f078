// What an importer asks of its jobs, and what they answer. All of it is plain data, which can pass between threads.
import type {
  CleanReport,
  Dialect,
  Problem,
  Question,
  ReadOptions,
  Schema,
  SchemaColumn,
  SpellingGroup,
  StandardSchema,
} from "../index.js";
import type { Hint, Notice, SchemaOptions, ValueRow } from "../jobs/for-page.js";

export type { ValueRow } from "../jobs/for-page.js";

/** How a file is read. */
export type Reading = SchemaOptions;

/** The schemas that a file is checked against. */
export interface Basis {
  /** The columns that are wanted. Nothing changes them. */
  readonly target?: Schema | undefined;
  /** With a target: a saved mapping. Without one: a schema that may be edited, or only read options. */
  readonly loaded?: Schema | undefined;
}

/** A list of members is shown as a type of its own. */
export type ShownType = Exclude<SchemaColumn["type"], "file" | "line"> | "list";

/** Null stands for no value, and undefined for a value whose rows are left out. */
export type ValueAnswer = readonly [text: string, member: string | null | undefined];

/** Replacement text for some cells of this file. It is never saved in a mapping. */
export interface Mend {
  readonly key: string;
  readonly field: number;
  /** Without it, every cell of the field that has the text. */
  readonly line?: number | undefined;
  readonly text: string;
  readonly replacement: string;
  /** With it, `text` is an item of a list, and is taken out. */
  readonly separator?: string | undefined;
}

/** One thing that a person has decided. All that is shown or written follows from the file and the list of these. */
export type Edit = {
  /** The file's column, or the question on rows, that the person was looking at. The edit applies only to that one. */
  readonly about?: string | undefined;
} & (
  | { readonly kind: "read"; readonly change: Reading }
  | { readonly kind: "source"; readonly key: string; readonly source: string | null | { readonly value: string } }
  | { readonly kind: "answer"; readonly key: string | null; readonly id: string; readonly answer: Choice }
  | { readonly kind: "assign"; readonly key: string; readonly answers: readonly ValueAnswer[] }
  /** Takes a replacement out of the mapping that was loaded. */
  | { readonly kind: "forget"; readonly key: string; readonly text: string }
  | ({ readonly kind: "mend" } & Mend)
  /** Undoes a mend. `at` is its index among the edits. */
  | { readonly kind: "unmend"; readonly at: number }
  /** Changes a column's settings. With a target, only the settings that describe how the file writes its values. */
  | { readonly kind: "settings"; readonly key: string; readonly settings: Partial<SchemaColumn> }
  // The rest change a schema, and so are not for a target.
  | { readonly kind: "split"; readonly key: string; readonly label: string }
  | { readonly kind: "type"; readonly key: string; readonly type: ShownType }
  /** Leaves out the rows with a problem in a column. `null` stands for short and long rows. */
  | { readonly kind: "enforce"; readonly key: string | null }
);

type Choice = Question["choices"][number]["answer"];

/** A question of `inferMapping` on a column, a format or rows. */
export interface Asked extends Question {
  /** Undefined while it is open. */
  readonly answer?: Choice | undefined;
  /** What may be typed in place of a choice. */
  readonly takes?: "layout" | "zone" | undefined;
}

/** A column that is wanted, and the file's column that it reads. */
export interface ColumnMatch {
  readonly key: string;
  /** Undefined if there is none, or if it is not settled which. */
  readonly source: string | undefined;
  /** The value of every row, where there is no source. */
  readonly constant: string | undefined;
  readonly mayBeNone: boolean;
}

/** A text that the loaded mapping reads as something else. */
export interface Replacement {
  readonly key: string;
  readonly text: string;
  readonly member: ValueAnswer[1];
  /** It stands for a number or a date, which may have been true of one file only. */
  readonly isCell: boolean;
}

export interface Matching {
  readonly headers: readonly string[];
  readonly matches: readonly ColumnMatch[];
  readonly questions: readonly Asked[];
  readonly replacements: readonly Replacement[];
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
  /** The labels that a value may be assigned to. */
  readonly members: readonly string[];
  /** In a target: the label that a value gets if it matches none, or null for no value. */
  readonly fallback?: string | null | undefined;
  /** The values that a person may decide, or has decided. */
  readonly values: readonly ValueRow[];
  /** The number of values that did not fit in `values`. */
  readonly moreValues: number;
  /** Absent for a target's columns. */
  readonly chart?: { readonly members: readonly MemberView[]; readonly more: number; readonly nulls: number };
}

/** The columns in which a bad cell causes its row to be left out. `null` stands for rows that are too short or too long. */
export type Enforced = "all" | readonly (string | null)[];

/** All that is needed to check the rows and to give them out. */
export interface Recipe {
  /** The file, with the mends applied. */
  readonly file: File;
  /** For a target, the mapping. */
  readonly schema: Schema;
  readonly target: Schema | undefined;
  readonly enforced: Enforced;
  /** Two recipes with the same id have the same findings. */
  readonly id: string;
}

/** A file after some edits. */
export interface Review {
  /** Why the file cannot be read in this way. */
  readonly failure?: string | undefined;
  /** The options that the person has set, and those that are in force. */
  readonly chosen: Reading;
  readonly reading: Reading;
  readonly preview?: Preview | undefined;
  readonly warnings: readonly Notice[];
  readonly likelyEncoding?: string | undefined;
  /** The number of rows, good and bad, if it is known before the check. */
  readonly rows?: number | undefined;
  readonly matching?: Matching | undefined;
  readonly columns: readonly ColumnView[];
  /** The mends that have changed a cell. `at` is absent for a value that counts as no value. */
  readonly mends: readonly (Mend & { readonly at?: number; readonly cells: number })[];
  /** Absent while a question on a column, a format or rows is open. */
  readonly recipe?: Recipe | undefined;
}

/** The faults of one kind in one column, or in whole rows. */
export interface Cause extends Pick<Problem, "column" | "code" | "count" | "lines"> {
  /** The problem of the commonest value. */
  readonly problem: string;
  /** Those that cure the most cells come first. */
  readonly hints: readonly Hint[];
  /** Undefined if the file has no such column, or for a fault of whole rows. */
  readonly field: number | undefined;
  /** Commonest first, each with its first lines. A fault of whole rows has none. */
  readonly values: readonly {
    readonly text: string;
    readonly count: number;
    readonly lines: readonly number[];
    readonly problem: string;
  }[];
  readonly moreValues: number;
  /** The first row with the commonest value. */
  readonly row?: { readonly headers: readonly string[]; readonly cells: readonly string[]; readonly blamed: number };
}

/** How an inferred schema must be relaxed so that no row is left out. */
export interface Leniency {
  /** Columns that are read as text. */
  readonly texts: readonly string[];
  readonly nullable: readonly string[];
  readonly members: readonly (readonly [key: string, labels: readonly string[]])[];
  readonly keepsRaggedRows: boolean;
}

/** What a check of every row has found. */
export interface Findings {
  /** The number of rows, good and bad. */
  readonly rows: number;
  readonly badRows: number;
  readonly rowsLeftOut: number;
  /** Values that match no member are not among them, as they have their own tables. */
  readonly causes: readonly Cause[];
  readonly unlisted: number;
  readonly leniency: Leniency;
  /** The cells that get their column's fallback, by key. */
  readonly fallbacks: readonly (readonly [key: string, cells: number])[];
  /** The cells that the formula guard would give an apostrophe. */
  readonly guarded: number;
}

/** Where the rows go. A validator is a function, so a job that has one runs on the page's thread. */
export interface Outlet {
  readonly writesCsv: boolean;
  readonly validator?: StandardSchema | undefined;
}

export interface Form {
  readonly guards: boolean;
  readonly emptiesNulls: boolean;
}

export interface Written {
  /** Absent if it went to the file that the user chose. */
  readonly csv: Blob | undefined;
  readonly report: CleanReport;
}

export interface Work {
  /** Identifies the file. Each message has its own copy of the `File`, so those cannot be compared. */
  readonly fileId: number;
  readonly file: File;
  readonly basis: Basis;
  readonly edits: readonly Edit[];
  /** How many of the last edits are new. A new edit that cannot be applied is an error, whereas an older one is skipped. */
  readonly news: number;
}

export type Hooks = Pick<ReadOptions, "signal" | "onProgress">;

export interface Jobs {
  review(hooks: Hooks, work: Work): Promise<Review>;
  check(hooks: Hooks, recipe: Recipe, outlet: Outlet): Promise<Findings>;
  /** The file of the rows that are left out. */
  rejects(hooks: Hooks, recipe: Recipe, leniency: Leniency, outlet: Outlet): Promise<Blob>;
  write(hooks: Hooks, recipe: Recipe, leniency: Leniency, form: Form, to?: FileSystemFileHandle): Promise<Written>;
}

export type Request = { readonly id: number } & (
  | { readonly job: string; readonly args: readonly unknown[] }
  | { readonly cancels: true }
);

/** A worker says first whether it can work, and says `false` later if it finds that it cannot. */
export type Reply =
  | boolean
  | ({ readonly id: number } & (
      | { readonly progress: Parameters<NonNullable<Hooks["onProgress"]>>[0] }
      | { readonly result: unknown }
      | { readonly failure: string }
    ));
