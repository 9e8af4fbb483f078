// Settles which of the file's columns each column of a target reads: as an earlier mapping says, or else as `matchColumns` finds.
import { CsvError } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import { joinProfiles } from "../../infer/profile/join-profiles.js";
import type { ColumnProfile } from "../../infer/profile/samples.js";
import type { Survey } from "../../infer/survey.js";
import { fieldFinder, type Sought } from "../../read/header/bind-columns.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf } from "../../schema/schema-columns.js";
import { constantOf } from "../constant.js";
import { allowsFallback } from "../earlier-column.js";
import { NO_FORMAT } from "../formats/format.js";
import type { Answer, Choice, Doubt, Effect } from "../questions.js";
import { mayBeAbsent, type Target, type TargetColumn } from "../target.js";
import { ColumnCells } from "./cells.js";
import { type Candidate, type Field, matchColumns, type Ranking, Wanted } from "./match-columns.js";
import { LIKENESS, toName } from "./names.js";

/**
 * A `from` that matches no header. It keeps a column from reading a header of the same name that is not known to be the right
 * one.
 */
export const NO_COLUMN = { pattern: "(?!)" } as const;

export type Locator = Pick<SchemaColumn, "from" | "occurrence">;

/** Where a column of the target is read from. */
export interface Placement {
  readonly key: string;
  /** An index into the survey's columns. Undefined if there is none, or if it is not settled which. */
  readonly field: number | undefined;
  readonly profile: ColumnProfile | undefined;
  readonly locator: Locator;
  readonly status: "sure" | "answered" | "open";
  /** The file lacks the column that the mapping had here. */
  readonly isLost: boolean;
  /** The fields that it may be, the likeliest first. */
  readonly choices: readonly number[];
  readonly doubt: Doubt;
}

/** What an earlier mapping says of a column, for this file. */
interface Recalled {
  readonly earlier: SchemaColumn | undefined;
  /** The fields that it reads, one for each header. */
  readonly own: readonly number[];
  /** A person has said that the file has no such column. */
  readonly isNone?: boolean;
  readonly isLost?: boolean;
}

export const idOfColumn = (key: string): string => `column:${key}`;

const locatorOf = ({ from, occurrence }: Locator): Locator => ({ from, occurrence });
const isSame = (left: unknown, right: unknown): boolean => JSON.stringify(left) === JSON.stringify(right);

export function soughtBy(key: string, { from = key, occurrence }: Locator): Sought {
  const isPattern = from !== null && typeof from === "object" && "pattern" in from;
  return { key, from: isPattern ? new RegExp(from.pattern, from.flags) : from, occurrence };
}

function isFoundByName(ranking: Ranking | undefined): boolean {
  const isNamed = ({ likeness }: Candidate): boolean =>
    likeness >= LIKENESS.sameButUnit ||
    (ranking?.verdict !== "open" && likeness > LIKENESS.none && likeness !== LIKENESS.translated);
  return ranking?.candidates.some(isNamed) ?? false;
}

export class ColumnPlacer {
  readonly fields: readonly Field[];
  readonly wanted: readonly Wanted[];
  readonly #target: Target;
  readonly #survey: Survey;
  /** The rankings without any earlier mapping or answer. They are worked out when first needed. */
  #unaided: Map<string, Ranking> | undefined;

  constructor(target: Target, survey: Survey) {
    this.#target = target;
    this.#survey = survey;
    this.wanted = target.columns.map(({ plan }) => new Wanted(plan));
    const { header } = target.schema;
    // In a file with no header, the target's own names or positions count.
    const given = typeof header === "object" && header.length === survey.columns.length ? header : [];
    const byPosition = new Map(target.columns.map(({ spec, plan }) => [spec.from, plan.key]));
    this.fields = survey.columns.map(({ key, locator, profile }, at) => ({
      label: survey.hasNames ? key : `Column ${at + 1}`,
      name: toName(
        survey.hasNames
          ? String(locator.from)
          : (given[at] ?? byPosition.get(at) ?? byPosition.get(at - survey.columns.length) ?? ""),
      ),
      cells: new ColumnCells(profile),
    }));
  }

  /** The fields that a read would take, one for each header. Undefined if the locator matches several fields in some file. */
  #find(key: string, locator: Locator): number[] | undefined {
    const { from } = locator;
    const found = this.#survey.headers.map(({ find }) => {
      // A name that an earlier file had may have come back beside the new one.
      const all = Array.isArray(from)
        ? from.flatMap((name) => find({ key, from: name, occurrence: locator.occurrence }))
        : find(soughtBy(key, locator));
      return [...new Set(all)];
    });
    return found.some(({ length }) => length > 1) ? undefined : [...new Set(found.flat())];
  }

  /** The locator for a field. The names that earlier files had stay in it as alternatives. */
  #locate({ spec, plan }: TargetColumn, field: number, earlier: SchemaColumn | undefined): Locator {
    const { from, occurrence } = this.#survey.columns[field].locator as { from: string | number; occurrence?: number };
    const isPosition = typeof spec.from === "number" && this.#survey.hasNames;
    if (!earlier && !isPosition && isSame(this.#find(plan.key, spec), [field])) return locatorOf(spec);
    const gone = [earlier?.from ?? []]
      .flat()
      .filter((name) => typeof name === "string" && this.#find(plan.key, { from: name })?.length === 0);
    return {
      from: typeof from === "string" && !occurrence && gone.length > 0 ? [from, ...(gone as string[])] : from,
      occurrence,
    };
  }

  fieldNamed(answer: string | number): number {
    const labels = this.fields.map(({ label }) => label);
    const loosely = labels.flatMap((label, at) =>
      foldText(label, "lenient") === foldText(String(answer), "lenient") ? [at] : [],
    );
    const field =
      typeof answer === "number"
        ? answer
        : labels.includes(answer)
          ? labels.indexOf(answer)
          : loosely.length === 1
            ? loosely[0]
            : -1;
    if (this.fields[field]) return field;
    const suggestion = nearestName(String(answer), labels);
    const advice = didYouMean(suggestion) || ` It has ${showList(labels, 20)}.`;
    throw new CsvError("bad_option", `The file has no column ${show(answer)}.${advice}`, { suggestion });
  }

  #doubt(
    at: number,
    earlier: SchemaColumn | undefined,
    own: readonly number[],
    ranking: Ranking | undefined,
    reason: string,
  ): Omit<Doubt, "isOpen"> {
    const wanted = this.#target.columns[at];
    const { key } = wanted.plan;
    const candidates = ranking?.candidates ?? [];
    const headers = candidates.map(({ field }) => this.fields[field].label);
    const effectOf = (answer: Answer): Effect => {
      if (answer === null && !mayBeAbsent(wanted))
        throw new CsvError(
          "bad_option",
          `The target needs a value in ${show(key)}. Name a column, or give one value for every row.`,
          { column: key },
        );
      if (answer === null || typeof answer === "object") {
        const fallback = answer === null ? wanted.spec.fallback : constantOf(wanted, answer.value);
        return { settings: { ...NO_FORMAT, from: null, occurrence: undefined, fallback }, headers };
      }
      const field = this.fieldNamed(answer);
      // If the answer picks a different field, the format and fallback that were settled before no longer apply.
      const forgotten =
        earlier?.from === null || (own.length > 0 && !own.includes(field)) ? { ...NO_FORMAT, fallback: undefined } : {};
      return { settings: { ...forgotten, ...this.#locate(wanted, field, earlier ?? { type: "string" }) }, headers };
    };
    const choiceOf = ({ field, against }: Candidate): Choice => {
      const { label, cells } = this.fields[field];
      const answer = this.#survey.hasNames ? label : field;
      const shown = cells.isEmpty
        ? `${label} (empty)`
        : `${label}: ${showList(cells.examples)}${against ? ` (${against})` : ""}`;
      return {
        answer,
        label: shown,
        get effect() {
          return effectOf(answer);
        },
      };
    };
    const none = mayBeAbsent(wanted) ? [{ answer: null, label: "none", effect: effectOf(null) }] : [];
    return {
      id: idOfColumn(key),
      kind: "column",
      column: key,
      text: `Which column of the file is ${show(key)}?${reason}`,
      choices: [...candidates.map(choiceOf), ...none],
      suggested: ranking?.verdict === "suggested" && reason === "",
      effectOf,
    };
  }

  /** `known` are the headers of the sender's last file, if the mapping has them. */
  #recall(
    wanted: TargetColumn,
    earlier: SchemaColumn | undefined,
    known: readonly string[] | undefined,
    findKnown: ((sought: Sought) => readonly number[]) | undefined,
  ): Recalled {
    if (!earlier) return { earlier, own: [] };
    const { key, optional } = wanted.plan;
    const { from, type, fallback } = earlier;
    const isUnplaced = isSame(from, NO_COLUMN);
    if (from === null || (isUnplaced && optional && !known)) {
      const isAllowed =
        fallback === undefined ? mayBeAbsent(wanted) : type === wanted.spec.type && allowsFallback(wanted, fallback);
      return { earlier, own: [], isNone: isAllowed };
    }
    if (isUnplaced) return { earlier, own: [] };

    const { hasNames, columns } = this.#survey;
    const found = this.#find(key, earlier) ?? [];
    const isTargets = isSame(from, wanted.spec.from);
    if (typeof from === "number") {
      // A stored index is valid only in a file of the same width. One copied from the target is ignored if the file has a header.
      if (isTargets && hasNames) return { earlier, own: [] };
      const holds = hasNames ? known?.[0] !== "Column 1" : (known?.length ?? columns.length) === columns.length;
      return { earlier, own: holds ? found : [], isLost: !holds || found.length === 0 };
    }
    // A mapping repeats the target's name even if no file had that column, so check that an earlier file did.
    const wasRead = findKnown ? findKnown(soughtBy(key, earlier)).length > 0 : !optional || found.length > 0;
    return isTargets && !wasRead ? { earlier, own: [] } : { earlier, own: found, isLost: found.length === 0 };
  }

  #whyLost(key: string, earlier: Locator): string {
    const { from = key } = earlier;
    const had = typeof from === "number" ? `column ${from + 1} of a file with other columns` : show(from);
    return ` The mapping has ${had}, which ${this.#find(key, earlier) ? "this file lacks" : "could now be several"}.`;
  }

  /** Finds the placement of each column of the target. `guessed` are the keys whose columns `infer --target` took without asking. */
  place(mapping: Schema, guessed: ReadonlySet<string>): Placement[] {
    const { columns: targets } = this.#target;
    const { head, columns } = this.#survey;
    const before = new Map(columnsOf(mapping));
    const { headers: known } = mapping.seen ?? {};
    const knownHeaders = new Set(known);
    const findKnown = known && fieldFinder(known, known.length);
    const states = targets.map((wanted) => this.#recall(wanted, before.get(wanted.plan.key), known, findKnown));
    const isSettled = (at: number): boolean => states[at].own.length > 0 && !guessed.has(targets[at].plan.key);
    const taken = new Set(states.flatMap(({ own }, at) => (isSettled(at) ? own : [])));
    const rank = (some: readonly Wanted[], fields: ReadonlySet<number>): Map<string, Ranking> =>
      matchColumns(some, this.fields, fields, head);
    this.#unaided ??= rank(this.wanted, new Set());
    const unaided = this.#unaided;
    const rankings =
      taken.size === 0
        ? unaided
        : rank(
            this.wanted.filter((_, at) => !isSettled(at)),
            taken,
          );
    // If a required column cannot be found by name, an optional one may also be present under an unrecognised name.
    const isForeign = targets.some(({ plan }) => !plan.optional && !isFoundByName(unaided.get(plan.key)));

    return targets.map((wanted, at): Placement => {
      const { key, optional } = wanted.plan;
      const { earlier, own, isNone, isLost = false } = states[at];
      const found = rankings.get(key);
      const isPlausible = ({ likeness, fit, against }: Candidate): boolean =>
        likeness > LIKENESS.none ||
        (fit.share >= 0.5 && !against && (Boolean(wanted.plan.members) || (isForeign && fit.score > 0.1)));
      const isNew = ({ field }: Candidate): boolean =>
        known !== undefined && !knownHeaders.has(this.fields[field].label);
      const newcomer =
        isNone && found?.candidates.find((one) => isNew(one) && (one.likeness >= LIKENESS.akin || one.fit.isTelling));
      const isAbsent = isNone
        ? !newcomer
        : optional && !isLost && own.length === 0 && !found?.candidates.some(isPlausible);
      const isSure = found?.verdict === "sure" && !isLost && !isNone;
      const fields = isSettled(at) ? own : isSure ? [found.candidates[0].field] : [];
      const [field] = fields;
      const isOpen = field === undefined && !isAbsent;
      const news = newcomer ? ` The mapping has none, but ${show(this.fields[newcomer.field].label)} is new.` : "";
      const reason = isLost ? this.#whyLost(key, earlier ?? {}) : news;
      const locate = (): Locator => {
        if (isNone) return { from: null };
        if (field !== undefined && !isSettled(at)) return this.#locate(wanted, field, undefined);
        if (isLost || own.length > 0) return locatorOf(earlier as SchemaColumn);
        return this.#find(key, wanted.spec)?.length === 0 ? locatorOf(wanted.spec) : { from: NO_COLUMN };
      };
      const guess = own.length > 0 &&
        found && {
          candidates: [
            this.wanted[at].candidate(own[0], this.fields),
            ...found.candidates.filter((one) => one.field !== own[0]),
          ],
          verdict: "suggested" as const,
        };
      const sureAlone = unaided.get(key)?.verdict === "sure" && unaided.get(key)?.candidates[0].field === field;
      const doubt = this.#doubt(at, earlier, own, guess || found, reason);
      return {
        key,
        field,
        profile: field === undefined ? undefined : joinProfiles(fields.map((one) => columns[one].profile)),
        locator: locate(),
        status: isOpen ? "open" : isNone || (isSettled(at) && !sureAlone) ? "answered" : "sure",
        isLost,
        choices:
          (guess || found)?.candidates
            .filter((one) => isPlausible(one) || (!optional && one.fit.share >= 0.5 && !one.against))
            .map((one) => one.field) ?? [],
        doubt: { ...doubt, isOpen },
      };
    });
  }
}
