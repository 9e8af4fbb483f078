// What the judges of numbers, dates, booleans and lists have in common.
import type { CellFormat } from "../../column/cell-format.js";
import type { Sample } from "../../infer/profile/samples.js";
import { parserOfValues } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { Doubt } from "../questions.js";

/** The settings that say how a value is written, and nothing of what it may be. */
const FORMAT_KEYS = [
  "decimal",
  "thousands",
  "unit",
  "accounting",
  "layout",
  "months",
  "time",
  "trueValues",
  "falseValues",
] as const;

export type Format = Pick<SchemaColumn, (typeof FORMAT_KEYS)[number]>;

/** Spread over a column, this clears all its format settings. */
export const NO_FORMAT: Format = Object.fromEntries(FORMAT_KEYS.map((key) => [key, undefined]));

export function withoutUndefined<Settings extends object>(settings: Settings): Settings {
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined)) as Settings;
}

export function formatOf(column: Format): Format {
  return withoutUndefined(Object.fromEntries(FORMAT_KEYS.map((key) => [key, column[key]])));
}

export function withFormat(column: SchemaColumn, format: Format): SchemaColumn {
  return withoutUndefined({ ...column, ...NO_FORMAT, ...format });
}

export type Parser = (text: string) => number | bigint | undefined;

export function parserFor(column: SchemaColumn): Parser {
  return parserOfValues(column as CellFormat);
}

/** The texts that both parsers read, but to different values. */
export function readOtherwise(values: readonly Sample[], left: Parser, right: Parser): string[] {
  return values.flatMap(({ text }) => {
    const value = left(text);
    return value !== undefined && (right(text) ?? value) !== value ? [text] : [];
  });
}

export const EXAMPLES_SHOWN = 3;

export interface FormatContext {
  readonly key: string;
  /** The target's column. Its format says how the target's own files are written, and proves nothing of a sender's. */
  readonly spec: SchemaColumn;
  /** The settings that earlier files or a person have settled. A setting that no value has tested is left out. */
  readonly settled: Format;
  /** The column's texts, without those that mean no value. */
  readonly values: readonly Sample[];
  readonly hasEveryText: boolean;
  /** The file has the target's own headers, so the target's format is likely. */
  readonly isOwnForm: boolean;
  /** A person has chosen the settled format for these very cells, although another reads more of them. */
  readonly isInsistedOn?: boolean;
  /** Whether a person has answered the question on this topic before. */
  isConfirmed(topic: Topic): boolean;
}

/** A column may have one question on each of these, one after another. */
export const TOPICS = ["format", "unit", "time", "zone", "loss", "fallback", "members"] as const;
export type Topic = (typeof TOPICS)[number];

export type FormatDoubt = Omit<Doubt, "id" | "kind" | "column"> & { readonly topic: Topic };

export interface FormatVerdict {
  /** The settings that are certain. While a doubt is open, they may not be enough to read the file. */
  readonly format: Format;
  readonly doubts: readonly FormatDoubt[];
  /** Whether a text that the format refuses would be a value in another. */
  isValue?(text: string): boolean;
}

/** A question whose one answer is to go on as proposed. */
export function confirmation(
  topic: Topic,
  text: string,
  label: string,
  suggested: boolean,
  settings?: Format,
): FormatDoubt {
  const effect = settings ? { settings } : { isConfirmation: true };
  return { topic, text, choices: [{ answer: "yes", label, effect }], suggested, isOpen: true };
}
