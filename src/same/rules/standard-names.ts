// The names, codes and symbols of one thing in a standard list.
import type { ListedMembers } from "../lists/listed-members.js";
import { getAtlases } from "../lists/shipped.js";
import { type Entry, type Reason, type Rule, sharingKeys } from "../rule.js";

/** The share of a column that must be regions. A single pair with a two-letter code needs more, as it may be chance. */
const SHARE = { usual: 1 / 3, loneCode: 0.8 };
/** The share of the rows that makes codes, or names, the column's way of writing. */
const PREVAILING = 3 / 4;
const MANY_REGIONS = 3;

const weightOf = (entries: readonly Entry[]): number => entries.reduce((total, { count }) => total + count + 1, 0);
const isCode = ({ key }: Entry): boolean => key.length <= 3;

/** `CA` is California among states and Canada among countries, so the atlas that knows most values is asked first. */
function regionFinder(entries: readonly Entry[]): (entry: Entry) => string {
  const atlases = getAtlases()
    .map((atlas) => ({ atlas, known: entries.filter(({ key }) => atlas.has(key)).length }))
    .sort((left, right) => right.known - left.known);
  return ({ key }) => {
    // `NA` is seldom Namibia.
    const at = key === "na" ? -1 : atlases.findIndex(({ atlas }) => atlas.has(key));
    return at < 0 ? "" : `${at} ${atlases[at].atlas.get(key)}`;
  };
}

/** Pairs the names and codes of regions among undeclared values. Only shipped names count, so every host infers the same schema. */
function pairRegions(entries: readonly Entry[]): (readonly [Entry, Entry])[] {
  const regionOf = regionFinder(entries);
  const regions = entries.filter(regionOf);
  // `Co` and `CO` alone do not show that the column holds regions.
  const areMany = new Set(regions.map(regionOf)).size >= MANY_REGIONS;
  const groups = sharingKeys(regions, regionOf).filter(
    (group) => areMany || group.some(({ key }) => key !== group[0].key),
  );
  const isLoneCode = groups.length === 1 && groups[0].some(({ key }) => key.length === 2);
  if (weightOf(regions) < weightOf(entries) * (isLoneCode ? SHARE.loneCode : SHARE.usual)) return [];
  const codes = weightOf(regions.filter(isCode)) / weightOf(regions);
  const prevails = (entry: Entry): boolean => (isCode(entry) ? codes : 1 - codes) >= PREVAILING;
  return groups.flatMap((group) => {
    const member = group.find(prevails) ?? group[0];
    return group.flatMap((value) => (value === member ? [] : [[value, member] as const]));
  });
}

function pairWithMembers(
  entries: readonly Entry[],
  listed: ListedMembers | undefined,
  reason: Reason,
): [Entry, Entry][] {
  if (!listed) return [];
  const members = new Map(entries.filter(({ isDeclared }) => isDeclared).map((entry) => [entry.label, entry]));
  return entries.flatMap((value) => {
    const named = value.isDeclared ? undefined : listed.namedBy(value);
    const member = named?.list.reason === reason && members.get(named.label);
    // Whether `CO` is `Co` is for the rule on spelling to say.
    return member && member.key !== value.key ? [[value, member]] : [];
  });
}

// Texas  TX;  USA  United States        but not `IT` and `Italy` in a column of departments
export const REGIONS: Rule = {
  reason: "place",
  needsTyping: false,
  findPairs: (entries, listed) => [
    ...pairWithMembers(entries, listed, "place"),
    ...pairRegions(entries.filter(({ isDeclared }) => !isDeclared)),
  ],
};

// €  EUR;  Oktober  October;  lb  pound        but not `$` and `USD`, or `5` and `May`
export const SYNONYMS: Rule = {
  reason: "synonym",
  needsTyping: false,
  findPairs: (entries, listed) => pairWithMembers(entries, listed, "synonym"),
};
