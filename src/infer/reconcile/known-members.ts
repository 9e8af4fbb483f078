// Matches the values of a file against an enum to which no member may be added.

import type { MatchMode } from "../../base/fold.js";
import { foldText } from "../../base/fold.js";
import { type Notice, notice } from "../../base/notice.js";
import type { Members } from "../../column/cell-format.js";
import { ordinalOf } from "../../column/cell-format.js";
import { isMember } from "../../column/list-items.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { MAX_CANDIDATES } from "../../same/candidates/candidates.js";
import type { Value } from "../../same/find-same.js";
import { findNearest } from "../../same/nearest.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { entriesOf, labelOf, planOf } from "../../schema/schema-columns.js";
import { aliasesFor, commonestFirst, mergeNotes } from "../members/merges.js";
import { cellsIn, groupBy, type Sample } from "../profile/samples.js";
import { sortOut } from "./add-members.js";
import type { Reconciled } from "./values.js";

const MIN_FREE_TEXTS = 100;

/**
 * Finds a member by its name or number, which a file may have instead of the label. A number may be the sender's own code, so it
 * gets no reason, which makes it a candidate and not a suggestion.
 */
function suggestByKey(
  column: SchemaColumn,
  match: MatchMode,
): (text: string) => { member: string; reason: string | undefined } | undefined {
  const byKey = new Map(
    entriesOf(column).map((entry) => {
      const isNumber = typeof entry[1] === "number";
      return [
        foldText(String(entry[Number(isNumber)]), match),
        { member: labelOf(entry), reason: isNumber ? undefined : "name" },
      ];
    }),
  );
  return (text) => byKey.get(foldText(text, match));
}

/** For each value that matches no member: its candidates, and a reason if the first is a suggestion. `rows` says how common each label is. */
export function candidatesFor(
  values: readonly Value[],
  column: SchemaColumn,
  members: Members,
  rows: ReadonlyMap<string, number>,
  isRanked?: (at: number) => boolean,
): { candidates: string[]; reason: string | undefined }[] {
  const byKey = suggestByKey(column, members.match);
  return findNearest(values, labelsAndAliases(members), rows, isRanked).map(({ suggestion, candidates }, at) => {
    const { member, reason } = byKey(values[at].label) ?? suggestion ?? {};
    return {
      candidates: [...new Set(member === undefined ? candidates : [member, ...candidates])].slice(0, MAX_CANDIDATES),
      reason,
    };
  });
}

function listUnknown(
  column: SchemaColumn,
  plan: ColumnPlan,
  groups: readonly Sample[][],
  rows: ReadonlyMap<string, number>,
): Pick<Reconciled, "unknown" | "suggestions"> {
  const values = groups
    .map((spellings) => ({ label: spellings.toSorted(commonestFirst)[0].text, count: cellsIn(spellings) }))
    .sort((left, right) => right.count - left.count);
  const found = candidatesFor(values, column, plan.members as Members, rows).map(({ candidates, reason }, at) => {
    const own = { column: plan.key, value: values[at].label, count: values[at].count };
    return {
      unknown: { ...own, candidates },
      suggestion: reason === undefined ? [] : [{ ...own, member: candidates[0], reason }],
    };
  });
  return { unknown: found.map(({ unknown }) => unknown), suggestions: found.flatMap(({ suggestion }) => suggestion) };
}

/** Notes a column that looks like free text: far more unknown texts than members, and few of them repeat. */
function noteOnFreeText(unknown: readonly Sample[][], { labels }: Members): Notice[] {
  const isFreeText =
    unknown.length >= Math.max(MIN_FREE_TEXTS, labels.length * 10) && cellsIn(unknown.flat()) < unknown.length * 2;
  const text = `does not look like this enum: it has ${unknown.length} different texts that are no member, and few come twice.`;
  return isFreeText ? [notice("free_text", text, "Check that it is the right column.")] : [];
}

/** `values` are the texts of the column, or the items of its lists. What is surely a member's spelling becomes its alias. */
export function matchMembers(given: SchemaColumn, givenPlan: ColumnPlan, values: readonly Sample[]): Reconciled {
  const { respelled } = sortOut(
    values.filter(({ text }) => !isMember(text, givenPlan)),
    givenPlan.members as Members,
  );
  const valueOfLabel = new Map(entriesOf(given).map((entry) => [labelOf(entry), entry[1]]));
  const added = respelled.flatMap((member) =>
    aliasesFor(member, givenPlan.match ?? "style").map((text) => [text, valueOfLabel.get(member.label)]),
  );
  const column = added.length > 0 ? { ...given, aliases: { ...given.aliases, ...Object.fromEntries(added) } } : given;
  const plan = column === given ? givenPlan : planOf(givenPlan.key, column, givenPlan);
  const members = plan.members as Members;
  const fold = (text: string): string => foldText(text, members.match);
  const labelFor = (text: string): string => members.labels[ordinalOf(text, members) as number];
  const known = groupBy(
    values.filter(({ text }) => isMember(text, plan)),
    ({ text }) => labelFor(text),
  ).map((spellings) => ({
    label: labelFor(spellings[0].text),
    count: cellsIn(spellings),
    spellings: spellings.toSorted(commonestFirst),
  }));
  const unknown = groupBy(
    values.filter(({ text }) => !isMember(text, plan)),
    ({ text }) => fold(text),
  );
  return {
    column,
    notes: [...mergeNotes(known), ...noteOnFreeText(unknown, members)],
    ...listUnknown(column, plan, unknown, new Map(known.map(({ label, count }) => [label, count]))),
  };
}
