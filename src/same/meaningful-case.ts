// Tells the spellings that match each other but may mean different things.

interface Spelling {
  readonly text: string;
  readonly count: number;
}

/** A slip is at most this share of what it was meant to be. */
const SLIP_SHARE = 1 / 50;
const SHORT_WORDS = /^(no|ok|#?n\/a|n\.a\.)$/i;
const ONE_STYLE = /^(?:\P{Lu}*|\P{Ll}*|\p{Lu}\P{Lu}*)$/u;
/** `redOak`, `InUse`, but not `mPa` or `AaBb`. */
const HUMPS = /^(?=.*\p{L}\p{Ll}{2})\p{L}\p{Ll}+(?:\p{Lu}\p{Ll}+)+$/u;

/** The usual spellings, which need no closer look: in one case, or with a capital before two small letters or more. */
const PLAINLY_STYLED = /^(?:[ -`]*|[ -@[-~]*|(?:[a-z]{2,})?(?:[ -@_]|[A-Z][a-z]{2,}(?![a-z]))+)$/;

/** `Shipped` is a word in any case; `TSMAB` and `AaBbCc` are codes. */
export function looksLikeWord(letters: string): boolean {
  return (
    letters.length >= 5 &&
    !/[b-df-hj-np-tv-xz]{5}|^[b-df-hj-np-tv-xz]{4}|^(?:(.)\1)+$/i.test(letters) &&
    /[^b-df-hj-np-tv-xz].*[^b-df-hj-np-tv-xz]|[a-z][aeiouy][a-z]{2}/i.test(letters)
  );
}

/** `AA` and `Aa`; `mW` and `MW` */
function isShortCode([{ text }]: readonly Spelling[]): boolean {
  return /^\P{L}*\p{L}(?:\P{L}*\p{L})?\P{L}*$/u.test(text) && !SHORT_WORDS.test(text);
}

function hasOddCase(text: string): boolean {
  if (PLAINLY_STYLED.test(text)) return false;
  return text
    .split(/\P{L}+/u)
    .some((letters) => !ONE_STYLE.test(letters) && !HUMPS.test(letters) && !looksLikeWord(letters));
}

/** `tSM0` and `TsM0`. `AtAt` is in a style if `at_at` is there to show its words. */
function hasNoStyle(spellings: readonly Spelling[]): boolean {
  const wordsOf = (text: string): string => text.replace(/(?<=\p{Ll})(?=\p{Lu})|[\s_.-]+/gu, " ").toLowerCase();
  const isShown = (text: string): boolean =>
    spellings.some(
      (other) =>
        /[\s_.-]/.test(other.text) &&
        other.text.split(/\P{L}+/u).every((word) => ONE_STYLE.test(word)) &&
        wordsOf(other.text) === wordsOf(text),
    );
  return spellings.some(({ text }) => hasOddCase(text) && !isShown(text));
}

/** `a1B2` and `a1b2`: where letters and digits take turns, the text is an id, and its case is a part of it. */
function isId([{ text }]: readonly Spelling[]): boolean {
  return /[a-z]\d+[a-z]+\d|\d[a-z]+\d+[a-z]/i.test(text);
}

/** Unlike `SW1A1AA` beside `sw1a1aa`. */
function hasMixedCase({ text }: Spelling): boolean {
  return /[a-z]/.test(text) && /.[A-Z]/.test(text);
}

/** `1_23` and `12_3` */
function groupDigitsApart(spellings: readonly Spelling[]): boolean {
  if (!spellings.some(({ text }) => /\d\D+\d/.test(text))) return false;
  return new Set(spellings.map(({ text }) => text.match(/\d+/g)?.join())).size > 1;
}

/** `spellings` are of one member, without padding and commonest first. */
export function mayDifferInMeaning(spellings: readonly Spelling[]): boolean {
  if (spellings.length < 2) return false;
  const established = spellings.filter(({ count }) => count > spellings[0].count * SLIP_SHARE);
  if (groupDigitsApart(spellings)) return true;
  if (established.length < 2) return false;
  return isShortCode(established) || hasNoStyle(established) || (isId(established) && established.some(hasMixedCase));
}

/** Whether spellings should not even be suggested: `Co` and `CO`, `mPa` and `MPa`, `AaBb` and `AABB`, but not `PhD` and `PHD`. */
export function caseMayMatter(spellings: readonly Spelling[]): boolean {
  const forms = [...new Set(spellings.map(({ text }) => text.replace(/\P{L}+/gu, "")))];
  const mixed = forms.filter((form) => form !== form.toLowerCase() && form !== form.toUpperCase());
  const differInCase = new Set(forms.map((form) => form.toLowerCase())).size < forms.length;
  if (!differInCase || mixed.length === 0) return false;
  const odd = new Set(spellings.flatMap(({ text }) => (hasOddCase(text) ? [text.replace(/\P{L}+/gu, "")] : [])));
  return odd.size > 1 || isShortCode(spellings) || isId(spellings) || /^(?:(.)\1)+$/i.test(forms[0]);
}
