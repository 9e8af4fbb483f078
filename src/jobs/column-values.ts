// The values of a column, worked out from the counts of its spellings.

import { foldText } from "../base/fold.js";
import type { Members } from "../column/cell-format.js";
import { ordinalOf } from "../column/cell-format.js";
import { membersOf } from "../enum/members.js";
import { mergeSpellings, type SpellingGroup } from "../infer/members/group-spellings.js";
import { candidatesFor } from "../infer/reconcile/known-members.js";
import { CandidateFinder, MAX_CANDIDATES } from "../same/candidates/candidates.js";
import { findSame } from "../same/find-same.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { enumOf } from "../schema/schema-columns.js";

/** A value of an enum column, with all the spellings that its match takes for the same. */
export interface ValueRow {
  readonly text: string;
  readonly count: number;
  /** The label that it is read as. Null stands for no value, and undefined for a value that matches no member. */
  readonly member: string | null | undefined;
  /** The value is undecided: it matches no member, or is a member only because it was inferred from the file. */
  readonly isOpen: boolean;
  readonly candidates: readonly string[];
  /** Why the first candidate is suggested, if it is a suggestion. */
  readonly reason?: string | undefined;
}

export interface Values {
  /** Both lists are sorted commonest first. */
  readonly members: readonly SpellingGroup[];
  readonly rows: readonly ValueRow[];
}

/** Candidates are ranked for this many values, the commonest. */
const MAX_RANKED = { unknown: 1000, members: 200 };

const commonestFirst = (left: { count: number }, right: { count: number }): number => right.count - left.count;

function unknownRows(
  unknown: readonly SpellingGroup[],
  column: SchemaColumn,
  declared: Members,
  members: readonly SpellingGroup[],
): ValueRow[] {
  const rows = new Map(members.map(({ label, count }) => [label, count]));
  return candidatesFor(unknown, column, declared, rows, (at) => at < MAX_RANKED.unknown).map((near, at) => ({
    text: unknown[at].label,
    count: unknown[at].count,
    member: undefined,
    isOpen: true,
    ...near,
  }));
}

/** For each member that was inferred, the commoner ones that it may be the same as. */
function nearMembers(members: readonly SpellingGroup[]): Map<string, Pick<ValueRow, "candidates" | "reason">> {
  const suggestions = new Map(findSame(members).map((one) => [one.value, one]));
  const ranked = members.slice(0, MAX_RANKED.members);
  const indexes = new Map(ranked.map(({ label }, at) => [label, at]));
  const finder = new CandidateFinder(ranked.map(({ label }) => [label, label]));
  return new Map(
    members.map(({ label }, at) => {
      const { member, reason } = suggestions.get(label) ?? {};
      const near = at < ranked.length ? finder.find(label).filter((other) => (indexes.get(other) as number) < at) : [];
      return [
        label,
        { candidates: [...new Set(member === undefined ? near : [member, ...near])].slice(0, MAX_CANDIDATES), reason },
      ];
    }),
  );
}

/** The members of a schema that was declared are meant to differ, so they get no candidates. */
export function valuesOf(
  column: SchemaColumn,
  counts: ReadonlyMap<string, number>,
  nullValues: readonly string[],
  isDeclared: boolean,
): Values {
  const { match = "style" } = column;
  const nullWords = new Set(nullValues);
  const isNull = ([text]: readonly [string, number]): boolean => nullWords.has(text.trim());
  if (column.type !== "enum")
    return {
      members: mergeSpellings(
        [...counts].filter((entry) => !isNull(entry)),
        match,
      ).sort(commonestFirst),
      rows: [],
    };

  const declared = membersOf(enumOf(column)) as Members;
  const spellings = declared.labels.map((): [string, number][] => []);
  const unmatched = [...counts].filter((entry) => !spellings[ordinalOf(entry[0], declared) ?? -1]?.push(entry));
  const members = declared.labels
    .map((label, ordinal) => {
      const found = spellings[ordinal].sort((left, right) => right[1] - left[1]);
      return { label, count: found.reduce((total, [, count]) => total + count, 0), spellings: found };
    })
    .sort(commonestFirst);
  const near = isDeclared ? undefined : nearMembers(members);
  const matched = members.flatMap(({ label: member, spellings: own }) =>
    mergeSpellings(own, match).map(({ label, count }): ValueRow => {
      const isOwn = foldText(label, match) === foldText(member, match);
      const { candidates = [], reason } = (isOwn && near?.get(member)) || {};
      return { text: isOwn ? member : label, count, member, isOpen: isOwn && !isDeclared, candidates, reason };
    }),
  );
  const empty = mergeSpellings(unmatched.filter(isNull), "exact").map(
    ({ label, count }): ValueRow => ({ text: label, count, member: null, isOpen: false, candidates: [] }),
  );
  const unknown = mergeSpellings(
    unmatched.filter((entry) => !isNull(entry)),
    match,
  ).sort(commonestFirst);
  const rows = [...matched, ...empty, ...unknownRows(unknown, column, declared, members)];
  // Ties are sorted by text, so that rows keep their order when the user decides a value.
  return {
    members,
    rows: rows.sort((left, right) => commonestFirst(left, right) || (left.text < right.text ? -1 : 1)),
  };
}
