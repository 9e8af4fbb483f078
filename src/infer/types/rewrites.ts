import type { Notice } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import type { CellFormat } from "../../column/cell-format.js";
import { toCellValue } from "../../kernel/single-value.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { valueFormatter } from "../../write/format-value.js";
import { IsoFormat } from "../../write/iso-format.js";
import { cellsIn, factsOf, type Sample } from "../profile/samples.js";

const MAX_LISTED = 6;

/** Says which cells of a column of numbers, dates or booleans `convert` writes in another way than they stand. */
export function rewriteNotes(column: SchemaColumn, samples: readonly Sample[]): Notice[] {
  const format = column as CellFormat;
  const parse = parserOf(format);
  const write = valueFormatter("", format as ColumnPlan, new IsoFormat(samples.some(({ text }) => text.includes(":"))));
  const changed: (Sample & { readonly written: string })[] = [];
  for (const { text, count } of samples) {
    const stored = parse(text);
    const written = stored === undefined ? text : write(toCellValue(stored, format));
    if (written !== text) changed.push({ text, count, written });
  }
  if (changed.length === 0) return [];
  const listed = changed
    .sort((left, right) => right.count - left.count)
    .slice(0, MAX_LISTED)
    .map(({ text, written }) => `${show(text)} as ${show(written)}`);
  return [
    {
      code: "rewrites",
      ...factsOf(changed),
      text: `keeps its values, but convert spells ${plural(cellsIn(changed), "cell")} in another way: ${listed.join(", ")}${changed.length > MAX_LISTED ? " and the like" : ""}.`,
    },
  ];
}
