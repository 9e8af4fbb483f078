// Whether one text denies what another says. Their letters are then very alike, and their meanings opposite.
import { isWord } from "../known.js";

/** A phrase's words have no apostrophes. */
const DENYING =
  /^(?:not|no|non|un|never|without|cannot|unable|(?:is|was|are|were|has|have|do|does|did|ca|could|wo)nt)$/;
/** The same in German, French, Dutch, Portuguese, Polish and the Nordic languages. */
const DENYING_ABROAD = /^(?:nicht|keine?|ohne|pas|sans|niet|geen|nao|nie|inte|ikke)$/;
/** These may stand between a denial and what it denies: `not yet been delivered`. */
const LINKING = /^(?:yet|be|been|being|to|a|an|the|in|on|for|longer|currently|fully|very)$/;
const FAILING = /^(?:fail(?:s|ed|ure)?|unsuccessful|error|exception|problem|issue|missed|refused|rejected)$/;
const MIN_STEM = 5;

/** `delivered` and `delivery` */
function haveOneStem(left: string, right: string): boolean {
  const stem = Math.max(MIN_STEM, Math.min(left.length, right.length) - 3);
  return left.slice(0, stem) === right.slice(0, stem);
}

/** `inactive` denies `active`, but `intransit` is two words. */
function withoutPrefix(word: string): string | undefined {
  const [, always, rest] = /^(?:(un|non|not)|in|im|il|ir|dis|mis|de)(.{4,})$/.exec(word) ?? [];
  return rest && (always || (isWord(word) && isWord(rest))) ? rest : undefined;
}

export interface Stance {
  readonly affirmed: readonly string[];
  readonly denied: readonly string[];
  /** It says that something went wrong, which agrees with a denial: `delivery failed`. */
  readonly isFailure: boolean;
}

export function stanceOf(words: readonly string[]): Stance {
  const [affirmed, denied]: string[][] = [[], []];
  let isDenying = false;
  for (const word of words) {
    if (DENYING.test(word) || DENYING_ABROAD.test(word)) isDenying = true;
    else if (!LINKING.test(word)) {
      const rest = withoutPrefix(word);
      (isDenying ? denied : affirmed).push(word);
      if (rest) (isDenying ? affirmed : denied).push(rest);
      isDenying = false;
    }
  }
  return { affirmed, denied, isFailure: affirmed.some((word) => FAILING.test(word)) };
}

function denies(one: Stance, other: Stance): boolean {
  if (one.denied.length === 0 && !one.isFailure) return false;
  const has = (words: readonly string[], word: string): boolean => words.some((own) => haveOneStem(own, word));
  if (other.isFailure && !one.denied.some((word) => FAILING.test(word))) return false;
  if (one.denied.some((word) => has(other.affirmed, word) && !has(other.denied, word) && !has(one.affirmed, word)))
    return true;
  // `Delivery failed` denies `delivered`, though not `delivery attempted`.
  const [only, more] = other.affirmed;
  const isParticiple = more === undefined && other.denied.length === 0 && only?.endsWith("ed") === true;
  return one.isFailure && isParticiple && !one.affirmed.includes(only) && has(one.affirmed, only);
}

export function areOpposites(left: Stance, right: Stance): boolean {
  return denies(left, right) || denies(right, left);
}
