// For each type, what the values seen so far prove. None is shown a blank value.

import { show } from "../../base/text.js";
import { decimalOf } from "../../kernel/cell-format.js";
import { layoutsReading, NUMBER_FORMATS, parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";

/** A column to propose, or why one that looks like this type stays a string. */
export type Verdict = { readonly column: SchemaColumn } | { readonly doubt: string };

export interface Evidence {
  readonly kind: string;
  /** Returns false once a value rules the type out. */
  see(text: string): boolean;
  verdict(delimiter: string): Verdict | undefined;
}

/** Nearly always all of them, and then no new list is made. */
function thoseReading<Candidate extends { parse(text: string): number | undefined }>(
  text: string,
  candidates: Candidate[],
): Candidate[] {
  const reads = ({ parse }: Candidate): boolean => parse(text) !== undefined;
  return candidates.every(reads) ? candidates : candidates.filter(reads);
}

const BOOLEAN_PAIRS = [
  ["true", "false"],
  ["yes", "no"],
  ["y", "n"],
  ["on", "off"],
];
const parseBoolean = parserOf({ type: "boolean" });

export class BooleanEvidence implements Evidence {
  readonly kind = "a boolean";
  readonly #words = new Set<string>();

  see(text: string): boolean {
    this.#words.add(text.trim().toLowerCase());
    return parseBoolean(text) !== undefined;
  }

  /** One word alone may be a code, such as NO for Norway, and 0 and 1 may be counts. */
  verdict(): Verdict | undefined {
    const words = this.#words;
    const isProved =
      words.has("true") || words.has("false") || BOOLEAN_PAIRS.some((pair) => pair.every((word) => words.has(word)));
    return isProved ? { column: { type: "boolean" } } : undefined;
  }
}

const SHORT_INTEGER = /^-?(?:0|[1-9]\d{0,14})$/;
/** The digits that survive the trip through a double. */
const MOST_FLOAT_DIGITS = 17;

export class NumberEvidence implements Evidence {
  readonly kind = "a number";
  #formats = NUMBER_FORMATS.map((format) => ({ format, parse: parserOf({ type: "float", ...format }) }));
  #doubt: string | undefined;
  /** A value with a point or a comma. */
  #marked: string | undefined;
  #hasPoint = false;
  #hasComma = false;
  #hasExponent = false;
  #mostDigits = 0;
  #largestInteger = 0n;

  see(raw: string): boolean {
    if (SHORT_INTEGER.test(raw)) return true;
    this.#formats = thoseReading(raw, this.#formats);
    if (this.#formats.length === 0) return false;
    const text = raw.trim();
    if (/^[+-]?0\d|^\+\d{7}/.test(text))
      this.#doubt ??= `${show(text)} looks like a code, and as a number would lose its first character`;
    if (/[.,]/.test(text)) this.#marked ??= text;
    this.#hasPoint ||= text.includes(".");
    this.#hasComma ||= text.includes(",");
    if (/e|Infinity/i.test(text)) this.#seeExponent(text);
    else if (text.length > 15) this.#seeLongNumber(text);
    return true;
  }

  #seeExponent(text: string): void {
    this.#hasExponent = true;
    if (/^\d+e\d+$/i.test(text)) this.#doubt ??= `${show(text)} could be a code or a number with an exponent`;
    this.#mostDigits = Math.max(this.#mostDigits, significantDigits(text.replace(/e.*/i, "")));
  }

  #seeLongNumber(text: string): void {
    this.#mostDigits = Math.max(this.#mostDigits, significantDigits(text));
    if (text.includes(decimalOf({ type: "float", ...this.#formats[0].format }))) return;
    const size = BigInt(text.replace(/\D/g, "").slice(0, 40)) - (text.startsWith("-") ? 1n : 0n);
    if (size > this.#largestInteger) this.#largestInteger = size;
  }

  verdict(delimiter: string): Verdict {
    if (this.#doubt) return { doubt: this.#doubt };
    const formats = this.#formats.map(({ format }) => ({ type: "float" as const, ...format }));
    const [format] = formats;
    const decimal = decimalOf(format);
    // A lone point is a decimal point, except in the files of those who write decimal commas.
    const isPlain = decimal === "." && !this.#hasComma && delimiter !== ";";
    if (this.#marked && !isPlain && formats.some((other) => decimalOf(other) !== decimal)) {
      return {
        doubt: `in ${show(this.#marked)} the mark could be for decimals or for thousands. Give it a type with decimal or thousands`,
      };
    }
    const marks = { ...(decimal === "," && { decimal }), ...(format.thousands && { thousands: format.thousands }) };
    const isSafe = this.#largestInteger < BigInt(Number.MAX_SAFE_INTEGER);
    if (this.#hasExponent || (decimal === "." ? this.#hasPoint : this.#hasComma)) {
      return isSafe && this.#mostDigits <= MOST_FLOAT_DIGITS
        ? { column: { type: "float", ...marks } }
        : { doubt: "a float would round some of its numbers" };
    }
    if (this.#largestInteger >= 2n ** 63n || this.#mostDigits > 19)
      return { doubt: "some of its numbers do not fit in 64 bits" };
    return { column: { type: isSafe ? "int" : "bigint", ...marks } };
  }
}

function significantDigits(text: string): number {
  const digits = text.replace(/\D/g, "");
  let end = digits.length;
  while (end > 0 && digits[end - 1] === "0") end--;
  return Math.max(0, end - digits.search(/[1-9]|$/));
}

export class DateEvidence implements Evidence {
  readonly kind = "a date";
  /** Undefined stands for ISO 8601. */
  #layouts: { layout: string | undefined; parse: (text: string) => number | undefined }[] | undefined;
  #example = "";
  #isTooPrecise = false;

  see(text: string): boolean {
    if (!this.#layouts) {
      this.#example = text.trim();
      this.#layouts = [undefined, ...layoutsReading(this.#example)].map((layout) => ({
        layout,
        parse: parserOf({ type: "date", layout }),
      }));
    }
    this.#layouts = thoseReading(text, this.#layouts);
    this.#isTooPrecise ||= text.length > 20 && /:\d\d[.,]\d{3}0*[1-9]/.test(text);
    return this.#layouts.length > 0;
  }

  verdict(): Verdict {
    const layouts = (this.#layouts ?? []).map(({ layout }) => layout);
    const [layout] = layouts;
    const choice = `Give it the type "date" with the layout ${layouts.map(show).join(" or ")}`;
    if (this.#isTooPrecise) return { doubt: "its times are finer than the milliseconds of a Date" };
    if (layout === undefined) return { column: { type: "date" } };
    if (layouts.length > 1) return { doubt: `${show(this.#example)} could be day-first or month-first. ${choice}` };
    if (!layout.includes("yyyy")) return { doubt: `${show(this.#example)} does not tell its century. ${choice}` };
    return { column: { type: "date", layout } };
  }
}
