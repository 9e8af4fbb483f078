// The read options as flags.
import { InvalidArgumentError, Option } from "commander";
import { show } from "../base/text.js";
import { overridden } from "../infer/options.js";
import { READ_RULES } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import { readSchemaFile } from "./files/schema-file.js";
import { UsageError } from "./usage-error.js";

export interface ReadFlags extends Omit<ReadOptions, "columns" | "quote" | "header"> {
  readonly schema?: string;
  readonly quote?: string | false;
  readonly header?: boolean;
  readonly names?: string[];
  readonly skipInvalid?: boolean;
  readonly fileColumn?: string;
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function share(text: string): number {
  const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (!(/\d/.test(text) && value >= 0 && value <= 1))
    throw new InvalidArgumentError("It must be a share from 0 to 1, such as 0.01 or 1%.");
  return value;
}

/** A list may be given with commas, or a flag at a time. */
function list(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(",")];
}

/** Collects a repeated flag without splitting at commas, because a column's name may contain one. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function character(text: string): string {
  return text === "\\t" || text === "tab" ? "\t" : text;
}

export function readFlags(): Option[] {
  const count = (flags: string, description: string): Option => new Option(flags, description).argParser(wholeNumber);
  return [
    new Option("-d, --delimiter <text>", 'field separator, or "tab" (default: detected)').argParser(character),
    new Option("--quote <char>", "quote character (default: detected)"),
    new Option("--no-quote", "read quotes as plain text"),
    new Option("--escape <char>", "the character that escapes a quote (default: detected)"),
    new Option("--header", "the first row is the header (default: yes, unless it clearly looks like data)"),
    new Option("--no-header", "the first row is data"),
    new Option("--names <a,b,c>", "column names, for a file with no header").argParser((text) => text.split(",")),
    new Option("--encoding <label>", "the file's encoding, such as shift_jis (default: detected)"),
    count("--skip-lines <n>", "skip this many lines above the header (default: detected)"),
    count("--skip-rows <n>", "skip this many rows under the header, such as a row of units"),
    count("--skip-footer <n>", "skip this many rows at the end, such as totals"),
    new Option("--repeated-headers <rule>", "what to do with rows equal to the header (default: keep)").choices([
      "keep",
      "skip",
    ]),
    new Option("--trim", "drop white space around unquoted values"),
    new Option("--skip-initial-space", "drop spaces after a delimiter (default: detected)"),
    new Option("--comment <text>", "skip lines that start with this text"),
    new Option("--null-values <a,b,c>", "texts that mean no value; may be repeated").argParser(list),
    count("--limit <n>", "stop after this many rows"),
    new Option("--blank-rows <rule>", "what to do with blank rows (default: skip)").choices(["skip", "keep"]),
    new Option("--ragged <rule>", "what to do with rows that have too few or too many cells (default: error)").choices([
      "error",
      "strict",
      "pad",
      "cut",
    ]),
    count("--max-record-bytes <n>", "the largest allowed row (default: 16 MiB)"),
    count("--max-columns <n>", "the maximum number of columns (default: 100000)"),
    count("--max-categories <n>", "the maximum number of different values in a category column (default: 1000000)"),
    new Option("--threads <n>", 'how many threads, or "auto" for several on a large file (default: auto)').argParser(
      (text) => (text === "auto" ? text : wholeNumber(text)),
    ),
  ].map((option) => option.helpGroup("Read options (they override the schema's):"));
}

export function withFileColumn<Spec>(
  columns: Readonly<Record<string, Spec>> = {},
  name: string,
): Record<string, Spec | "file"> {
  if (Object.hasOwn(columns, name) && columns[name] !== "file")
    throw new UsageError(`There is a column ${show(name)} already. Give --file-column another name.`);
  return { ...columns, [name]: "file" };
}

/** If `stored` is given, it is used instead of the schema file that the flags name. */
export function toReadOptions(flags: ReadFlags, stored?: ReadOptions): ReadOptions {
  const { schema, quote, header, names, skipInvalid } = flags;
  const given = {
    ...flags,
    quote: quote === false ? null : quote,
    header: names ?? header,
    onInvalid: skipInvalid ? "skip" : undefined,
  };
  const options = Object.entries(given).filter(
    ([name, value]) => value !== undefined && Object.hasOwn(READ_RULES, name),
  );
  const fromFile = stored ?? (schema === undefined ? {} : readSchemaFile(schema).options);
  const read = overridden<ReadOptions>({ threads: "auto", header: "auto", ...fromFile }, Object.fromEntries(options));
  return flags.fileColumn === undefined ? read : { ...read, columns: withFileColumn(read.columns, flags.fileColumn) };
}
