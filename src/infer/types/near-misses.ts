// Says why a column stays text although most of it is numbers, dates or booleans, and what would give it a type.

import type { Notice } from "../../base/notice.js";
import { hint, notice, set } from "../../base/notice.js";
import { showList } from "../../base/text.js";
import { layoutsReading, NUMBER_FORMATS, parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { cellsIn, type Fit, factsOf, type Sample } from "../profile/samples.js";
import { bareNumberOf } from "./units.js";

/**
 * Yes and no beside a third answer are an enum. A column counts as booleans with misfits only if it has this many
 * booleans for each.
 */
const BOOLEANS_FOR_A_MISFIT = 4;
const MAX_NULL_WORDS = 3;
const MAX_LOOKED_AT = 200;

function commonestTexts(samples: readonly Sample[]): string[] {
  return samples.toSorted((left, right) => right.count - left.count).map(({ text }) => text);
}

export function describeMisfits({ misfits, kind }: Fit, values: readonly Sample[]): string {
  const texts = commonestTexts(misfits);
  const fitting = cellsIn(values) - cellsIn(misfits);
  return `${showList(texts, 3)} ${texts.length === 1 ? "is" : "are"} not ${kind}, though ${fitting} of its ${cellsIn(values)} values are`;
}

/** For a column that one format mostly reads. `share` is that of its cells which fail. */
export function explainMisfits(
  fit: Fit,
  column: SchemaColumn,
  values: readonly Sample[],
  share: number,
): Notice | undefined {
  const failing = cellsIn(fit.misfits);
  if (cellsIn(values) - failing <= failing * (column.type === "boolean" ? BOOLEANS_FOR_A_MISFIT : 1)) return undefined;
  const why = describeMisfits(fit, values);
  const facts = factsOf(fit.misfits);
  if (fit.doubt) return { code: "doubtful_type", text: `${why}, and ${fit.doubt}.`, ...facts };
  const tolerance = Math.min(1, Number((share * 1.5).toPrecision(1)));
  const texts = commonestTexts(fit.misfits);
  const mayBeNulls = texts.length <= MAX_NULL_WORDS && !texts.some((text) => /\d/.test(text));
  const asNulls = { ...column, nullable: true, nullValues: [...(column.nullValues ?? []), ...texts] };
  const nullCure = mayBeNulls && `To read ${showList(texts)} as no value, give it ${JSON.stringify(asNulls)}.`;
  const isBracketed =
    /int|float/.test(column.type) && !column.unit && texts.every((text) => /^\([\d.,]+[.,]\d+\)$/.test(text));
  const bracketCure = `If brackets make a number negative, give it ${JSON.stringify({ ...column, accounting: true })}.`;
  const checkCure = hint`To have check list the others, give it ${JSON.stringify(column)}, or ${set("tolerance", tolerance)}.`;
  return { ...notice("misfits", `${why}.`, ...(isBracketed ? [bracketCure] : [nullCure, checkCure])), ...facts };
}

function isNumber(text: string): boolean {
  const bare = bareNumberOf(text);
  return (
    bare !== undefined && NUMBER_FORMATS.some((marks) => parserOf({ type: "float", ...marks })(bare) !== undefined)
  );
}

function isDate(text: string): boolean {
  return /\d/.test(text) && layoutsReading(text).length > 0;
}

const KINDS = [
  {
    name: "numbers",
    test: isNumber,
    cure: "Split it by format, or give it the type float with its unit, nullValues or accounting",
  },
  { name: "dates", test: isDate, cure: 'Give it the type "date" with a list of layouts' },
];

function ofKind(values: readonly Sample[], test: (text: string) => boolean): Sample[] {
  return values.filter(({ text }) => text.length <= 64 && /\d|-$/.test(text) && test(text));
}

/** Finds the numbers and dates, in any format, among the first values of a column. */
export function numbersAndDatesAmong(values: readonly Sample[]): { found: Sample[]; among: Sample[] } {
  const among = values.slice(0, MAX_LOOKED_AT);
  return { found: ofKind(among, (text) => KINDS.some(({ test }) => test(text))), among };
}

/** For a column of which no one format reads half: `1,5` beside `2.5`, two currencies, or days in several layouts. */
export function explainMixture(values: readonly Sample[]): Notice | undefined {
  const some = values.slice(0, MAX_LOOKED_AT);
  for (const { name, test, cure } of KINDS) {
    const fitting = ofKind(some, test);
    if (cellsIn(fitting) * 2 <= cellsIn(some)) continue;
    const byForm = new Map(commonestTexts(fitting).map((text) => [text.replace(/\d+/g, "0"), text]));
    const examples = [...byForm.values()].slice(0, 4);
    const text = `most of its values are ${name}, but no one format reads them, as in ${showList(examples)}.`;
    return { ...notice("mixed_formats", text, `${cure}.`), values: examples };
  }
  return undefined;
}
