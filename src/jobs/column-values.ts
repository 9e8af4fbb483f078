// The values of a column, worked out from the counts of its spellings.

import type { Members } from "../column/cell-format.js";
import { membersOf } from "../enum/members.js";
import { labelsAndAliases } from "../enum/nearest-member.js";
import { mergeSpellings, type SpellingGroup } from "../infer/members/group-spellings.js";
import { type Duplicate, findSame } from "../same/find-same.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { enumOf } from "../schema/schema-columns.js";

export interface ValueView {
  readonly label: string;
  readonly count: number;
  readonly spellings: readonly (readonly [text: string, count: number])[];
  readonly moreSpellings: number;
  /** The member that it may be the same as. */
  readonly suggestion?: string | undefined;
}

const MAX_SPELLINGS = 8;

export interface Values {
  /** Each commonest first. */
  readonly members: readonly ValueView[];
  readonly unknown: readonly ValueView[];
  /** Among the members. */
  readonly duplicates: readonly Duplicate[];
}

function toViews(groups: readonly SpellingGroup[], duplicates: readonly Duplicate[] = []): ValueView[] {
  const suggested = new Map(duplicates.map(({ value, member }) => [value, member]));
  return groups
    .map(({ label, count, spellings }) => ({
      label,
      count,
      suggestion: suggested.get(label),
      spellings: spellings.slice(0, MAX_SPELLINGS),
      moreSpellings: Math.max(0, spellings.length - MAX_SPELLINGS),
    }))
    .sort((left, right) => right.count - left.count);
}

/** The members of a schema that was loaded are meant to differ, so they get no suggestions. */
export function valuesOf(
  column: SchemaColumn,
  counts: ReadonlyMap<string, number>,
  nullValues: readonly string[],
  isDeclared: boolean,
): Values {
  const isValue = ([text]: readonly [string, number]): boolean => !nullValues.includes(text.trim());
  if (column.type !== "enum")
    return {
      members: toViews(mergeSpellings([...counts].filter(isValue), column.match)),
      unknown: [],
      duplicates: [],
    };

  const type = enumOf(column);
  const spellings = new Map(type.values.map((value): [unknown, [string, number][]] => [value, []]));
  const unmatched = [...counts].filter((entry) => !spellings.get(type.tryParse(entry[0]))?.push(entry));
  const members = type.labels.map((label, ordinal) => {
    const found = (spellings.get(type.values[ordinal]) ?? []).sort((left, right) => right[1] - left[1]);
    return { label, count: found.reduce((total, [, count]) => total + count, 0), spellings: found };
  });
  const unknown = mergeSpellings(unmatched.filter(isValue), column.match);
  const labels = new Set(type.labels);
  const cures = findSame(unknown, labelsAndAliases(membersOf(type) as Members)).filter(({ member }) =>
    labels.has(member),
  );
  const duplicates = isDeclared ? [] : findSame(members);
  return { members: toViews(members, duplicates), unknown: toViews(unknown, cures), duplicates };
}
