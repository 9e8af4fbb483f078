// Proposes an enum, and says what it merges.
import { foldText, type MatchMode, plainForm } from "../../base/fold.js";
import { plural, show, showList } from "../../base/text.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { cellsIn, type Proposal, type Sample } from "../census/samples.js";
import { mayDifferInMeaning } from "./meaningful-case.js";
import { findTypos } from "./typos.js";

export const LONGEST_MEMBER = 100;
const MOST_NOTED = 20;
const MOST_SPELLINGS_NOTED = 8;
const GAP_BETWEEN_LETTERS = /(?<=[a-z\u00c0-\uffff])[\s.-]+(?=[a-z\u00c0-\uffff])/g;

interface Member {
  readonly label: string;
  readonly count: number;
  /** Commonest first, and with their padding. */
  readonly spellings: readonly Sample[];
}

/** Members must repeat, and the more of them there are, the more often. */
export function isEnumLike(members: readonly { readonly count: number }[]): boolean {
  const { length } = members;
  return length > 0 && cellsIn(members) >= length * (length <= 12 ? 4 / 3 : length <= 100 ? 3 : 10);
}

function groupBy(samples: readonly Sample[], keyOf: (text: string) => string): Sample[][] {
  const groups = new Map<string, Sample[]>();
  for (const sample of samples) {
    const key = keyOf(sample.text);
    if (!groups.get(key)?.push(sample)) groups.set(key, [sample]);
  }
  return [...groups.values()];
}

const commonestFirst = (left: Sample, right: Sample): number => right.count - left.count;

function withoutPadding(spellings: readonly Sample[]): Sample[] {
  if (spellings.every(({ text }) => text === text.trim())) return spellings.toSorted(commonestFirst);
  return groupBy(spellings, (text) => text.trim())
    .map((same) => ({ text: same[0].text.trim(), count: cellsIn(same) }))
    .sort(commonestFirst);
}

/** `loose` where that merges more, and only over gaps between letters: `In Progress` with `in_progress`, but not `A-` with `A`. */
function chooseMatch(samples: readonly Sample[]): [MatchMode, Sample[][]] {
  const byStyle = groupBy(samples, (text) => foldText(text, "style"));
  const firsts = byStyle.map(([first]) => first);
  const kinds = (keyOf: (text: string) => string): number => groupBy(firsts, keyOf).length;
  const loose = kinds((text) => foldText(text, "loose"));
  // In a short word an accent more likely makes another word: `si` and `sí`.
  const typed = (text: string): string => foldText(text.length > 4 ? plainForm(text) : text, "style");
  const lenient = firsts.some(({ text }) => plainForm(text) !== text)
    ? kinds((text) => foldText(text, "lenient"))
    : loose;
  if (lenient < loose && lenient === kinds((text) => typed(text).replace(GAP_BETWEEN_LETTERS, "")))
    return ["lenient", groupBy(samples, (text) => foldText(text, "lenient"))];
  const isLoose =
    loose < byStyle.length && loose === kinds((text) => foldText(text, "style").replace(GAP_BETWEEN_LETTERS, ""));
  return isLoose ? ["loose", groupBy(samples, (text) => foldText(text, "loose"))] : ["style", byStyle];
}

function toMember(spellings: readonly Sample[]): Member {
  return {
    label: withoutPadding(spellings)[0].text,
    count: cellsIn(spellings),
    spellings: spellings.toSorted(commonestFirst),
  };
}

function otherSpellings({ label, spellings }: Member): Sample[] {
  return spellings.filter(({ text }) => text !== label);
}

export function mergeNotes(members: readonly Member[]): string[] {
  const merging = members.filter((member) => otherSpellings(member).length > 0);
  const summed = (samples: readonly Sample[]): string =>
    `${plural(samples.length, "more spelling")} (${cellsIn(samples)})`;
  const notes = merging.slice(0, MOST_NOTED).map((member) => {
    const others = otherSpellings(member);
    const listed = others.slice(0, MOST_SPELLINGS_NOTED).map(({ text, count }) => `${show(text)} (${count})`);
    if (others.length > listed.length) listed.push(summed(others.slice(listed.length)));
    return `merges ${listed.join(", ")} into ${show(member.label)} (${member.count - cellsIn(others)}).`;
  });
  const rest = merging.slice(MOST_NOTED);
  if (rest.length > 0)
    notes.push(
      `merges ${summed(rest.flatMap(otherSpellings))} into ${plural(rest.length, "other member")}; count lists them.`,
    );
  return notes;
}

function typoNotes(members: readonly Member[]): string[] {
  const typos = findTypos(members);
  const notes = members.flatMap(({ label, count }, at) =>
    typos[at] === undefined
      ? []
      : [`has ${show(label)} in ${plural(count, "row")}, which may be a typo of ${show(typos[at])}.`],
  );
  return notes.slice(0, MOST_NOTED);
}

/** No sample is blank. Where one pair of spellings must stay apart, the match is exact, and aliases make the other merges. */
export function proposeMembers(samples: readonly Sample[]): Proposal | undefined {
  if (samples.some(({ text }) => text.length > LONGEST_MEMBER)) return undefined;
  const [match, groups] = chooseMatch(samples);
  if (!isEnumLike(groups.map((spellings) => ({ count: cellsIn(spellings) })))) return undefined;
  const apart = new Set(
    groups.filter((spellings) => spellings.length > 1 && mayDifferInMeaning(withoutPadding(spellings))),
  );
  const members = groups
    .flatMap((spellings) => (apart.has(spellings) ? groupBy(spellings, (text) => text.trim()) : [spellings]))
    .map(toMember);
  if (!isEnumLike(members)) return undefined;
  const column: SchemaColumn = { type: "enum", members: members.map(({ label }) => label) };
  const [notes, asides] = [typoNotes(members), mergeNotes(members)];
  if (apart.size === 0) return { column: match === "style" ? column : { ...column, match }, notes, asides };

  const aliases = members.flatMap((member) => otherSpellings(member).map(({ text }) => [text, member.label]));
  const example = showList(withoutPadding([...apart][0]).map(({ text }) => text));
  return {
    column: { ...column, match: "exact", ...(aliases.length > 0 && { aliases: Object.fromEntries(aliases) }) },
    notes: [
      `keeps ${example} apart, as the difference may carry meaning. If it does not, keep one and take "match" out.`,
      ...notes,
    ],
    asides,
  };
}
