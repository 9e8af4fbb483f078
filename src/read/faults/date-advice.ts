// Which layouts would read a bad date. A layout takes the place of the column's own, so the advice keeps those in a list.

import type { Hint, HintList } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, layoutsOf } from "../../column/cell-format.js";
import { layoutsReading, parserOf, parserOfValues } from "../../schema/formats.js";
import { MEND_OR_ALIAS } from "./number-advice.js";

const ISO_DAY = "yyyy-MM-dd";

function offer(opening: string, layouts: readonly (string | readonly string[])[]): Hint | undefined {
  if (layouts.length === 0) return undefined;
  const choices = layouts.flatMap((layout, at) => [
    at === 0 ? `${opening}, give the column the layout ` : " or ",
    { words: typeof layout === "string" ? show(layout) : `[${layout.map(show).join(", ")}]`, settings: { layout } },
  ]);
  return [...choices, "."];
}

function recognise(text: string): { layouts: readonly string[]; looks?: string } {
  if (/^\d{5}(\.\d+)?$/.test(text)) return { layouts: ["excel"], looks: "It looks like a spreadsheet's day number." };
  if (/^(\d{9,10}(\.\d+)?|\d{12,13})$/.test(text))
    return { layouts: [/^\d{12}/.test(text) ? "unix-ms" : "unix"], looks: "It looks like a count from 1970." };
  return { layouts: layoutsReading(text) };
}

/** With both `dd/MM/yyyy` and `MM/dd/yyyy` in a list, `01/02/2031` is read by the first, whichever was meant. */
function swapsDayAndMonth(left: string, right: string): boolean {
  const shapeOf = (layout: string): string => layout.replace(/(?<!M)MM?(?!M)|dd?/g, "9");
  return shapeOf(left) === shapeOf(right);
}

/** Advice that keeps the dates that read today, if a list of layouts can. */
function offerLists(text: string, column: CellFormat, layouts: readonly string[]): Hint | undefined {
  const own = layoutsOf(column);
  // ISO 8601 writes a time in too many ways to list, so a list keeps only its days.
  const mayHaveIsoTimes = own.length === 0 && (column.kind !== "day" || column.time !== undefined);
  if (mayHaveIsoTimes && text.includes(":")) return undefined;
  const lists = layouts
    .filter((layout) => !own.some((known) => swapsDayAndMonth(known, layout)))
    .filter((layout) => !layout.startsWith("unix") || (column.kind ?? "instant") === "instant")
    .map((layout) => [...(own.length > 0 ? own : [ISO_DAY]), layout])
    .filter((layout) => parserOfValues({ ...column, layout })(text) !== undefined);
  return offer(
    mayHaveIsoTimes ? "If the other dates are ISO days with no time" : "To read it beside the other dates",
    lists,
  );
}

/** `isMostlyGood` says that most cells of the column are known to read as it is. */
export function dateAdvice(text: string, column: CellFormat, isMostlyGood = false): HintList {
  const { layouts, looks } = recognise(text);
  const isIso = column.layout !== undefined && parserOf({ type: "date" })(text) !== undefined;
  if (layouts.length === 0 && !isIso) return [];
  const forAll = isIso
    ? "If all the dates are ISO 8601, the column needs no layout."
    : offer("If all the dates are written like it", layouts);
  const forThisOne = offerLists(text, column, layouts) ?? `To read only this one, ${MEND_OR_ALIAS}`;
  return [looks, forThisOne, !isMostlyGood && forAll];
}
