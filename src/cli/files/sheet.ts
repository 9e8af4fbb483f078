// The CSV sheet on which a person decides about values. It is written for a spreadsheet, and read back however that saved it.
import { readFileSync, statSync } from "node:fs";

import { CsvError, problemOf } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import { isFormula } from "../../base/formula-guard.js";
import { show, showList } from "../../base/text.js";
import { encodeUtf8 } from "../../base/utf8.js";
import { type Members, ordinalOf } from "../../column/cell-format.js";
import { membersOf, unknownMember } from "../../enum/members.js";
import { acceptSuggestions, type Decision, labelNamed } from "../../infer/decisions.js";
import type { Answers } from "../../mapping/answers.js";
import { idOfValue } from "../../mapping/questions.js";
import type { Answerable } from "../../mapping/session.js";
import { parse } from "../../read/read.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf, enumOf } from "../../schema/schema-columns.js";
import { hashOf } from "../../table/checkpoint.js";
import { warn } from "../terminal/terminal.js";
import { fileError, UsageError } from "../usage-error.js";
import { writeWhole } from "./output.js";

/** What a person writes in place of a member, to have a value read as null. */
export const NO_VALUE = "(no value)";

const HEADER = ["column", "value", "count", "member", "candidates", "id"];
const COLUMNS = {
  column: "string",
  value: "string",
  member: "string",
  id: { type: "string", optional: true },
} as const;

/** An id by which a line is recognised even if the spreadsheet has changed its value, such as `007` to `7`. */
function idOfLine(column: string, value: string): string {
  const bytes = encodeUtf8(JSON.stringify([column, value]));
  return `v_${hashOf(bytes).toString(36)}_${hashOf(bytes.toReversed()).toString(36)}`;
}

/** Whether a spreadsheet might convert the text to a number or a date. Such a member is written with an apostrophe in front. */
const mayBeConverted = (text: string): boolean => /^[\s(]*[$€£+.-]?\d|^[a-z]{3,9}[ -]\d+$/i.test(text);

/** Quotes a cell that has any common delimiter, because a spreadsheet may split at one that the file does not use. */
function toCell(text: string): string {
  const guarded = isFormula(text) ? `'${text}` : text;
  return /[",;\t\r\n]|^\s|\s$/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** With no target, the values are those of the suggestions. */
function toSheet({ unknown, suggestions = [] }: Schema): string {
  const suggested = new Map(suggestions.map(({ column, value, member }) => [idOfValue(column, value), member]));
  const values = unknown ?? suggestions.map((one) => ({ ...one, candidates: [one.member] }));
  const rows = values.map(({ column, value, count, candidates }) => {
    const member = suggested.get(idOfValue(column, value)) ?? "";
    return [
      column,
      value,
      String(count),
      mayBeConverted(member) ? `'${member}` : member,
      candidates.join(" | "),
      idOfLine(column, value),
    ];
  });
  const text = [HEADER, ...rows].map((cells) => `${cells.map(toCell).join()}\n`).join("");
  // Excel needs a byte-order mark to recognise UTF-8, so one is added if the text is not all ASCII.
  return /[^\0-\x7f]/.test(text) ? `\ufeff${text}` : text;
}

function withoutGuard(text: string): string {
  return text.startsWith("'") && (isFormula(text.slice(1)) || mayBeConverted(text.slice(1))) ? text.slice(1) : text;
}

/** Finds the text that a spreadsheet turned into this number (`007` into `7`, `1,000` into `1000`), if exactly one fits. */
function sameNumberAmong(cell: string, texts: readonly string[]): string | undefined {
  const numbersIn = (text: string): number[] =>
    /\d/.test(text) ? [text.replace(",", "."), text.replace(/,(?=\d{3}\b)/g, "")].map(Number) : [];
  const [number = Number.NaN] = numbersIn(cell);
  const alike = Number.isNaN(number) ? [] : texts.filter((text) => numbersIn(text).includes(number));
  return alike.length === 1 ? alike[0] : undefined;
}

/** What the cells of a sheet stand for in one column of a schema. */
class SheetColumn {
  readonly key: string;
  readonly spec: SchemaColumn;
  readonly #members: Members | undefined;
  /** The values that are open, and those that were decided before. */
  readonly texts: readonly string[];
  readonly #known: ReadonlySet<string>;

  constructor(key: string, spec: SchemaColumn, open: readonly string[]) {
    this.key = key;
    this.spec = spec;
    this.#members = spec.type === "enum" ? membersOf(enumOf(spec)) : undefined;
    this.texts = [
      ...open,
      ...Object.keys(spec.aliases ?? {}),
      ...(spec.nullValues ?? []),
      ...(this.#members?.labels ?? []),
    ];
    this.#known = new Set(this.texts.map((text) => this.fold(text)));
  }

  fold(text: string): string {
    return foldText(text, this.#members?.match ?? "exact");
  }

  /** Finds the value that a cell names, for a line with no known id, as in a hand-written codebook. */
  valueFor(cell: string): { value: string; isKnown: boolean } {
    const text = this.#known.has(this.fold(cell)) ? cell : withoutGuard(cell);
    const value = this.spec.match === "exact" ? text : text.trim();
    const known = this.#known.has(this.fold(value)) ? value : sameNumberAmong(value, this.texts);
    return { value: known ?? value, isKnown: known !== undefined || !this.#members };
  }

  /** Throws if the cell names no member. */
  memberFor(cell: string): string | null {
    const [text, members] = [withoutGuard(cell.trim()), this.#members];
    if (!members) return text === NO_VALUE ? null : text;
    const { labels } = members;
    const label = labelNamed(text, labels) ?? sameNumberAmong(text, labels) ?? labels[ordinalOf(text, members) ?? -1];
    if (label !== undefined || text === NO_VALUE) return label ?? null;
    const advice = /\d/.test(text) ? " If the spreadsheet has changed it, type it with ' in front." : "";
    throw new UsageError(problemOf(unknownMember(text, members, `the column ${show(this.key)}`)) + advice);
  }

  /** Throws unless the schema can take this decision. Only a decision that might be refused is tried. */
  check(decision: Decision, { unknown }: Schema): void {
    if (this.#members && decision.member !== null && ordinalOf(decision.value, this.#members) === undefined) return;
    acceptSuggestions({ columns: { [this.key]: this.spec }, unknown: unknown && [] }, [decision]);
  }
}

type SheetRow = Readonly<Record<keyof typeof COLUMNS, string>> & { readonly line: number };

function readRowsOf(path: string): SheetRow[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  try {
    const table = parse(bytes, { columns: COLUMNS, ragged: "pad", lineNumbers: true });
    return Array.from(table, (row, at) => ({ ...row, id: row.id?.trim() ?? "", line: table.lineOf(at) }));
  } catch (error) {
    throw error instanceof CsvError ? new UsageError(`${path}:${error.line ?? 1}: ${error.problem}`) : error;
  }
}

export interface Sheet {
  readonly answers: Answers;
  /** Warnings about decisions that match no value in the file. */
  readonly warnings: readonly string[];
}

/**
 * Reads the sheet at once, so that a wrong path fails before the CSV file is read. Returns a function that gives its answers for
 * a schema.
 */
export function readSheet(path: string): (schema: Schema) => Sheet {
  const rows = readRowsOf(path).filter(({ member }) => member.trim() !== "");
  return (schema) => {
    const open = schema.unknown ?? schema.suggestions ?? [];
    const columns = columnsOf(schema).map(
      ([key, spec]) =>
        new SheetColumn(
          key,
          spec,
          open.flatMap(({ column, value }) => (column === key ? [value] : [])),
        ),
    );
    const byId = new Map(
      columns.flatMap((column) =>
        column.texts.map((value) => [idOfLine(column.key, value), { column, value }] as const),
      ),
    );
    const columnFor = (name: string): SheetColumn => {
      const isNamed = (text: unknown): boolean =>
        typeof text === "string" && foldText(text, "loose") === foldText(name, "loose");
      const found =
        columns.find(({ key }) => key === name) ??
        columns.find(({ key, spec }) => [key, spec.from].flat().some(isNamed));
      if (found) return found;
      throw new UsageError(
        `There is no column ${show(name)}. The columns are ${showList(columns.map(({ key }) => key))}.`,
      );
    };
    const decided = new Map<string, Decision & { line: number }>();
    const warnings: string[] = [];
    for (const { line, ...row } of rows) {
      try {
        const identified = byId.get(row.id);
        const column = identified?.column ?? columnFor(withoutGuard(row.column));
        const { value, isKnown } = identified ? { ...identified, isKnown: true } : column.valueFor(row.value);
        // The id shows whether the value is still as it was written.
        const isLost = row.id !== "" && !identified && idOfLine(column.key, value) !== row.id && !isKnown;
        if (!isKnown)
          warnings.push(
            `${path}:${line}: ${show(value)} is no value of ${show(column.key)} in this file. The decision is ${isLost ? "left out, as the spreadsheet may have changed it" : "kept for later files"}.`,
          );
        if (isLost) continue;
        const decision = { column: column.key, value, member: column.memberFor(row.member), line };
        column.check(decision, schema);
        const id = idOfValue(column.key, column.fold(value));
        const earlier = decided.get(id) ?? decision;
        if (earlier.member !== decision.member)
          throw new UsageError(
            `${show(value)} has the member ${show(earlier.member ?? NO_VALUE)} on line ${earlier.line} already.`,
          );
        decided.set(id, earlier);
      } catch (error) {
        throw error instanceof UsageError || error instanceof CsvError
          ? new UsageError(`${path}:${line}: ${error.message}`)
          : error;
      }
    }
    return {
      answers: new Map(Array.from(decided.values(), ({ column, value, member }) => [idOfValue(column, value), member])),
      warnings,
    };
  };
}

/** Writes the values that are open. It refuses to write over decisions that the schema neither has nor suggests. */
export async function writeSheet(path: string, schema: Schema): Promise<void> {
  let answers: Answers = new Map();
  try {
    if (statSync(path).isFile()) ({ answers } = readSheet(path)(schema));
  } catch {
    // The file is missing or is not a sheet for this schema, so it has no decisions to lose.
  }
  const suggested = new Map(schema.suggestions?.map((one) => [idOfValue(one.column, one.value), one.member]));
  const open = [...(schema.unknown ?? []), ...(schema.suggestions ?? [])].map((one) =>
    idOfValue(one.column, one.value),
  );
  if (open.some((id) => answers.has(id) && answers.get(id) !== suggested.get(id)))
    throw new UsageError(
      `${path} has decisions that would be lost. To take them, add --aliases ${path}; or else choose another name.`,
    );
  await writeWhole(path, toSheet(schema));
}

export async function applySheet(work: Answerable, sheet: ReturnType<typeof readSheet> | undefined): Promise<void> {
  const { answers, warnings = [] } = sheet?.(work.schema) ?? {};
  for (const warning of warnings) warn(warning);
  if (answers) await work.answer(answers);
}
