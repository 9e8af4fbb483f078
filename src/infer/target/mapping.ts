// A mapping is an ordinary schema that reads one source as the columns of a target.

import type { Notice } from "../../base/notice.js";
import { notice } from "../../base/notice.js";
import { show, showList } from "../../base/text.js";
import type { Schema, SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf } from "../../schema/schema-columns.js";
import type { ColumnNote, ColumnProfile } from "../profile/samples.js";
import type { Draft } from "../stored-notes.js";
import { toNote, toNoteOfUpdate } from "../stored-notes.js";
import { withSuggestions } from "../suggestions.js";
import { notesOnColumn } from "../verdict.js";
import { mapColumn } from "./map-column.js";
import type { Match } from "./match-columns.js";
import { fieldOf, matchColumns } from "./match-columns.js";
import type { SourceSurvey } from "./survey.js";
import type { Target, TargetColumn } from "./target.js";
import { planOf } from "./target.js";

/** A `from` that finds nothing, for a column that the file has under its name but that is not to be read. */
export const NO_COLUMN = { pattern: "(?!)" } as const;

export interface Mapping extends Draft {
  /** For each column of the target. */
  readonly matches: readonly Match[];
}

/** The fields that a person has picked, by key. Undefined says that the file has none. */
export type ChosenFields = ReadonlyMap<string, number | undefined>;

/** Maps one source onto a target, as often as there are new decisions. */
export class Mapper {
  readonly target: Target;
  readonly survey: SourceSurvey;
  /** The mapping's read options, and its notes that are about no column. */
  readonly #base: Schema;
  readonly #notices: readonly Notice[];
  readonly #isUpdate: boolean;

  constructor(target: Target, survey: SourceSurvey, base: Schema, notices: readonly Notice[], isUpdate: boolean) {
    this.target = target;
    this.survey = survey;
    this.#base = base;
    this.#notices = notices;
    this.#isUpdate = isUpdate;
  }

  /** The field that a column finds by its name. The positions of a target count only in a file that has no names. */
  #fieldOf({ plan }: TargetColumn, place: Pick<SchemaColumn, "from" | "occurrence">): number | undefined {
    const { columns, hasHeader } = this.survey;
    const { header } = this.target.schema;
    const ownNames = typeof header === "object" && header.length === columns.length ? header : [];
    const names = hasHeader ? columns.map(({ place }) => String(place.from)) : ownNames;
    return fieldOf(
      planOf(plan.key, { type: "string", from: place.from, occurrence: place.occurrence }, {}),
      names,
      columns.length,
    );
  }

  #ownField(wanted: TargetColumn): number | undefined {
    const isPosition = typeof wanted.spec.from === "number" && this.survey.hasHeader;
    return (isPosition ? undefined : this.#fieldOf(wanted, wanted.spec)) ?? this.#fieldOf(wanted, {});
  }

  match(decided: Schema = {}, chosen: ChosenFields = new Map()): Match[] {
    const previous = new Map(columnsOf(decided));
    const named = this.target.columns.flatMap((wanted): [string, number | undefined][] => {
      const { key } = wanted.plan;
      const earlier = previous.get(key);
      if (JSON.stringify(earlier?.from) === JSON.stringify(NO_COLUMN) && wanted.plan.optional)
        return [[key, undefined]];
      const isPosition = typeof earlier?.from === "number" && earlier.from === wanted.spec.from;
      const field = (earlier && !isPosition ? this.#fieldOf(wanted, earlier) : undefined) ?? this.#ownField(wanted);
      return field === undefined ? [] : [[key, field]];
    });
    return matchColumns(this.target.columns, this.survey.columns, new Map([...named, ...chosen]));
  }

  /** What a column needs to find its field. A name that an earlier file had stays as a second choice. */
  #placeFor(
    wanted: TargetColumn,
    field: number | undefined,
    previous: SchemaColumn | undefined,
  ): Pick<SchemaColumn, "from" | "occurrence"> {
    const kept = { from: (previous ?? wanted.spec).from, occurrence: (previous ?? wanted.spec).occurrence };
    const isFound =
      (this.survey.hasHeader || typeof kept.from === "number" || field === undefined) &&
      this.#fieldOf(wanted, kept) === field;
    if (isFound) return kept;
    if (field === undefined) return { from: NO_COLUMN, occurrence: undefined };
    const { from, occurrence } = this.survey.columns[field].place;
    const earlier = [previous?.from ?? []].flat().filter((name) => typeof name === "string");
    return {
      from: typeof from === "string" && !occurrence && earlier.length > 0 ? [from, ...earlier] : from,
      occurrence,
    };
  }

  #notesOnMatch(wanted: TargetColumn, { field, isGuess, choices }: Match): ColumnNote[] {
    const nameAt = (at: number): string => this.survey.columns[at].name;
    if (field !== undefined && field === this.#ownField(wanted)) return [];
    if (field !== undefined)
      return [`is read from ${show(nameAt(field))}${isGuess ? ", to judge by the name and the values" : ""}.`];
    const offered = (choices.length > 0 || wanted.plan.optional ? choices : [...this.survey.columns.keys()]).map(
      nameAt,
    );
    const opening = wanted.plan.optional ? "is optional, and was not found in the file." : "was not found in the file.";
    const choice =
      choices.length > 0 ? `It may be ${offered.map(show).join(" or ")}.` : `The file has ${showList(offered, 20)}.`;
    return [
      offered.length > 0
        ? notice("column_unmatched", `${opening} ${choice}`, 'Name the right one in its "from".')
        : opening,
    ];
  }

  /** `decided` is an earlier mapping, whose decisions are kept. */
  map(decided: Schema = {}, chosen?: ChosenFields): Mapping {
    const { target, survey } = this;
    const matches = this.match(decided, chosen);
    const previous = new Map(columnsOf(decided));
    const isOwnForm = target.columns.every(
      (wanted, at) =>
        this.#ownField(wanted) === matches[at].field && (matches[at].field !== undefined || wanted.plan.optional),
    );
    const mapped = target.columns.map((wanted, at) => {
      const { key, field } = matches[at];
      const earlier = previous.get(key);
      const setting = { previous: earlier, defaults: this.#base, delimiter: survey.delimiter, isOwnForm };
      const values = mapColumn(wanted, field === undefined ? NO_CELLS : survey.columns[field].profile, setting);
      const column = withoutUndefined({ ...values.column, ...this.#placeFor(wanted, field, earlier) });
      return { ...values, key, column, notes: [...this.#notesOnMatch(wanted, matches[at]), ...values.notes] };
    });
    const used = new Set(matches.map(({ field }) => field));
    const unused = survey.columns.flatMap(({ name }, field) => (used.has(field) ? [] : [name]));
    const leftOut =
      unused.length > 0 ? [notice("columns_left_out", `The target has no place for ${showList(unused, 20)}.`)] : [];
    const notices = [...this.#notices, ...leftOut, ...mapped.flatMap(notesOnColumn)];
    const word = this.#isUpdate ? toNoteOfUpdate : toNote;
    const specs = mapped.map(({ key, column }) => [key, Object.keys(column).length === 1 ? column.type : column]);
    const schema = withSuggestions(
      {
        ...this.#base,
        columns: { ...target.schema.columns, ...Object.fromEntries(specs) },
      },
      mapped.flatMap(({ suggestions = [] }) => suggestions),
      notices.map(word),
      mapped.flatMap(({ unknown = [] }) => unknown).sort((left, right) => right.count - left.count),
    );
    return { schema, matches, notices: new Map(notices.map((one) => [word(one).text, one])) };
  }
}

const NO_CELLS: ColumnProfile = { samples: [], covers: "texts", blanks: 0 };

function withoutUndefined(column: SchemaColumn): SchemaColumn {
  return Object.fromEntries(
    Object.entries(column).filter(([, value]) => value !== undefined),
  ) as unknown as SchemaColumn;
}
