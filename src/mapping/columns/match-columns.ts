// Finds the file's column for each column of a target: sure, suggested, or only a choice.

import { groupBy } from "../../infer/profile/samples.js";
import type { Cells } from "../../read/not-data.js";
import { type ColumnPlan, namesOf } from "../../schema/column-plan.js";
import { type CellFit, type ColumnCells, findBalances } from "./cells.js";
import { NAMES_AN_ID, SECOND_DATE } from "./glossary.js";
import { compareNames, LIKENESS, type Likeness, meaningOf, type Name, toName } from "./names.js";
import { unitsDiffer, unitsWritten } from "./units.js";

/** A column of the file. */
export interface Field {
  /** Its header, made distinct, or `Column 3` in a file that has none. */
  readonly label: string;
  readonly name: Name;
  readonly cells: ColumnCells;
}

/** A field that a column of the target may be. */
export interface Candidate {
  readonly key: string;
  readonly field: number;
  readonly likeness: number;
  readonly fit: CellFit;
  readonly score: number;
  readonly against: string | undefined;
}

export interface Ranking {
  /** The likeliest first. */
  readonly candidates: readonly Candidate[];
  /** How certain the first candidate is. */
  readonly verdict: "sure" | "suggested" | "open";
}

/** A suggestion needs this lead over every rival, for its column and for its field. */
const MIN_LEAD = 0.12;
/** With more pairs of columns than this, only those that share a word, and the first few fields, are compared. */
const MAX_PAIRS = 10_000;
const MAX_WITH_ONE_WORD = 20;
const MAX_CANDIDATES = 5;

const isText = ({ type }: ColumnPlan): boolean => type === "string" || type === "category";
const isAmount = ({ type }: ColumnPlan): boolean => type === "float" || type === "decimal";

/** A column of the target, with what is worked out once for all the fields. */
export class Wanted {
  readonly plan: ColumnPlan;
  readonly names: readonly Name[];
  readonly units: readonly string[];
  readonly isProse: boolean;

  constructor(plan: ColumnPlan) {
    this.plan = plan;
    this.names = [...new Set([plan.key, ...namesOf(plan)])].map(toName);
    this.units = plan.unit ? unitsWritten(plan.unit) : this.names[0].units;
    const meanings = meaningOf(this.names[0]).map(({ key }) => key);
    this.isProse = isText(plan) && meanings.includes("description") && !meanings.includes("name");
  }

  likenessOf({ name }: Field): Likeness {
    const all = this.names.map((own) => compareNames(own, name, this.plan));
    return all.reduce((best, one) => (one.score > best.score ? one : best));
  }

  fitOf({ cells, name }: Field): CellFit {
    const { plan } = this;
    if (plan.members) return cells.asMembers(plan);
    if (isText(plan)) return this.isProse ? cells.asProse() : { share: 1, score: 0.1 + cells.asProse().score / 10 };
    if (plan.type === "boolean") return cells.asBooleans();
    if (plan.type === "date") {
      const fit = cells.asDates();
      return name.words.some((word) => SECOND_DATE.test(word)) ? { ...fit, score: fit.score / 4 } : fit;
    }
    const { share, score, hasFractions, against } = cells.asNumbers();
    if (!isAmount(plan)) return { share, score: hasFractions ? 0.1 : 0.4 };
    if (cells.role === "balance") return { share, score: 0, against: "is a running balance" };
    const isId = name.words.some((word) => NAMES_AN_ID.test(word));
    return { share, score: score + (cells.role ? 0.4 : 0), against: isId ? "is named like an id" : against };
  }

  candidate(field: number, fields: readonly Field[]): Candidate {
    const { plan } = this;
    const { cells, name } = fields[field];
    const [likeness, fit] = [this.likenessOf(fields[field]), this.fitOf(fields[field])];
    const isNamed = likeness.score >= LIKENESS.sameButUnit;
    const isNumber = isAmount(plan) || plan.type === "int" || plan.type === "bigint";
    // An enum is not ruled out by its values, as the file may have codes that match no member.
    const fits = fit.share >= 0.5 || plan.members !== undefined;
    const hasGaps = cells.filled < 0.7 && !plan.nullable && !plan.optional && !isText(plan);
    const against =
      likeness.against ??
      [
        cells.isEmpty && "is empty",
        isNumber &&
          [cells.units(), name.units].some((units) => unitsDiffer(this.units, units)) &&
          "has another unit or currency",
        !fits && likeness.score < LIKENESS.same && !(isNamed && isText(plan)) && "has other values",
        !isNamed && (fit.against ?? (hasGaps && "is often empty")),
      ].find((reason) => typeof reason === "string");
    const byName = likeness.score * (fits && !cells.isEmpty ? 1 : 0.3) * (this.isProse && cells.isConstant ? 0.6 : 1);
    const byCells = fit.score * fit.share * (0.4 + cells.filled * 0.6) * (plan.members ? 1 : 0.5);
    const score = (byName + byCells) * (against ? 0.5 : 1) * (against?.includes("balance") ? 0.5 : 1);
    return { key: plan.key, field, likeness: likeness.score, fit, score, against };
  }
}

/** Gives the fields that are worth comparing with a column, so that the time grows only with the number of columns. */
function fieldFinder(
  fields: readonly Field[],
  free: readonly number[],
  wantedCount: number,
): (wanted: Wanted) => readonly number[] {
  if (free.length * wantedCount <= MAX_PAIRS) return () => free;
  const tokensOf = ({ key, words }: Name): string[] => [key, ...words];
  const pairs = free.flatMap((field) => tokensOf(fields[field].name).map((token) => ({ token, field })));
  const byToken = new Map(groupBy(pairs, ({ token }) => token).map((group) => [group[0].token, group]));
  const few = Math.max(MAX_CANDIDATES, Math.floor(MAX_PAIRS / 10 / wantedCount));
  return ({ names }) => {
    const sharing = names.flatMap(tokensOf).flatMap((token) => {
      const group = byToken.get(token) ?? [];
      return group.length <= MAX_WITH_ONE_WORD ? group.map(({ field }) => field) : [];
    });
    return [...new Set([...sharing, ...free.slice(0, few)])];
  };
}

/** Whether a field is the column by its name, and no other fits as well. `others` are the remaining candidates. */
function isSureByName(
  { plan }: Wanted,
  first: Candidate,
  others: readonly Candidate[],
  fields: readonly Field[],
): boolean {
  const { cells } = fields[first.field];
  if (first.likeness < LIKENESS.sameSort) return false;
  const fitting = others.filter(({ fit, against }) => fit.share >= 0.5 && !against);
  // An empty column is the right one if the values cannot be anywhere else.
  if (cells.isEmpty) return fitting.every(({ likeness }) => likeness === 0 && (plan.nullable || plan.optional));
  // An exact name is not decisive for constant text: `Description` may be the same in all rows, and `Description 1` be the real one.
  const isExact = first.likeness === LIKENESS.same && !(cells.isConstant && isText(plan));
  const isRival = ({ likeness, field }: Candidate): boolean =>
    likeness >= LIKENESS.sameButUnit || (!isExact && likeness > LIKENESS.akin && !fields[field].cells.isConstant);
  return !first.against && !fitting.some(isRival);
}

function isSureByMembers([first, ...others]: readonly Candidate[]): boolean {
  const isEnough = first?.fit.share >= (first?.likeness > LIKENESS.akin ? 0.5 : 0.9);
  const hasRival = others.some(({ fit, likeness }) => fit.share >= 0.5 || likeness >= LIKENESS.near);
  return isEnough && first.fit.isTelling === true && !first.against && !hasRival;
}

/** Whether the cells alone single out the first candidate, for when the names are not alike. */
function standsOutByCells(wanted: Wanted, [first, ...others]: readonly Candidate[], fields: readonly Field[]): boolean {
  const { plan, isProse } = wanted;
  const { cells } = fields[first.field];
  if (plan.members) return first.fit.share >= 0.5;
  if (plan.optional || (isText(plan) && !isProse)) return false;
  if (isProse || cells.role === "step") return true;
  const rivals = others.filter(({ fit }) => fit.share >= 0.5);
  if (!isAmount(plan)) return rivals.length === 0;
  // Amounts may be split into a debit and a credit column, of which one is empty in this file.
  const hasEmptyNeighbour = [-1, 1].some((step) => fields[first.field + step]?.cells.isEmpty);
  const isOutdone = ({ against, likeness }: Candidate): boolean => against !== undefined && likeness === 0;
  return !hasEmptyNeighbour && rivals.every(isOutdone) && (rivals.length === 0 || cells.asNumbers().hasFractions);
}

/** `taken` are the fields that other columns are known to read. */
export function matchColumns(
  wanted: readonly Wanted[],
  fields: readonly Field[],
  taken: ReadonlySet<number>,
  head: readonly Cells[],
): Map<string, Ranking> {
  const rankings = new Map<string, Ranking>();
  const free = [...fields.keys()].filter((field) => !taken.has(field));
  const fieldsFor = fieldFinder(fields, free, wanted.length);
  const byScore = (left: Candidate, right: Candidate): number => right.score - left.score;
  const used = new Set<number>();
  /** Assigns each field that only one column is sure of. If several claim it, only those with exactly its name get it. */
  const settle = (sure: readonly Candidate[]): void => {
    for (const claims of groupBy(sure, ({ field }) => String(field))) {
      const exact = claims.filter(({ likeness }) => likeness === LIKENESS.same);
      for (const claim of exact.length > 0 || claims.length > 1 ? exact : claims) {
        rankings.set(claim.key, { candidates: [claim], verdict: "sure" });
        used.add(claim.field);
      }
    }
  };
  const open = (): Wanted[] => wanted.filter(({ plan }) => !rankings.has(plan.key));
  const ownKeys = new Set(wanted.flatMap(({ names }) => names.map(({ key }) => key)));

  settle(
    wanted.flatMap((one) => {
      const isOwn = (field: number): boolean => one.names.some(({ key }) => key === fields[field].name.key);
      const others = fieldsFor(one).filter((field) => isOwn(field) || !ownKeys.has(fields[field].name.key));
      const named = others.filter((field) => one.likenessOf(fields[field]).score > 0);
      const compared = named.some((field) => fields[field].cells.isEmpty) ? others : named;
      const [first, ...rest] = compared
        .map((field) => one.candidate(field, fields))
        .sort((left, right) => right.likeness - left.likeness);
      return first && isSureByName(one, first, rest, fields) ? [first] : [];
    }),
  );

  if (open().some(({ plan }) => isAmount(plan)))
    findBalances(
      fields.map(({ cells }) => cells),
      head,
    );
  const unused = ({ field }: Candidate): boolean => !used.has(field);
  const all = new Map(
    open().map((one) => {
      const candidates = fieldsFor(one).flatMap((field) => (used.has(field) ? [] : [one.candidate(field, fields)]));
      return [one, candidates.sort(byScore)];
    }),
  );
  settle(Array.from(all.values()).flatMap((candidates) => (isSureByMembers(candidates) ? [candidates[0]] : [])));

  const claims = new Map(
    groupBy([...all.values()].flat(), ({ field }) => String(field)).map((group) => [group[0].field, group]),
  );
  const bestFirst = open().sort((left, right) => (all.get(right)?.[0]?.score ?? 0) - (all.get(left)?.[0]?.score ?? 0));
  const suggested = new Set<number>();
  for (const one of bestFirst) {
    const { key } = one.plan;
    const own = (all.get(one) ?? []).filter(unused);
    const candidates = own.filter(({ field }) => !suggested.has(field));
    const [first, second] = candidates;
    const isRival = (other: Candidate): boolean =>
      other.key !== key &&
      (rankings.get(other.key)?.verdict ?? "open") === "open" &&
      first.score - other.score < MIN_LEAD;
    const isLikely =
      first !== undefined &&
      !first.against &&
      first.score - (second?.score ?? 0) >= MIN_LEAD &&
      !claims
        .get(first.field)
        ?.some(
          (other) =>
            isRival(other) && !other.against && (other.likeness > 0 || first.likeness === 0) && other.score > 0.1,
        ) &&
      (first.likeness > 0 || standsOutByCells(one, candidates, fields));
    if (isLikely) suggested.add(first.field);
    const ranked = [...candidates, ...own.filter((other) => !candidates.includes(other))];
    rankings.set(key, { candidates: ranked.slice(0, MAX_CANDIDATES), verdict: isLikely ? "suggested" : "open" });
  }
  return rankings;
}
