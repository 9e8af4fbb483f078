// Finds the file's column for each column of a target: by its name, or else by a like name and by values that fit.

import { NONE } from "../../../assembly/abi.js";
import { isTextual } from "../../column/column-types.js";
import { isMember } from "../../column/list-items.js";
import { labelsAndAliases } from "../../enum/nearest-member.js";
import { bindColumns } from "../../read/header/bind-columns.js";
import { findSame } from "../../same/find-same.js";
import { areNearWords } from "../../same/near-names.js";
import { toPhrase } from "../../same/phrase.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { namesOf } from "../../schema/column-plan.js";
import { toSettings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { valuesAmong } from "../profile/null-words.js";
import type { Sample } from "../profile/samples.js";
import { addUp, cellsIn } from "../profile/samples.js";
import { shareOfType } from "./formats.js";
import type { SourceColumn } from "./survey.js";
import type { TargetColumn } from "./target.js";

/** A column of the target, and the file's column that it reads. */
export interface Match {
  readonly key: string;
  /** An index into the survey's columns. Undefined if there is none, or if it is not clear which. */
  readonly field: number | undefined;
  readonly isGuess: boolean;
  /** Where there is no field: those that it might be, the likeliest first. */
  readonly choices: readonly number[];
}

/** The first texts of each column are looked at: fewer of them, the more pairs of columns there are. */
const SAMPLE = { most: 200, fewest: 10, total: 100_000 };
/** A like name gives up to 1, and so do members that fit. A guess needs this much, and this lead over any rival. */
const LIKELY = 0.5;
const MIN_LEAD = 0.12;
const WORTH_NAMING = 0.2;
const MAX_CHOICES_NAMED = 5;
const NAMES_AN_ID = /^(?:id|no|nr|number|key|code|index|row|zip|year)$/;

/** The field that a read would take for a column, if it would find just one. */
export function fieldOf(plan: ColumnPlan, names: readonly string[], width: number): number | undefined {
  try {
    const [field] = bindColumns(names, width, { ...toSettings({}), plans: [{ ...plan, optional: true }] }, 1).fields;
    return field === NONE ? undefined : field;
  } catch {
    return undefined;
  }
}

/** The fields that a read takes for its declared columns, by key. */
export function fieldsOf(
  options: ReadOptions,
  headers: readonly string[],
  width: number,
): Map<string | null, number | undefined> {
  const settings = toSettings(options);
  const { plans, fields } = bindColumns(
    headers,
    width,
    { ...settings, plans: settings.plans ?? [], keepOtherColumns: false },
    1,
  );
  return new Map(plans.map(({ key }, at) => [key, fields[at] === NONE ? undefined : fields[at]]));
}

/** `Which country do you live in?` has all the words of `country`, and `Due Date` those of `due`. */
function nameLikeness(name: string, header: string): number {
  const [ours, theirs] = [toPhrase(name), toPhrase(header)];
  if (ours.figures !== theirs.figures && ours.figures !== "") return 0;
  const areAlike = (left: string, right: string): boolean =>
    areNearWords(left, right) ||
    (left.length > 4 && right.length > left.length + 2 && (right.startsWith(left) || right.endsWith(left)));
  const shared = ours.words.filter((word) => theirs.words.some((other) => areAlike(word, other))).length;
  return shared === 0 ? 0 : (shared / ours.words.length) * 0.7 + Math.min(1, shared / theirs.words.length) * 0.3;
}

/** Gives the share of a column's values that fit, or undefined where that says nothing. */
function fitMeasure({ spec, plan }: TargetColumn): (samples: readonly Sample[]) => number | undefined {
  if (isTextual(plan) && !plan.members) return () => undefined;
  const declared = plan.members && labelsAndAliases(plan.members);
  const labels = new Set(plan.members?.labels);
  return (samples) => {
    const items = plan.separator
      ? samples.flatMap(({ text, count }) => text.split(/[;,|]/).map((item) => ({ text: item, count })))
      : samples;
    const values = addUp(valuesAmong(items));
    if (values.length === 0) return undefined;
    if (!declared) return shareOfType(spec, values);
    const misfits = values.filter(({ text }) => !isMember(text, plan));
    // The rules take time for each member.
    const cured =
      declared.length > SAMPLE.most * 5
        ? []
        : findSame(
            misfits.map(({ text, count }) => ({ label: text, count })),
            declared,
          );
    return 1 - (cellsIn(misfits) - cellsIn(cured.filter(({ member }) => labels.has(member)))) / cellsIn(values);
  };
}

/** Members say which column it is. That numbers or dates fit says so only if they do in no other column. */
function scoresOf(wanted: TargetColumn, free: readonly SourceColumn[], sampled: number): number[] {
  const { plan } = wanted;
  const measure = fitMeasure(wanted);
  const fits = free.map(({ profile }) => measure((profile.examples ?? profile.samples).slice(0, sampled)));
  const isOnlyFit = fits.filter((fit = 0) => fit >= LIKELY).length === 1 && !plan.optional;
  return free.map(({ name }, at) => {
    const isId = toPhrase(name).words.some((word) => NAMES_AN_ID.test(word));
    const weight = plan.members ? 1 : isOnlyFit && !isId ? 0.55 : 0.25;
    const likeness = Math.max(...[plan.key, ...namesOf(plan)].map((own) => nameLikeness(own, name)));
    // A column of codes has no member's name in it, and may still be the one.
    const penalty = fits[at] !== 0 ? 1 : plan.members ? 0.7 : 0.45;
    return likeness * penalty + (fits[at] ?? 0) * weight;
  });
}

/** `settled` has the fields that are known, by key. Undefined there says that the file has none. */
export function matchColumns(
  wanted: readonly TargetColumn[],
  columns: readonly SourceColumn[],
  settled: ReadonlyMap<string, number | undefined>,
): Match[] {
  const taken = new Set(settled.values());
  const fields = [...columns.keys()].filter((field) => !taken.has(field));
  const open = wanted.filter(({ plan }) => !settled.has(plan.key));
  const sampled = Math.min(
    SAMPLE.most,
    Math.max(SAMPLE.fewest, Math.floor(SAMPLE.total / (open.length * fields.length || 1))),
  );
  let pairs = open
    .flatMap((column) =>
      scoresOf(
        column,
        fields.map((field) => columns[field]),
        sampled,
      ).map((score, at) => ({ key: column.plan.key, field: fields[at], score })),
    )
    .filter(({ score }) => score >= WORTH_NAMING)
    .sort((left, right) => right.score - left.score);
  const guesses = new Map<string, number>();
  for (const pair of pairs.filter(({ score }) => score >= LIKELY)) {
    const rivals = pairs.filter(({ key, field }) => key === pair.key || field === pair.field);
    const isClear = rivals[0] === pair && pair.score - (rivals[1]?.score ?? 0) >= MIN_LEAD;
    if (!isClear) continue;
    guesses.set(pair.key, pair.field);
    pairs = pairs.filter(({ key, field }) => key !== pair.key && field !== pair.field);
  }
  return wanted.map(({ plan: { key } }) => ({
    key,
    field: settled.get(key) ?? guesses.get(key),
    isGuess: guesses.has(key),
    choices: pairs.flatMap((pair) => (pair.key === key ? [pair.field] : [])).slice(0, MAX_CHOICES_NAMED),
  }));
}
