// Tells the text that a spreadsheet would run. The kernel's `guard.ts` must agree with it.

/** Full-width signs included. */
const FORMULA_START = /^(?:[\t\r\n]| *[=+\-@\uff1d\uff0b\uff0d\uff20])/;
/** A lone minus, or a sign before digits, marks and currency signs: with no letter and no operator, nothing can be called. */
const HARMLESS =
  /^ *(?:- *|[+-](?=\D*\d)(?:[\d., $%\u00a0\u00a2-\u00a5\u202f\u20a0-\u20bf]|(?<=[\d.])[eE][+-]?(?=\d))+)$/;

export const FORMULA_STARTS = "\t\r\n =+-@\uff1d";
/** Where a spreadsheet may split a line, whatever the file's delimiter is. */
export const SPLITS = ";,\t";

export function isFormula(text: string): boolean {
  return FORMULA_START.test(text) && !HARMLESS.test(text);
}

/** Whether a spreadsheet that splits at another mark would find a formula, as in `x;=1+1`. */
export function hidesFormula(text: string): boolean {
  return text
    .split(/[;,\t]/)
    .slice(1)
    .some(isFormula);
}
