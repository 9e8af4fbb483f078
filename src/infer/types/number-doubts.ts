// Why a column that reads as numbers may be something else. Each rule gives its reason, or undefined.
import { type Notice, notice } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, decimalOf } from "../../column/cell-format.js";
import { isEnumLike } from "../members/members.js";
import type { ColumnContext, Sample } from "../profile/samples.js";

export interface NumberColumn extends ColumnContext {
  readonly values: readonly Sample[];
  /** The formats that read the values equally well, simplest first. */
  readonly formats: readonly CellFormat[];
  readonly hasEveryText: boolean;
}

const MAX_CHOICES = 20;
const NAMES_A_CODE = /code|icd|diag|version|release|section|chapter|clause|verse|\b(id|ref|no)\b/i;
const NAMES_A_QUANTITY =
  /price|cost|amount|total|sum|rate|fee|tax|value|score|weight|height|length|temp|percent|balance|^lat|^lon/i;

function find({ values }: Pick<NumberColumn, "values">, pattern: RegExp): string | undefined {
  return values.find(({ text }) => pattern.test(text))?.text;
}

/** `007`, `+4930123456` */
export function losesItsFirstCharacter(column: Pick<NumberColumn, "values">): string | undefined {
  const text = find(column, /^[+-]?0\d|^\+\d{7}/);
  return text && `${show(text)} looks like a code, and as a number would lose its first character`;
}

/** `12E4` */
export function mayBeCodeWithE(column: Pick<NumberColumn, "values">): string | undefined {
  const text = find(column, /^\d+e\d+$/i);
  return text && `${show(text)} could be a code or a number with an exponent`;
}

// 1.200    a program that pads 1.2 to 1.200 would also write 750.000, so the point may mark thousands
// 750
function mayHaveThousandsPoints({ values, isMoney }: NumberColumn): boolean {
  const marked = values.filter(({ text }) => text.includes("."));
  const hasBare = values.some(({ text }) => /^-?\d{2,}$/.test(text));
  const isPadded = ({ text }: Sample): boolean => text.endsWith("0");
  // Money has three decimal places only for small unit prices, such as that of fuel.
  if (isMoney) return hasBare || marked.every(isPadded) || marked.some(({ text }) => /\d\d\./.test(text));
  return hasBare && marked.some(isPadded);
}

/** `1,234`. A lone point is a decimal point, except in the files of those who write decimal commas. */
export function hasTwoReadings(column: NumberColumn): string | undefined {
  const { formats, delimiter } = column;
  const [marked, decimal] = [find(column, /[.,]/), decimalOf(formats[0])];
  if (column.doubtOfFile && decimal === ".") return column.doubtOfFile;
  if (!marked || formats.every((other) => decimalOf(other) === decimal)) return undefined;
  if (decimal === "." && !find(column, /,/) && delimiter !== ";" && !mayHaveThousandsPoints(column)) return undefined;
  return `in ${show(marked)} the mark could be for decimals or for thousands. Give it a type with decimal or thousands`;
}

/** `250.1` and `250.10`, where the values repeat as codes do, or the header says that they are codes. */
function hasTwins({ values, name, hasEveryText }: NumberColumn): string | undefined {
  const looksLikeCodes = hasEveryText && (isEnumLike(values) || values.length <= 12) && !NAMES_A_QUANTITY.test(name);
  if (!looksLikeCodes && !NAMES_A_CODE.test(name.replaceAll("_", " "))) return undefined;
  const texts = new Set(values.map(({ text }) => text));
  const shorten = (text: string): string => text.replace(/(?<=^\d+[.,]\d*[1-9])0+$/, "");
  const long = values.find(
    ({ text }) => text.endsWith("0") && shorten(text) !== text && texts.has(shorten(text)),
  )?.text;
  if (!long) return undefined;
  return `${show(long)} and ${show(shorten(long))} look like two codes, and would be one number`;
}

/** The values with a decimal comma, if all of them could be two whole numbers. */
function pairsIn({ values, formats }: NumberColumn): string[][] {
  if (decimalOf(formats[0]) !== ",") return [];
  const pairs = values.filter(({ text }) => text.includes(",")).map(({ text }) => text.split(","));
  return pairs.flat().every((item) => /^[1-9]\d*$/.test(item)) ? pairs : [];
}

/** `1,2` and `4,10` in a file whose other numbers have decimal points. */
function mayBeLists(column: NumberColumn): string | undefined {
  const pairs = column.hasDecimalPoints ? pairsIn(column) : [];
  const areUneven =
    new Set(pairs.map(([, last]) => last.length)).size > 1 && pairs.some(([, last]) => last.endsWith("0"));
  const ascend = pairs.length > 2 && pairs.every(([first, last]) => Number(first) < Number(last));
  return areUneven || ascend
    ? `${show(pairs[0].join())} may be a list, as other columns have decimal points`
    : undefined;
}

export function doubtAbout(column: NumberColumn): string | undefined {
  for (const rule of [losesItsFirstCharacter, mayBeCodeWithE, hasTwoReadings, mayBeLists, hasTwins]) {
    const doubt = rule(column);
    if (doubt) return doubt;
  }
  return undefined;
}

/** `1,2` beside `3` and `2,4`: small codes, none of them twice in a cell. They are read as numbers all the same. */
export function cautionsAbout(column: NumberColumn): Notice[] {
  const pairs = pairsIn(column).map((pair) => pair.map(Number));
  const areCodes =
    column.values.every(({ text }) => /^[1-9]\d?(,\d\d?)?$/.test(text)) &&
    pairs.every(([first, last]) => first !== last && Math.max(first, last) <= MAX_CHOICES);
  const areHalves = pairs.every(([, last]) => last === 5);
  // Those who write decimal commas seldom put commas between their cells as well.
  const ascend = pairs.length > 2 && pairs.every(([first, last]) => first < last);
  if (!areCodes || areHalves || !(column.delimiter === "," || ascend)) return [];
  const example = pairs[0].join();
  const cure = 'If it is a list of two choices, give it {"type":"category","separator":","}.';
  return [{ ...notice("maybe_list", `reads ${show(example)} as one number.`, cure), values: [example] }];
}
