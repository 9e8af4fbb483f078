// Measures how well the cells of a file's column fit a column of the target.
import { lazily } from "../../base/lazily.js";
import { isMember } from "../../column/list-items.js";
import { isData } from "../../detect/sample.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { valuesAmong } from "../../infer/profile/null-words.js";
import { addUp, type ColumnProfile, cellsIn, type Sample } from "../../infer/profile/samples.js";
import { numberFormatOf } from "../../infer/types/numbers.js";
import { takeUnitOff } from "../../infer/types/units.js";
import type { Cells } from "../../read/not-data.js";
import { findSame } from "../../same/find-same.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { parserOf } from "../../schema/formats.js";
import { isBooleanWord } from "../formats/booleans.js";
import { readsAsDate } from "../formats/date-layouts.js";
import { unitsWritten } from "./units.js";

/** How many of each column's first texts are examined. */
const MAX_TEXTS = 60;
/** In a larger enum no typos are looked for, as that takes time for each member. */
const MAX_MEMBERS_COMPARED = 1000;
const MAX_COLUMNS_COMPARED = 32;

export interface CellFit {
  /** The share of the values that the target's column could read. */
  readonly share: number;
  /** From 0 to 1: how much they look like what such a column holds. */
  readonly score: number;
  /** Most values are members, and distinctive ones that another column would not have by chance. */
  readonly isTelling?: boolean;
  readonly against?: string | undefined;
}

/** Each fact is worked out when it is first asked for, and once, however many columns of the target ask. */
export class ColumnCells {
  readonly values: readonly Sample[];
  /** The share of the rows that have a value. */
  readonly filled: number;
  readonly #samples: readonly Sample[];
  /** Set by `findBalances`. */
  role: "balance" | "step" | undefined;

  constructor({ samples, examples, covers, blanks }: ColumnProfile) {
    this.#samples = (examples ?? samples).slice(0, MAX_TEXTS).filter(({ text }) => text.trim() !== "");
    this.values = valuesAmong(this.#samples);
    const nulls = cellsIn(this.#samples) - cellsIn(this.values);
    const isEmpty = this.#samples.length === 0 && covers !== "part";
    this.filled = covers === "part" ? 1 : isEmpty ? 0 : (cellsIn(samples) - nulls) / (cellsIn(samples) + blanks);
  }

  get isEmpty(): boolean {
    return this.#samples.length === 0;
  }

  get isConstant(): boolean {
    return this.#samples.length === 1 && this.#samples[0].count > 1;
  }

  get examples(): string[] {
    return this.#samples.slice(0, 3).map(({ text }) => text.trim());
  }

  readonly units = lazily(() => unitsWritten(takeUnitOff(this.values)?.settings.unit));

  readonly parseNumber = lazily(() => {
    // Still count a cell as a number if it has an unknown currency code, or an accounting minus such as `(5)` or `5-`.
    const bare = (text: string): string =>
      text.replace(/^[A-Z]{3} ?| ?[A-Z]{3}$/g, "").replace(/^\((.*)\)$|^(.*\d)-$/, "-$1$2");
    const format = numberFormatOf(this.values.map(({ text, count }) => ({ text: bare(text), count })));
    return (text: string): number | undefined => format && (parserOf(format)(bare(text)) as number | undefined);
  });

  readonly asNumbers = lazily((): CellFit & { readonly hasFractions: boolean } => {
    const numbers = this.values.filter(({ text }) => this.parseNumber()(text) !== undefined);
    const sizes = numbers.map(({ text }) => this.parseNumber()(text) as number);
    const hasFractions = numbers.some(({ text }) => /\d[.,]\d/.test(text));
    const zeros = cellsIn(numbers.filter((_, at) => sizes[at] === 0)) / (cellsIn(numbers) || 1);
    const isCount = sizes.length > 1 && sizes.every((size, at) => size === sizes[0] + at);
    const isCode = !hasFractions && (isCount || numbers.every(({ text }) => /^(?:0\d+|\d{7,})$/.test(text)));
    const signs =
      Number(sizes.some((size) => size < 0)) + Number(sizes.some((size) => size > 0) && sizes.some((size) => size < 0));
    const score = (0.35 + Number(hasFractions) * 0.25 + signs * 0.1) * (1 - zeros * 0.8) * (this.isConstant ? 0.6 : 1);
    return {
      share: this.#shareOf(numbers),
      score,
      hasFractions,
      against: isCode ? "holds what look like ids" : undefined,
    };
  });

  readonly asDates = lazily((): CellFit => {
    const share = this.#shareOf(this.values.filter(({ text }) => readsAsDate(text)));
    return { share, score: this.values.some(({ text }) => /\d:\d/.test(text)) ? 0.6 : 0.7 };
  });

  readonly asBooleans = lazily((): CellFit => {
    const share = this.#shareOf(this.values.filter(({ text }) => isBooleanWord(text)));
    return { share, score: this.values.some(({ text }) => /\d/.test(text)) ? 0.3 : 0.6 };
  });

  /** How well the cells fit a description: varied words, and not codes or URLs. */
  readonly asProse = lazily((): CellFit => {
    const words = this.values.filter(({ text }) => /\p{L}{2}/u.test(text) && !isData(text) && !text.includes("://"));
    const phrases = words.filter(({ text }) => /\p{L}\S*\s+\S*\p{L}/u.test(text) || !/\d/.test(text));
    const variety = this.isConstant ? 0 : words.length / (cellsIn(words) || 1);
    const length = words.reduce((total, { text }) => total + Math.min(text.length, 40), 0) / (words.length || 1) / 40;
    const isWorded = this.#shareOf(words) >= 0.5 && this.asDates().share < 0.5 && this.asNumbers().share < 0.5;
    const score = (0.2 + variety * 0.5 + length * 0.3) * (0.3 + this.#shareOf(phrases) * 0.7);
    return { share: isWorded ? 1 : 0.4, score: isWorded ? score : 0 };
  });

  asMembers(plan: ColumnPlan): CellFit {
    const split = (text: string): string[] => (plan.separator && !isMember(text, plan) ? text.split(/[;,|]/) : [text]);
    const items = addUp(this.#samples.flatMap(({ text, count }) => split(text).map((item) => ({ text: item, count }))));
    const members = items.filter(({ text }) => isMember(text, plan));
    const misfits = valuesAmong(items.filter((item) => !members.includes(item)));
    const declared =
      plan.members && plan.members.labels.length <= MAX_MEMBERS_COMPARED ? labelsAndAliases(plan.members) : [];
    const hasWords = misfits.some(({ text }) => /\p{L}/u.test(text));
    const found = hasWords
      ? findSame(
          misfits.map(({ text, count }) => ({ label: text, count })),
          declared,
        )
      : [];
    const cured = found.filter(({ member }) => isMember(member, plan));
    const cells = cellsIn(members) + cellsIn(misfits) || 1;
    const isTelling = members.some(({ text }) => /\p{L}{2}/u.test(text) && !isBooleanWord(text.trim()));
    const share = (cellsIn(members) + cellsIn(cured)) / cells;
    return { share, score: share, isTelling: isTelling && cellsIn(members) * 2 >= cells };
  }

  #shareOf(some: readonly Sample[]): number {
    return cellsIn(some) / (cellsIn(this.values) || 1);
  }
}

/**
 * Finds running balances. A column that changes from row to row by the number in another is a "balance", and the other its
 * "step".
 */
export function findBalances(columns: readonly ColumnCells[], head: readonly Cells[]): void {
  const rows = head.slice(0, MAX_TEXTS);
  const numbers = columns
    .map((column, field) => ({ column, field }))
    .slice(0, MAX_COLUMNS_COMPARED)
    .filter(({ column }) => column.asNumbers().share >= 0.5 && !column.asNumbers().against)
    .map(({ column, field }) => ({
      column,
      values: rows.map((cells) => column.parseNumber()(cells[field] ?? "") ?? Number.NaN),
    }));
  for (const balance of numbers) {
    const changes = balance.values.slice(1).map((value, row) => Math.abs(value - balance.values[row]));
    for (const step of numbers.filter((other) => other !== balance)) {
      // The newest row may come first or last.
      const explained = [0, 1].map(
        (shift) =>
          changes.filter((change, row) => change > 0 && Math.abs(change - Math.abs(step.values[row + shift])) < 1e-6)
            .length,
      );
      const isByChance = changes.length < 3 && !step.column.asNumbers().hasFractions;
      if (isByChance || Math.max(...explained) * 3 < Math.max(changes.length * 2, 1)) continue;
      balance.column.role = "balance";
      step.column.role ??= "step";
    }
  }
}
