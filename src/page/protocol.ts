// What the page asks of its workers, and what they answer.
import type { CheckReport, CleanReport, Dialect, Problem, Progress, Schema, SchemaColumn } from "../index.js";

/** How a file is read: a schema's options. */
export type Reading = Omit<Schema, "columns" | "version" | "notes">;

export type Edit = { readonly key: string } & (
  | { readonly kind: "member"; readonly label: string; readonly name: string }
  | { readonly kind: "invalid" | "split"; readonly label: string }
  | { readonly kind: "alias"; readonly label: string; readonly member: string }
  | { readonly kind: "type"; readonly type: SchemaColumn["type"] }
  | { readonly kind: "settings"; readonly settings: Partial<SchemaColumn> }
);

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
  readonly warnings: readonly string[];
}

export interface ValueView {
  readonly label: string;
  readonly count: number;
  readonly isMember: boolean;
  readonly spellings: readonly (readonly [text: string, count: number])[];
  readonly moreSpellings: number;
  readonly typoOf?: string;
}

export interface ColumnView {
  readonly key: string;
  readonly spec: SchemaColumn;
  /** From the first rows. */
  readonly examples: readonly string[];
  readonly notes: readonly string[];
  /** Commonest first. */
  readonly members: readonly string[];
  readonly values: readonly ValueView[];
  readonly moreValues: number;
  readonly nulls: number;
}

export interface Survey {
  readonly schema: Schema;
  readonly rows: number;
  readonly preview: Preview;
  readonly warnings: readonly string[];
  readonly likelyEncoding: string | undefined;
  readonly columns: readonly ColumnView[];
}

/** A problem, with the first row that has it. */
export interface Finding extends Problem {
  readonly row?: { readonly headers: readonly string[]; readonly cells: readonly string[]; readonly blamed: number };
}

export interface Findings extends Pick<CheckReport, "badRows" | "unlisted"> {
  readonly problems: readonly Finding[];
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
  /** Shows a file by a schema, after an edit if there is one. It is read again only if that changes what is counted. */
  survey(file: File, schema: Schema, edit: Edit | undefined): Survey;
  check(file: File, schema: Schema): Findings;
  clean(file: File, schema: Schema, guards: boolean, target: FileSystemFileHandle | undefined): Cleaned;
  race(file: File, schema: Schema): RaceResult;
}

export type Request = { readonly id: number; readonly job: keyof Jobs; readonly args: readonly unknown[] } | "cancel";

export type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly failure: string }
);
