// Tells the text that a spreadsheet would run. The kernel's `guard.ts` must agree with it.

/** A spreadsheet passes over spaces, and drops control characters such as NUL. */
const BLANKS = String.fromCharCode(...Array(0x21).keys());
const NOT_BLANK = /[!-\uffff]/;
/** Full-width signs included. */
const SIGNS = "=+-@\uff1d\uff0b\uff0d\uff20";
/** Anything but digits, marks, currency signs and exponents. It is searched for, as a pattern of a whole amount would overflow the stack on a long one. */
const NOT_OF_AMOUNT =
  /[^\d., $%\u00a0\u00a2-\u00a5\u202f\u20a0-\u20bfeE+-]|(?<![\d.])[eE]|[eE](?![+-]?\d)|(?<![eE])[+-]/;

export const FORMULA_STARTS: string = BLANKS + SIGNS;
/** Where a spreadsheet may split a line, whatever the file's delimiter is. */
export const SPLITS = ";,\t";

/** With no letter and no operator after the sign, nothing can be called. */
function isAmount(afterSign: string): boolean {
  return /\d/.test(afterSign) && !NOT_OF_AMOUNT.test(afterSign);
}

export function isFormula(text: string): boolean {
  if (/^[\t\r\n]/.test(text)) return true;
  const at = text.search(NOT_BLANK);
  if (at < 0 || !SIGNS.includes(text[at])) return false;
  const [sign, rest] = [text[at], text.slice(at + 1)];
  if (sign === "-" && !NOT_BLANK.test(rest)) return false;
  return (sign !== "+" && sign !== "-") || !isAmount(rest);
}

/** Whether a spreadsheet that splits at another mark would find a formula, as in `x;=1+1`. */
export function hidesFormula(text: string): boolean {
  return text
    .split(/[;,\t]/)
    .slice(1)
    .some(isFormula);
}
