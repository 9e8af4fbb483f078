// The units, currencies and zones that headers and cells name, each under one name.
import { plainForm } from "../../base/fold.js";

/** Each group, between bars, has the forms of one unit. A form that is in several groups, such as `$`, may mean any of them. */
const UNITS = [
  "usd $ us$ dollars|cad $ c$|aud $ a$|nzd $ nz$|hkd $ hk$|sgd $ s$|mxn $|brl r$|eur € euro euros|gbp £|jpy ¥ yen|cny ¥ rmb",
  "inr ₹|krw ₩|rub ₽|chf|sek kr|nok kr|dkk kr|pln zl|czk kc|huf|ron|zar",
  "kg kgs kilograms|g grams|mg|t tonnes|lb lbs pounds|oz ounces|m meters metres|cm|mm|km|mi miles|ft feet|in inch inches",
  "l litres liters|ml|gal gallons|ms|s sec secs seconds|mins minutes|h hrs hours|days|c celsius|f fahrenheit|kw|kwh|kb|mb|gb",
  "% pct percent|cents|k thousands 000 000s|millions mn",
].flatMap((line) => line.split("|").map((group) => group.split(" ")));

/** These change the size of a number, also where the target names no unit. */
const SCALES = ["%", "cents", "k", "millions"];

/** The zones that an abbreviation in a header may mean. The abbreviation does not tell whether summer time applies. */
export const ZONES: Readonly<Record<string, readonly string[]>> = {
  utc: ["UTC"],
  gmt: ["UTC"],
  cet: ["Europe/Paris", "+01:00"],
  cest: ["Europe/Paris", "+02:00"],
  eet: ["Europe/Helsinki", "+02:00"],
  bst: ["Europe/London", "+01:00"],
  est: ["America/New_York", "-05:00"],
  edt: ["America/New_York", "-04:00"],
  cst: ["America/Chicago", "Asia/Shanghai"],
  mst: ["America/Denver", "-07:00"],
  pst: ["America/Los_Angeles", "-08:00"],
  pdt: ["America/Los_Angeles", "-07:00"],
  ist: ["Asia/Kolkata", "Europe/Dublin"],
  jst: ["Asia/Tokyo"],
  aest: ["Australia/Sydney", "+10:00"],
};

const BY_FORM = new Map<string, string[]>(Object.entries(ZONES).map(([form, [zone]]) => [form, [zone]]));
for (const forms of UNITS) for (const form of forms) BY_FORM.set(form, [...(BY_FORM.get(form) ?? []), forms[0]]);

/** The units that a lower-case word may stand for. Empty if it names none. */
export function unitsNamed(word: string): readonly string[] {
  return BY_FORM.get(word) ?? [];
}

/** Like `unitsNamed`, for the unit in a column's cells. An unknown unit stands for itself. */
export function unitsWritten(unit: string | readonly string[] = []): string[] {
  const forms = [unit].flat().map((form) => plainForm(form).toLowerCase().replace("°", ""));
  return forms.flatMap((form) => BY_FORM.get(form) ?? [form]);
}

export function unitsDiffer(ours: readonly string[], theirs: readonly string[]): boolean {
  return ours.length > 0 && theirs.length > 0 && !ours.some((unit) => theirs.includes(unit));
}

export function hasScale(units: readonly string[]): boolean {
  return units.some((unit) => SCALES.includes(unit));
}
