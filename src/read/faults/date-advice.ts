// Advises which layouts would read a bad date. Setting a layout replaces the column's own, so the advice lists the old with the
// new.

import type { Hint, HintList } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, layoutsOf } from "../../column/cell-format.js";
import { layoutsReading, parserOf } from "../../schema/formats.js";
import { MEND_OR_ALIAS } from "./number-advice.js";
import { rememberByOwner } from "./remember.js";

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

function fitsKind(layout: string, { kind = "instant", time }: CellFormat): boolean {
  if (kind === "instant") return true;
  return !layout.startsWith("unix") && (time !== undefined || !(kind === "day" ? /[Hh]/ : /X/).test(layout));
}

/** Advises a list of layouts that reads both the bad date and the dates that already parse, if there is such a list. */
function offerLists(column: CellFormat, layouts: readonly string[]): Hint | undefined {
  const own = layoutsOf(column);
  // ISO 8601 writes a time in too many ways to list, so a list keeps only its days.
  const mayHaveIsoTimes = own.length === 0 && (column.kind !== "day" || column.time !== undefined);
  const lists = layouts
    .filter((layout) => fitsKind(layout, column) && !(mayHaveIsoTimes && layout.includes(":")))
    .filter((layout) => !own.some((known) => swapsDayAndMonth(known, layout)))
    .map((layout) => [...(own.length > 0 ? own : [ISO_DAY]), layout]);
  return offer(
    mayHaveIsoTimes ? "If the other dates are ISO days with no time" : "To read it beside the other dates",
    lists,
  );
}

const rememberAdvice = rememberByOwner<HintList>();

/** `isMostlyGood` means that most cells of the column are known to parse with its current layout. */
export function dateAdvice(text: string, column: CellFormat, isMostlyGood = false): HintList {
  const { layouts, looks } = recognise(text);
  const isIso = column.layout !== undefined && parserOf({ type: "date" })(text) !== undefined;
  if (layouts.length === 0 && !isIso) return [];
  return rememberAdvice(column, `${layouts} ${isIso} ${isMostlyGood}`, () => {
    const forThisOne = offerLists(column, layouts) ?? `To read only this one, ${MEND_OR_ALIAS}`;
    const forAll = isIso
      ? "If all the dates are ISO 8601, the column needs no layout."
      : offer("If all the dates are written like it", layouts);
    return [looks, forThisOne, !isMostlyGood && forAll];
  });
}
