// The sheet on which a person decides about values: written for a spreadsheet, and read however that has saved it.
import { readFileSync, statSync } from "node:fs";

import { CsvError, problemOf } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import { isFormula } from "../../base/formula-guard.js";
import { show, showList } from "../../base/text.js";
import type { Members } from "../../column/cell-format.js";
import { ordinalOf } from "../../column/cell-format.js";
import { membersOf, unknownMember } from "../../enum/members.js";
import type { Decision } from "../../infer/decisions.js";
import { acceptSuggestions } from "../../infer/decisions.js";
import { groupBy } from "../../infer/profile/samples.js";
import { parse } from "../../read/read.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { loadSchema } from "../../schema/load-schema.js";
import { columnsOf, enumOf } from "../../schema/schema-columns.js";
import { stringify } from "../../write/write.js";
import { fileError, UsageError } from "../usage-error.js";

/** In place of a member, for a value that is to mean nothing. */
export const NO_VALUE = "(no value)";

const NEEDED = ["column", "value", "member"] as const;

/** With no target, the values are those of the suggestions. */
export function toSheet({ unknown, suggestions = [] }: Schema): string {
  const suggested = new Map(suggestions.map(({ column, value, member }) => [JSON.stringify([column, value]), member]));
  const values = unknown ?? suggestions.map((one) => ({ ...one, candidates: [one.member] }));
  const rows = values.map(({ column, value, count, candidates }) => [
    column,
    value,
    count,
    suggested.get(JSON.stringify([column, value])) ?? null,
    candidates.join(" | ") || null,
  ]);
  // Excel needs the mark only to see that text beyond ASCII is UTF-8.
  const bom = /[^\0-\x7f]/.test(rows.join());
  return stringify(rows, { header: ["column", "value", "count", "member", "candidates"], newline: "\n", bom });
}

function withoutGuard(text: string): string {
  return text.startsWith("'") && isFormula(text.slice(1)) ? text.slice(1) : text;
}

/** A spreadsheet saves `007` as `7`, and `1.50` as `1.5`. */
function numberIn(text: string): number {
  return /\d/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

/** What the cells of a sheet stand for in one column of a schema. */
class SheetColumn {
  readonly key: string;
  readonly #column: SchemaColumn;
  readonly #members: Members | undefined;
  readonly #unknown: ReadonlySet<string>;
  readonly #byNumber: ReadonlyMap<number, string[]>;

  constructor(key: string, column: SchemaColumn, unknown: readonly string[]) {
    this.key = key;
    this.#column = column;
    this.#members = column.type === "enum" ? membersOf(enumOf(column)) : undefined;
    this.#unknown = new Set(unknown);
    this.#byNumber = new Map(
      groupBy(unknown, (text) => String(numberIn(text))).map((same) => [numberIn(same[0]), same]),
    );
  }

  valueFor(cell: string): string {
    if (this.#unknown.has(cell)) return cell;
    const text = withoutGuard(cell);
    const [only, other] = (!Number.isNaN(numberIn(text)) && this.#byNumber.get(numberIn(text))) || [];
    return only !== undefined && other === undefined ? only : this.#column.match === "exact" ? text : text.trim();
  }

  /** Throws if the cell names no member. */
  memberFor(cell: string): string | null {
    const [text, members] = [withoutGuard(cell).trim(), this.#members];
    if (!members) return text === NO_VALUE ? null : text;
    const alike = (): string[] =>
      members.labels.filter((label) => foldText(label, "lenient") === foldText(text, "lenient"));
    const label = members.labels[ordinalOf(text, members) ?? -1] ?? (alike().length === 1 ? alike()[0] : undefined);
    if (label === undefined && text !== NO_VALUE)
      throw new UsageError(problemOf(unknownMember(text, members, `the column ${show(this.key)}`)));
    return label ?? null;
  }

  /** Throws unless the schema can take this decision. A target's members stay as they are. */
  check({ value, member }: Decision, hasTarget: boolean): void {
    const { labels = [], match = "style" } = this.#members ?? {};
    const own = this.#members && labels[ordinalOf(value, this.#members) ?? -1];
    const isLabel = own !== undefined && foldText(own, match) === foldText(value, match);
    if (isLabel && own !== member && (hasTarget || own !== value || member === null))
      throw new UsageError(
        `${show(value)} is the member ${show(own)} of the column ${show(this.key)}, so it cannot stand for ${show(member ?? NO_VALUE)}.`,
      );
    if (!this.#members || member === null)
      loadSchema(acceptSuggestions({ columns: { [this.key]: this.#column } }, [{ column: this.key, value, member }]));
  }
}

/** Refuses to write a new sheet over one with decisions that the schema neither has nor suggests. */
export function checkNoDecisionsAt(path: string, schema: Schema): void {
  let decisions: Decision[] = [];
  try {
    if (statSync(path).isFile()) decisions = readSheet(path)(schema, false);
  } catch {
    // It is no sheet for this schema.
  }
  const idOf = (one: Omit<Decision, "member">): string => JSON.stringify([one.column, one.value]);
  const suggested = new Map(schema.suggestions?.map((one) => [idOf(one), one.member]));
  const open = new Set([...(schema.unknown ?? []), ...(schema.suggestions ?? [])].map(idOf));
  if (decisions.some((one) => open.has(idOf(one)) && suggested.get(idOf(one)) !== one.member))
    throw new UsageError(
      `${path} has decisions that would be lost. To take them, add --aliases ${path}; or else choose another name.`,
    );
}

function readRowsOf(path: string): { cells: string[]; line: number }[] {
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  try {
    const columns = Object.fromEntries(NEEDED.map((name) => [name, "string"] as const));
    const table = parse(bytes, { columns, ragged: "pad", lineNumbers: true });
    return Array.from(table, (row, at) => ({ cells: NEEDED.map((name) => String(row[name])), line: table.lineOf(at) }));
  } catch (error) {
    throw error instanceof CsvError ? new UsageError(`${path}:${error.line ?? 1}: ${error.problem}`) : error;
  }
}

/** The sheet is read at once, so that a wrong path costs no pass over a file. The result gives its decisions for a schema. */
export function readSheet(path: string): (schema: Schema, hasTarget: boolean) => Decision[] {
  const rows = readRowsOf(path).filter(({ cells: [, , member] }) => member.trim() !== "");
  return (schema, hasTarget) => {
    const columns = columnsOf(schema);
    const known = new Map<string, SheetColumn>();
    const columnFor = (name: string): SheetColumn => {
      const isNamed = (text: unknown): boolean =>
        typeof text === "string" && foldText(text, "loose") === foldText(name, "loose");
      const [key, column] =
        columns.find(([key]) => key === name) ??
        columns.find(([key, { from }]) => [key, from].flat().some(isNamed)) ??
        [];
      if (key === undefined || !column)
        throw new UsageError(
          `There is no column ${show(name)}. The columns are ${showList(columns.map(([key]) => key))}.`,
        );
      const unknown = (schema.unknown ?? []).flatMap((one) => (one.column === key ? [one.value] : []));
      return new SheetColumn(key, column, unknown);
    };
    const decided = new Map<string, Decision & { line: number }>();
    for (const { cells, line } of rows) {
      try {
        const column = known.get(cells[0]) ?? columnFor(withoutGuard(cells[0]));
        known.set(cells[0], column);
        const decision = {
          column: column.key,
          value: column.valueFor(cells[1]),
          member: column.memberFor(cells[2]),
          line,
        };
        column.check(decision, hasTarget);
        const id = JSON.stringify([
          column.key,
          foldText(decision.value, new Map(columns).get(column.key)?.match ?? "style"),
        ]);
        const earlier = decided.get(id) ?? decision;
        if (earlier.member !== decision.member)
          throw new UsageError(
            `${show(decision.value)} has the member ${show(earlier.member ?? NO_VALUE)} on line ${earlier.line} already.`,
          );
        decided.set(id, earlier);
      } catch (error) {
        throw error instanceof UsageError || error instanceof CsvError
          ? new UsageError(`${path}:${line}: ${error.message}`)
          : error;
      }
    }
    return [...decided.values()];
  };
}
