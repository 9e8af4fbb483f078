// What the page asks of its workers, and what they answer.
import type { CheckReport, Dialect, MatchMode, Progress, Schema } from "../index.js";

export type Edit =
  | { readonly kind: "member" | "invalid"; readonly key: string; readonly label: string }
  | { readonly kind: "alias"; readonly key: string; readonly label: string; readonly member: string }
  | { readonly kind: "match"; readonly key: string; readonly match: MatchMode }
  | { readonly kind: "text"; readonly key: string };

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
  readonly match: MatchMode;
  readonly isEditable: boolean;
  /** Commonest first. */
  readonly members: readonly string[];
  readonly values: readonly ValueView[];
  readonly moreValues: number;
  readonly nulls: number;
}

export interface Survey {
  readonly schema: Schema;
  readonly rows: number;
  readonly seconds: number;
  readonly dialect: Dialect;
  readonly warnings: readonly string[];
  readonly columns: readonly ColumnView[];
}

export type Findings = Omit<CheckReport, "rows">;

export interface RaceResult {
  readonly ourSeconds: number;
  readonly theirSeconds: number;
  readonly differing: readonly string[];
}

export interface Jobs {
  sample(): File;
  /** Reads a file by a schema, or by one that it infers. */
  survey(file: File, schema: Schema | undefined): Survey;
  /** Shows the file last surveyed by another schema, without reading it again. */
  revise(schema: Schema, edit: Edit | undefined): Survey;
  check(file: File, schema: Schema): Findings;
  clean(file: File, schema: Schema): { readonly csv: Blob; readonly rejects: Blob; readonly badRows: number };
  race(file: File, survey: Survey): RaceResult;
}

export type Request = { readonly id: number; readonly job: keyof Jobs; readonly args: readonly unknown[] } | "cancel";

export type Reply = { readonly id: number } & (
  | { readonly progress: Progress }
  | { readonly result: unknown }
  | { readonly failure: string }
);
