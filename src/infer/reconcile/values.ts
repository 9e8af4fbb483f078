// The texts of a file's column, as a declared column sees them.
import type { Notice } from "../../base/notice.js";
import { showList } from "../../base/text.js";
import { splitItems } from "../../column/list-items.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { SchemaColumn, Suggestion, UnknownValue } from "../../schema/load-schema.js";
import { commonestFirst } from "../members/merges.js";
import { unpadded } from "../profile/null-words.js";
import { addUp, type ColumnProfile, cellsIn, type Sample } from "../profile/samples.js";

/** A declared column after it has been compared with a file, and the notes on what was found. */
export interface Reconciled {
  readonly column: SchemaColumn;
  readonly notes: readonly Notice[];
  readonly unknown?: readonly UnknownValue[];
  readonly suggestions?: readonly Suggestion[];
}

export const showTexts = (samples: readonly Sample[]): string =>
  showList(
    samples.toSorted(commonestFirst).map(({ text }) => text),
    5,
  );

/** The texts that are values, as the column will see them, and the number of cells that have none. */
export function valuesIn(plan: ColumnPlan, { samples, blanks }: ColumnProfile): { values: Sample[]; empty: number } {
  const { nullValues, separator, trim } = plan;
  const isExact = plan.members?.match === "exact" && !trim;
  const isNull = (text: string): boolean =>
    nullValues.includes(text) || nullValues.includes(unpadded(text)) || (!isExact && text.trim() === "");
  const cells = samples.filter(({ text }) => !isNull(text));
  const items = cells.flatMap(({ text, count }) =>
    (separator ? splitItems(text, plan) : [isExact ? text : unpadded(text)]).map((item) => ({ text: item, count })),
  );
  return {
    values: addUp(items).filter(({ text }) => !isNull(text)),
    empty: separator ? 0 : blanks + cellsIn(samples) - cellsIn(cells),
  };
}
