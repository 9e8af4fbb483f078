/**
 * What a match ignores. `exact`: nothing. `case`: letter case. `style`: case and `_`.
 * `ident`: as `style`, but the first character must be the same. `loose`: as `style`, and spaces, `-` and `.`.
 * `lenient`: as `loose`, and accents, curly quotes, kinds of dash, full-width forms and invisible characters.
 */
export type MatchMode = "exact" | "case" | "style" | "ident" | "loose" | "lenient";

/** In the order of the kernel's `Match`. */
export const MATCH_MODES: readonly MatchMode[] = ["exact", "case", "style", "ident", "loose", "lenient"];

const NON_ASCII = /[^\0-\x7f]/;
const IGNORED: Partial<Record<MatchMode, RegExp>> = { style: /_/g, ident: /_/g, loose: /[_\s.-]/g };

/**
 * Going through upper case joins ß with SS and ς with σ. The dotless ı stays out of it, as in
 * Unicode's case folding, because it would come back as i and join different Turkish words.
 */
function foldCase(text: string): string {
  const lower = text.toLowerCase();
  if (!NON_ASCII.test(lower)) return lower;
  const folded = lower.replace(/[^\u0131]+/g, (run) => run.toUpperCase().toLowerCase());
  return folded.replaceAll("ς", "σ").normalize("NFD");
}

/** Text as it is typed on a plain keyboard. Only Latin, Greek and Cyrillic letters lose their marks. */
export function plainForm(text: string): string {
  return text
    .replace(/[\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069\ufeff]|\u034f|[\ufe00-\ufe0f]/g, "")
    .replace(/[\uff01-\uffee]+/g, (forms) => forms.normalize("NFKD"))
    .normalize("NFD")
    .replace(/(?<=[A-Za-z\xc0-\u02af\u0370-\u052f])[\u0300-\u036f]+/g, "")
    .replace(/[øłđħ]/gi, (letter) => "oldh"["øłđħ".indexOf(letter.toLowerCase())])
    .replace(/[\u2018-\u201b\u02bc\u2032\xb4]/g, "'")
    .replace(/[\u201c-\u201f\u2033]/g, '"')
    .replace(/[\u2010-\u2015\u2212]/g, "-");
}

/** The key under which texts that match are equal. The kernel's `normalise` does the same for ASCII. */
export function foldText(text: string, match: MatchMode): string {
  if (match === "exact") return text;
  if (match === "lenient") return foldText(NON_ASCII.test(text) ? plainForm(text) : text, "loose");
  const trimmed = NON_ASCII.test(text) ? text.trim().normalize("NFD") : text.trim();
  const fixed = match === "ident" ? ((trimmed.codePointAt(0) ?? 0) > 0xffff ? 2 : 1) : 0;
  const rest = trimmed.slice(fixed);
  const ignored = IGNORED[match];
  // Text made only of ignored characters stands for itself, or `_` would match an empty cell.
  return trimmed.slice(0, fixed) + foldCase(ignored ? rest.replace(ignored, "") : rest) || trimmed;
}
