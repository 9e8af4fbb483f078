// Whether a row's numbers are the sums of other rows', and how far that is from chance.

/** The numbers of one column in some rows. */
export interface Addends {
  readonly values: readonly { readonly value: number; readonly count: number }[];
  /** Undefined if the column was counted by patterns, whose samples only stand for numbers of their size. */
  readonly sum: number | undefined;
}

/** The odds are divided by this for each number that is no sum. It is small, as a row of totals often has an average too. */
const MISMATCH = 4;
/** The odds are divided by this for a sum that is right only up to the rounding of its addends. */
const ROUNDED = 100;
const MAX_ROUNDING = 1 / 50;
const NEXT_IN_LINE = 2;
const MAX_PLACES = 6;

export function sumOf(values: Addends["values"]): number {
  return values.reduce((sum, { value, count }) => sum + value * count, 0);
}

export function hasOneSign(values: Addends["values"]): boolean {
  return values.every(({ value }) => value >= 0) || values.every(({ value }) => value <= 0);
}

function greatestDivisor(left: number, right: number): number {
  // A number that is too large to be scaled gives NaN, which ends this too.
  return right > 0 ? greatestDivisor(right, left % right) : left;
}

/** The least power of ten that makes all the numbers whole. */
function scaleOf(numbers: readonly number[]): number {
  const isWhole = (number: number): boolean => Math.abs(number - Math.round(number)) <= Math.abs(number) * 1e-13;
  let scale = 1;
  while (scale < 10 ** MAX_PLACES && !numbers.every((number) => isWhole(number * scale))) scale *= 10;
  return scale;
}

/** The largest step of which all the numbers are multiples: 10 for 20 and 30, and 0.25 for 0.5 and 1.75. */
function stepOf(numbers: readonly number[]): number {
  const scale = scaleOf(numbers);
  return numbers.reduce((step, number) => greatestDivisor(Math.abs(Math.round(number * scale)), step), 0) / scale;
}

/** The 3 after 1 and 2, or the 50 after 10, 20, 30 and 40. */
function isNextInLine(number: number, values: Addends["values"], step: number): boolean {
  return [1, 2].every((back) => values.some(({ value }) => Math.abs(number - back * step - value) < step / 2));
}

/**
 * One in how many ordinary numbers would be this near to the sum, or 0 if it is not near. The 5 after 2 and 3 gets 5,
 * and the 116 after 11, 23, 35 and 47 about 700.
 */
function oddsOfNumber(total: number, values: Addends["values"], sum: number): number {
  const gap = Math.abs(sum - total);
  if (!Number.isFinite(total) || !(gap <= Math.abs(total) * MAX_ROUNDING + 1e-9)) return 0;
  const addends = values.filter(({ value }) => value !== 0 && Number.isFinite(value));
  const count = addends.reduce((all, addend) => all + addend.count, 0);
  const numbers = addends.map(({ value }) => value);
  const step = stepOf([total, ...numbers]) || 10 ** -MAX_PLACES;
  const isExact = gap <= step / 2 + Math.abs(total) * 1e-12;
  // A number that only repeats another one, beside rows that cancel out, is not taken for a sum.
  if (total === 0 || addends.some(({ value }) => value === total)) return Number(isExact);
  if (isExact && isNextInLine(total, addends, step)) return NEXT_IN_LINE;
  // An ordinary number is seldom several times as large as any other, but sums of both signs stay small.
  const largest = numbers.reduce((most, number) => Math.max(most, Math.abs(number)), 0);
  const rarity = hasOneSign(addends) ? Math.min(Math.abs(total) / largest, count - 1) ** 2 : 1 / Math.sqrt(count);
  if (isExact) return Math.max(1, (Math.abs(total) / step) * rarity);
  const rounding = count > 1 ? (count / scaleOf(numbers) + 1 / scaleOf([total])) / 2 : 0;
  return gap <= rounding ? Math.max(1, (Math.abs(total) / gap / 2 / ROUNDED) * rarity) : 0;
}

/** The odds against a row's numbers being these sums by chance, or 0 if they are not. Unknown sums are left out. */
export function oddsOfRow(numbers: readonly (readonly [total: number, addends: Addends])[]): number {
  const all = numbers.flatMap(([total, { values, sum }]) =>
    sum === undefined ? [] : oddsOfNumber(total, values, sum),
  );
  const mismatches = all.filter((odds) => odds === 0).length;
  // Columns that are multiples of each other have the same odds, and count once.
  const odds = [...new Set(all.filter(Boolean).map(Math.round))].reduce((product, one) => product * one, 1);
  return all.length === 0 || (odds === 1 && mismatches > 0) ? 0 : odds / MISMATCH ** mismatches;
}
