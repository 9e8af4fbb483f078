/**
 * What a match ignores. `exact`: nothing. `case`: letter case. `style`: case and `_`.
 * `ident`: as `style`, but the first character must be the same. `loose`: as `style`, and spaces, `-` and `.`.
 */
export type MatchMode = "exact" | "case" | "style" | "ident" | "loose";

/** In the order of the kernel's `Match`. */
export const MATCH_MODES: readonly MatchMode[] = ["exact", "case", "style", "ident", "loose"];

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

/** The key under which texts that match are equal. The kernel's `normalise` does the same for ASCII. */
export function foldText(text: string, match: MatchMode): string {
  if (match === "exact") return text;
  const trimmed = NON_ASCII.test(text) ? text.trim().normalize("NFD") : text.trim();
  const fixed = match === "ident" ? ((trimmed.codePointAt(0) ?? 0) > 0xffff ? 2 : 1) : 0;
  const rest = trimmed.slice(fixed);
  const ignored = IGNORED[match];
  // Text made only of ignored characters stands for itself, or `_` would match an empty cell.
  return trimmed.slice(0, fixed) + foldCase(ignored ? rest.replace(ignored, "") : rest) || trimmed;
}
