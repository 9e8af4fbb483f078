// Which values of a column are the same thing? `infer`, `check` and the page all ask here.

import { areBothChoices, differInList, differInMeaning, MAX_CHOICES } from "./doubts.js";
import { type ListedMembers, listedMembersOf } from "./lists/listed-members.js";
import { toPhrase } from "./phrase.js";
import type { Entry, Reason, Rule } from "./rule.js";
import { INITIALS, SHORTENED } from "./rules/abbreviations.js";
import { GARBLED } from "./rules/garbled.js";
import { SPELLING, UMLAUTS } from "./rules/spelling.js";
import { REGIONS, SYNONYMS } from "./rules/standard-names.js";
import { TYPOS } from "./rules/typos.js";
import { FILLERS, PLURALS, WORD_ORDER } from "./rules/words.js";

/** The surest come first, as each rule sees only what those before it have left. */
const RULES: readonly Rule[] = [
  GARBLED,
  SPELLING,
  UMLAUTS,
  FILLERS,
  PLURALS,
  WORD_ORDER,
  TYPOS,
  SHORTENED,
  REGIONS,
  SYNONYMS,
  INITIALS,
];

/** A longer list counts as typed by hand only if at least one value in `VALUES_FOR_A_VARIANT` has a second spelling. */
const MAX_IN_SHORT_LIST = 100;
const VALUES_FOR_A_VARIANT = 50;

export interface Value {
  readonly label: string;
  readonly count: number;
  /** Its own spelling, and those that were merged into it. */
  readonly spellings?: readonly unknown[];
}

export interface Duplicate {
  readonly value: string;
  readonly member: string;
  /** How many rows have `value`. */
  readonly count: number;
  readonly reason: Reason;
}

interface Node extends Entry {
  readonly ownCount: number;
  link: { readonly to: Node; readonly reason: Reason } | undefined;
}

function toNode(text: string, label: string, count: number, isDeclared: boolean): Node {
  const { words, key, figures } = toPhrase(text);
  return { text, words, key, figures, label, count, ownCount: count, isDeclared, link: undefined };
}

function rootOf(node: Node): Node {
  let root = node;
  while (root.link) root = root.link.to;
  return root;
}

/** The reason to report. Spelling links are followed, so that another spelling of a typo is reported as a typo. */
function reasonOf({ link }: Node): Reason {
  let step = link;
  while (step?.reason === "spelling" && step.to.link) step = step.to.link;
  return step?.reason as Reason;
}

function surePairs(
  { reason, findPairs, isSure }: Rule,
  entries: readonly Entry[],
  isShortList: boolean,
  listed: ListedMembers | undefined,
): (readonly Entry[])[] {
  const pairs = [...findPairs(entries, listed)].filter(
    ([value, member]) => !differInMeaning(value, member, reason) && !differInList(value, member, reason, listed),
  );
  // Several pairs of codes and names show that two sources were joined, in which both forms are common.
  const areTwoSources = (reason === "place" || reason === "abbreviation") && pairs.length > 1;
  return isShortList && !isSure && !areTwoSources
    ? pairs.filter(([value, member]) => !areBothChoices(value, member))
    : pairs;
}

/**
 * Says which of `values` seem to be another of them, or one of the `declared` spellings of a schema's members.
 * No `member` of the result is a `value` in it too, so any of them can be accepted without the others.
 */
export function findSame(
  values: readonly Value[],
  declared: readonly (readonly [text: string, label: string])[] = [],
): Duplicate[] {
  if (values.length === 0 || values.length + declared.length < 2) return [];
  const nodes = values.map(({ label, count }) => toNode(label, label, count, false));
  let open = [...declared.map(([text, label]) => toNode(text, label, 0, true)), ...nodes].filter(
    ({ key }) => key !== "",
  );
  const listed = listedMembersOf(declared);
  let variants = values.filter(({ spellings = [] }) => spellings.length > 1).length;
  let isRanked = false;
  for (const rule of RULES) {
    const { reason, needsTyping } = rule;
    const isTyped =
      values.length <= MAX_IN_SHORT_LIST || declared.length > 0 || variants * VALUES_FOR_A_VARIANT >= values.length;
    if (needsTyping && !isTyped) continue;
    if (!isRanked)
      open = open
        .filter(({ link }) => !link)
        .sort((left, right) => Number(right.isDeclared) - Number(left.isDeclared) || right.count - left.count);
    isRanked = true;
    for (const [value, member] of surePairs(rule, open, values.length <= MAX_CHOICES, listed) as [Node, Node][]) {
      const to = rootOf(member);
      if (value.isDeclared || value.link || to === value) continue;
      value.link = { to, reason };
      to.count += value.count;
      isRanked = false;
      if (reason === "spelling" || reason === "typo") variants++;
    }
  }
  return nodes
    .filter(({ link }) => link)
    .map((node) => ({ value: node.label, member: rootOf(node).label, count: node.ownCount, reason: reasonOf(node) }))
    .sort((left, right) => right.count - left.count);
}
