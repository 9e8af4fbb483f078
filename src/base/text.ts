// Helpers for text that comes from a file.

/** Controls, line separators and the marks that reorder text: a terminal acts on all of them. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: a Unicode property would load ICU's tables at import
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\ud800-\udfff\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
/** Harmless, but they look like a plain space or like nothing. */
const INVISIBLE = /[\xa0\xad\u2000-\u200d\u202f\u205f-\u2064\u3000\u3164]|\u034f/g;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const MAX_SHOWN_LENGTH = 80;

export function spellOut(mark: string): string {
  return SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Spells out what a terminal would otherwise act on. The escapes are those of JSON. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, spellOut);
}

/** As `printable`, and what cannot be seen too. */
export function visible(text: string): string {
  return printable(text).replace(INVISIBLE, spellOut);
}

/** A value as a message shows it: short, printable, and in quotes if it is text. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return visible(JSON.stringify(value.length > MAX_SHOWN_LENGTH ? `${value.slice(0, MAX_SHOWN_LENGTH)}…` : value));
  }
  if (Array.isArray(value)) return `[${showList(value)}]`;
  if (typeof value === "function") return "a function";
  if (value instanceof Date) return value.toJSON() ?? "an invalid Date";
  const isOpaque = typeof value === "object" && value !== null && !(value instanceof RegExp);
  return isOpaque ? "an object" : printable(String(value));
}

export function showList(values: readonly unknown[], most = 8): string {
  const shown = values.slice(0, most).map((value) => (Array.isArray(value) ? "a list" : show(value)));
  return shown.join(", ") + (values.length > most ? ` and ${values.length - most} more` : "");
}

export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean ${show(suggestion)}?`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** A copy that does not keep alive the longer string that `text` may be a slice of. */
export function detach(text: string): string {
  return ` ${text}`.slice(1);
}
