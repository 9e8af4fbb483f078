// Scores how closely a header matches the name of a target's column.
import { areNearWords } from "../../same/near-names.js";
import { toPhrase } from "../../same/phrase.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { BALANCE, CREDIT, DEBIT, DENIAL, type Meaning, meaningsOf, NARROWING } from "./glossary.js";
import { hasScale, unitsDiffer, unitsNamed } from "./units.js";

export interface Name {
  /** The whole name, without case and punctuation. */
  readonly key: string;
  /** The words of the name, without its unit. */
  readonly words: readonly string[];
  readonly units: readonly string[];
  readonly meanings: readonly Meaning[];
}

/** Scores of a match, closest first. Only the first two can make a column sure. */
export const LIKENESS = {
  same: 1,
  sameSort: 0.95,
  sameButUnit: 0.85,
  near: 0.8,
  translated: 0.7,
  longer: 0.65,
  akin: 0.5,
  shorter: 0.45,
  other: 0.25,
  none: 0,
} as const;

export interface Likeness {
  readonly score: number;
  /** Why the column is only offered as a choice, and not suggested. It reads as a sentence after the header's name. */
  readonly against?: string | undefined;
}

/** Words that only say what sort of value a column has. */
const SORT_WORDS = {
  date: /^(?:date|day|time|timestamp|at|on)$/,
  amount: /^(?:amount|amt|sum|value)$/,
  boolean: /^(?:is|flag)$/,
  other: /^(?:no|nr|num|number|id|#)$/,
};

function sortWordsOf({ type }: Pick<ColumnPlan, "type">): RegExp {
  return SORT_WORDS[
    type === "date" || type === "boolean" ? type : type === "float" || type === "decimal" ? "amount" : "other"
  ];
}

export function toName(text: string): Name {
  const phrase = toPhrase(text);
  // A mark that starts a header, as in `#Date`, is no word.
  const all = phrase.words.filter((word, at) => at > 0 || word !== "#" || phrase.words.length === 1);
  // `Amount in EUR`, `Weight (kg)`, `USD Amount`: a unit ends a name, and a currency's code may stand anywhere.
  const isUnit = (word: string, at: number): boolean =>
    all.length > 1 &&
    unitsNamed(word).length > 0 &&
    (at === all.length - 1 || (at > 0 && word.length < 2) || word.length === 3);
  const words = all.filter((word, at) => !isUnit(word, at) && !(word === "in" && isUnit(all[at + 1] ?? "", at + 1)));
  return {
    key: all.join("") || text.trim(),
    words,
    units: all.flatMap((word, at) => (isUnit(word, at) ? unitsNamed(word) : [])),
    meanings: [...words, ...(words.length > 1 ? [words.join("")] : [])].flatMap(meaningsOf),
  };
}

/** A name's words without those that only state its type, so that `Due Date` and `due` are equal. */
export function coreOf({ words }: Name, plan: Pick<ColumnPlan, "type">): readonly string[] {
  const core = words.filter((word) => !sortWordsOf(plan).test(word));
  return core.length > 0 ? core : words;
}

/** What a name as a whole means, if the glossary has it. */
export function meaningOf({ words }: Name): readonly Meaning[] {
  return meaningsOf(words.join(""));
}

/** A reason against a match, if any, given the words that only one of the two names has. */
function objectionTo(words: readonly string[], { type }: ColumnPlan): string | undefined {
  if (words.some((word) => DENIAL.test(word))) return "may mean the opposite";
  if (type === "string" || type === "enum" || type === "category") return undefined;
  if (words.some((word) => BALANCE.test(word))) return "may be a running balance";
  if (words.some((word) => DEBIT.test(word)) !== words.some((word) => CREDIT.test(word)))
    return "may hold only half of the amounts";
  return words.some((word) => NARROWING.test(word)) ? "may be a part of it, or another one" : undefined;
}

function compareWords(ours: Name, theirs: Name, plan: ColumnPlan): Likeness {
  const lacking = (name: Name, other: Name): string[] =>
    name.words.filter(
      (word) => !other.words.some((own) => own === word || (/\D/.test(word) && areNearWords(word, own))),
    );
  const [missing, extra] = [lacking(ours, theirs), lacking(theirs, ours)];
  const isTelling = (word: string): boolean => !sortWordsOf(plan).test(word);
  const shares = missing.length < ours.words.length;
  const against = objectionTo(shares ? [...missing, ...extra] : extra, plan);
  const sharesCore = coreOf(ours, plan).some((word) => !missing.includes(word));
  if (sharesCore && !missing.some(isTelling))
    return {
      score: extra.some(isTelling) ? LIKENESS.longer - Math.min(extra.length, 5) / 100 : LIKENESS.near,
      against,
    };
  if (shares && extra.length === 0) return { score: LIKENESS.shorter, against };
  if (shares) return { score: LIKENESS.other, against: "differs from it in a word" };
  const isPartOf = (word: string): boolean =>
    word.length > 3 && theirs.words.some((other) => other.endsWith(word) || other.startsWith(word));
  if (ours.words.some(isPartOf))
    return { score: LIKENESS.other, against: "is a longer word, which may mean something else" };

  const own = meaningOf(ours);
  const shared = theirs.meanings.filter(({ key }) => own.some((meaning) => meaning.key === key));
  const isHalf = own.some(({ key }) => key === "amount") && extra.some((word) => DEBIT.test(word) || CREDIT.test(word));
  if (shared.length === 0) {
    const isOther = own.length > 0 && meaningOf(theirs).some(({ isAkin }) => !isAkin);
    return {
      score: isHalf ? LIKENESS.akin : LIKENESS.none,
      against: against ?? (isOther ? "names something else" : undefined),
    };
  }
  const isAkin = shared.every((meaning) => meaning.isAkin) || own.every((meaning) => meaning.isAkin);
  return { score: (isAkin ? LIKENESS.akin : LIKENESS.translated) - (theirs.words.length > 1 ? 0.06 : 0), against };
}

export function compareNames(ours: Name, theirs: Name, plan: ColumnPlan): Likeness {
  if (ours.key === theirs.key) return { score: LIKENESS.same };
  const isSame = ours.words.length > 0 && coreOf(ours, plan).join("") === coreOf(theirs, plan).join("");
  const hasSameUnits = ours.units.join() === theirs.units.join();
  // In `No Email`, "no" is a negation and not short for "number".
  const isDenied = theirs.words[0] === "no" && ours.words[0] !== "no" && plan.type !== "int";
  const likeness: Likeness = isSame
    ? { score: hasSameUnits ? LIKENESS.sameSort : LIKENESS.sameButUnit }
    : compareWords(ours, theirs, plan);
  if (isDenied) return { ...likeness, against: "may mean the opposite" };
  const differs = unitsDiffer(ours.units, theirs.units) || hasScale(ours.units) !== hasScale(theirs.units);
  return differs ? { ...likeness, against: "has another unit, currency or zone" } : likeness;
}
