// How often each spelling occurs in the enum and category columns of a file that is read in one way.
import { CsvError, count, type Schema, type SchemaColumn } from "../../index.js";
import { columnsOf, listenToNotices, type Notice } from "../../jobs/for-page.js";
import type { Hooks, Reading } from "../protocol.js";
import { optionsOf } from "./preview.js";

export type Counts = ReadonlyMap<string, number>;

type Named = readonly [key: string, column: SchemaColumn];

const MAX_SPELLINGS = 200_000;

export const isCharted = ({ type }: SchemaColumn): boolean => type === "enum" || type === "category";

export function chartedColumns(schema: Schema): Named[] {
  return columnsOf(schema).filter(([, column]) => isCharted(column));
}

/** Null words are counted like any other text, because a member with the same spelling takes precedence. */
function countingSpec(column: SchemaColumn, match: "exact" | "case"): SchemaColumn {
  const { from, occurrence, trim, optional, separator, members = [] } = column;
  // Only the enum itself knows where a member that holds the separator ends.
  const isWhole = separator && Object.values(members).some((member) => String(member).includes(separator));
  return isWhole
    ? { ...column, fallback: null }
    : { type: "category", match, from, occurrence, trim, optional, separator, nullable: true, nullValues: [] };
}

const idOf = ([key, column]: Named): string => JSON.stringify([key, countingSpec(column, "exact")]);

export class SpellingCounter {
  /** The rows that could be read, and the warnings of that read. They are known after the first count. */
  rows = 0;
  warnings: readonly Notice[] | undefined;
  readonly #file: File;
  readonly #reading: Reading;
  readonly #counts = new Map<string, Counts>();

  constructor(file: File, reading: Reading) {
    this.#file = file;
    this.#reading = reading;
  }

  /** Reads the file once, for those of the columns that were not counted before. */
  async count(hooks: Hooks, columns: readonly Named[]): Promise<Counts[]> {
    const missing = columns.filter((named) => isCharted(named[1]) && !this.#counts.has(idOf(named)));
    if (missing.length > 0 || !this.warnings)
      await this.#read(hooks, missing, "exact").catch((error) => {
        // If mixed case gives too many spellings to list, they are counted again, ignoring case.
        if (!(error instanceof CsvError && error.code === "limit_exceeded" && error.column)) throw error;
        return this.#read(hooks, missing, "case");
      });
    return columns.map((named) => (isCharted(named[1]) && this.#counts.get(idOf(named))) || new Map());
  }

  async #read(hooks: Hooks, columns: readonly Named[], match: "exact" | "case"): Promise<void> {
    const warnings: Notice[] = [];
    const schema = {
      ...this.#reading,
      columns: Object.fromEntries(columns.map(([key, column]) => [key, countingSpec(column, match)])),
      keepOtherColumns: false,
      onInvalid: "skip",
      maxCategories: MAX_SPELLINGS,
    };
    const onWarning = listenToNotices((warning) => warnings.push(warning));
    const report = await count(this.#file, { ...optionsOf(schema, hooks), onWarning });
    for (const named of columns)
      this.#counts.set(idOf(named), new Map(Object.entries(report.columns[named[0]].counts)));
    this.rows = report.rows;
    this.warnings ??= warnings;
  }
}
