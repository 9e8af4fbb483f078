import { lazily } from "../../base/lazily.js";
import type { CellFormat } from "../../column/cell-format.js";
import { isData } from "../../detect/sample.js";
import type { Cells } from "../../read/not-data.js";
import { parserOf } from "../../schema/formats.js";
import { valuesAmong } from "../profile/null-words.js";
import type { ColumnProfile, Sample } from "../profile/samples.js";
import { numberFormatOf } from "../types/numbers.js";
import { type Addends, sumOf } from "./arithmetic.js";
import { isBlank } from "./cells.js";

/** In a wider table, only the first this many columns of numbers are looked at. */
const MAX_COLUMNS = 32;

export interface NumberColumn extends Addends {
  readonly format: CellFormat;
  read(cell: string | undefined): number | undefined;
}

/** The texts and the numbers of the rows that were profiled. A column is worked out when it is first asked for. */
export class ColumnSums {
  /** The columns whose exact sums would settle a question, but which were profiled by patterns and so have none. */
  readonly wanted = new Map<number, CellFormat>();
  readonly #profiles: readonly ColumnProfile[];
  readonly #otherRows: readonly Cells[];
  readonly #columns = new Map<number, NumberColumn | undefined>();

  /** `otherRows` are not in the profiles, but each column's number format is chosen to read them too. */
  constructor(profiles: readonly ColumnProfile[], otherRows: readonly Cells[]) {
    this.#profiles = profiles;
    this.#otherRows = otherRows;
  }

  get width(): number {
    return this.#profiles.length;
  }

  /** How many cells have this text. A column that was given up is taken to have none, but any number of blanks. */
  countOf(column: number, text: string): number {
    const { samples = [], blanks = 0, covers = "part" } = this.#profiles[column] ?? {};
    if (text === "") return covers === "part" ? Infinity : blanks;
    return samples.reduce((total, sample) => total + (sample.text.trim() === text ? sample.count : 0), 0);
  }

  /** The numbers of a row that stand in columns of numbers. */
  numbersIn(cells: Cells, most: number = MAX_COLUMNS): { at: number; value: number; column: NumberColumn }[] {
    const fields = [...cells.keys()].filter((at) => !isBlank(cells[at]) && isData(cells[at].replace(/[^\d.,]/g, "")));
    const numbers: ReturnType<ColumnSums["numbersIn"]> = [];
    for (const at of fields.slice(0, MAX_COLUMNS)) {
      const column = this.column(at);
      const value = column?.read(cells[at]);
      if (column && value !== undefined && numbers.push({ at, value, column }) === most) break;
    }
    return numbers;
  }

  column(at: number): NumberColumn | undefined {
    if (!this.#columns.has(at)) this.#columns.set(at, this.#workOut(at));
    return this.#columns.get(at);
  }

  setSum(at: number, sum: number): void {
    this.#columns.set(at, { ...(this.column(at) as NumberColumn), sum });
  }

  #workOut(at: number): NumberColumn | undefined {
    const { samples = [], covers = "part" } = this.#profiles[at] ?? {};
    const others = this.#otherRows.map((cells): Sample => ({ text: cells[at] ?? "", count: 1 }));
    const counted = valuesAmong(samples);
    const format = covers === "part" ? undefined : numberFormatOf([...counted, ...valuesAmong(others)]);
    if (!format) return undefined;
    const parse = parserOf(format);
    const read = (cell = ""): number | undefined => parse(cell) as number | undefined;
    // Parsed lazily, as the search for subtotals needs only the format.
    const valuesOf = lazily(() => counted.map(({ text, count }) => ({ value: read(text) ?? 0, count })));
    return {
      format,
      read,
      get values() {
        return valuesOf();
      },
      get sum() {
        return covers === "texts" ? sumOf(valuesOf()) : undefined;
      },
    };
  }
}
