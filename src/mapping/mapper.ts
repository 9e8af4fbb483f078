// A mapping is an ordinary schema that reads one sender's files as the columns of a target.

import { type Notice, notice } from "../base/notice.js";
import { showList } from "../base/text.js";
import { decimalOf } from "../column/cell-format.js";
import { knowing, overridden } from "../infer/options.js";
import type { Reconciled } from "../infer/reconcile/values.js";
import { lastingNotes, withNotes } from "../infer/stored-notes.js";
import { skippingAlso } from "../infer/structure/detect-structure.js";
import type { Survey } from "../infer/survey.js";
import { numberFormatOf } from "../infer/types/numbers.js";
import { notesOnColumn } from "../infer/verdict.js";
import {
  optionsIn,
  SCHEMA_VERSION,
  type Schema,
  type SchemaColumn,
  type SchemaOptions,
} from "../schema/load-schema.js";
import { columnsOf } from "../schema/schema-columns.js";
import { stillHas } from "../schema/unconfirmed.js";
import { LIKENESS } from "./columns/names.js";
import { ColumnPlacer, type Placement } from "./columns/place-columns.js";
import { ZONES } from "./columns/units.js";
import { withEarlierDecisions } from "./earlier-column.js";
import { formatOf, withFormat, withoutUndefined } from "./formats/format.js";
import { type MappedColumn, mapColumn } from "./map-column.js";
import type { Doubt } from "./questions.js";
import { judgeRows, withoutRows } from "./rows.js";
import type { Target } from "./target.js";

export interface MappingDraft {
  /** With all that is sure or answered, and nothing that is only suggested. */
  readonly schema: Schema;
  /** For each column of the target. */
  readonly placements: readonly Placement[];
  /** The doubts on columns, formats and rows. Those on values are in the schema, as its `unknown`. */
  readonly doubts: readonly Doubt[];
  /** The notices about the columns. */
  readonly notices: readonly Notice[];
}

export interface MapperOptions {
  /** The read options that were given for this source, and that the mapping keeps. */
  readonly given: SchemaOptions;
  /** Whether the file has a header, if the target has shown that. */
  readonly header: boolean | undefined;
  readonly skipsInvalid: boolean;
}

/** Whether a notice reports a change to the mapping. It appears only once, as the next draft starts from the changed mapping. */
export function isChange({ code }: Notice): boolean {
  return code === "null_words" || code === "aliases_dropped";
}

/** Removes the formats that `infer --target` has guessed, and also returns the keys whose `from` it has guessed. */
function withoutGuesses(mapping: Schema): [mapping: Schema, guessed: Set<string>] {
  const [columns, guessed] = [new Map(columnsOf(mapping)), new Set<string>()];
  const guesses = (mapping.unconfirmed ?? []).filter(({ column, settings }) => stillHas(columns.get(column), settings));
  for (const { column: key, settings } of guesses) {
    if ("from" in settings) guessed.add(key);
    else if (!("type" in settings))
      columns.set(
        key,
        Object.fromEntries(
          Object.entries(columns.get(key) as object).filter(([name]) => !(name in settings)),
        ) as SchemaColumn,
      );
  }
  return [{ ...mapping, columns: Object.fromEntries(columns) }, guessed];
}

/** Maps one source onto a target, as often as there are new answers. */
export class Mapper {
  readonly target: Target;
  readonly survey: Survey;
  readonly placer: ColumnPlacer;
  readonly options: MapperOptions;
  #hasDecimalCommas: boolean | undefined;
  /** A cache by column key. Finding the candidates of unknown values is slow, and an answer changes only one column. */
  readonly #reconciled = new Map<string, { readonly basis: string; readonly result: Reconciled }>();

  constructor(target: Target, survey: Survey, options: MapperOptions) {
    this.target = target;
    this.survey = survey;
    this.placer = new ColumnPlacer(target, survey);
    this.options = options;
  }

  /**
   * The read options to store. Skipped rows are always stored, as their examples harm no other file. The dialect is stored only
   * if `isPlaced`, which shows that the file is this sender's.
   */
  #readOptions(earlier: Schema, isPlaced: boolean): SchemaOptions {
    const { given, header } = this.options;
    const { skipRows, skipRowsLike = [], skipFooter, skipFooterLike = [], ...dialect } = this.survey.options;
    const { nullValues, trim } = this.target.schema;
    const { unconfirmed, ...stored } = overridden<Schema>(optionsIn(earlier), given);
    const found = { ...dialect, ...(header !== undefined && { header: header ? given.header : false }) };
    return withoutUndefined({
      // These say what a value is. The target's other options are about its own files.
      nullValues,
      trim,
      ...stored,
      ...(isPlaced && found),
      ...skippingAlso(stored, "skipRows", skipRowsLike, skipRows),
      ...skippingAlso(stored, "skipFooter", skipFooterLike, skipFooter),
      ...knowing(this.survey.warnings, stored),
    }) as SchemaOptions;
  }

  #findDecimalCommas(): boolean {
    this.#hasDecimalCommas ??= this.placer.fields.some(({ cells: { values } }) => {
      const format = values.some(({ text }) => /\d,\d\d?(?!\d)/.test(text)) ? numberFormatOf(values) : undefined;
      return format !== undefined && decimalOf(format) === ",";
    });
    return this.#hasDecimalCommas;
  }

  #remember(key: string, facts: readonly unknown[], reconcile: () => Reconciled): Reconciled {
    const basis = JSON.stringify(facts);
    const last = this.#reconciled.get(key);
    const result = last?.basis === basis ? last.result : reconcile();
    this.#reconciled.set(key, { basis, result });
    return result;
  }

  /** `mapping` is an earlier one, whose answers are kept. */
  map(mapping: Schema = {}): MappingDraft {
    const { target, survey, placer } = this;
    const [earlier, guessed] = withoutGuesses(mapping);
    const before = new Map(columnsOf(earlier));
    const placements = placer.place(earlier, guessed);
    const isPlaced = !earlier.seen?.headers || placements.every(({ status }) => status !== "open");
    const options = this.#readOptions(earlier, isPlaced);
    const rows = judgeRows(survey, options, earlier.seen?.dataRows ?? [], this.options.skipsInvalid);
    const confirmed = new Set(earlier.seen?.confirmed);
    const isOwnForm = placements.every(({ field }, at) =>
      field === undefined
        ? target.columns[at].plan.optional
        : placer.wanted[at].likenessOf(placer.fields[field]).score === LIKENESS.same,
    );
    const mapped = placements.map(({ key, field, profile, locator }, at): MappedColumn & { key: string } => {
      const [wanted, previous] = [target.columns[at], before.get(key)];
      if (field === undefined || !profile) {
        const { column, notes } = withEarlierDecisions(wanted, previous);
        const isSameType = previous?.type === column.type && previous.kind === column.kind;
        return {
          key,
          column: withFormat(
            { ...column, from: locator.from, occurrence: locator.occurrence },
            isSameType ? formatOf(previous) : {},
          ),
          notes,
          doubts: [],
        };
      }
      const { label, name } = placer.fields[field];
      const own = mapColumn(wanted, withoutRows(profile, field, rows.skipped), {
        earlier: previous,
        confirmed,
        defaults: options,
        remember: (column, reconcile) =>
          this.#remember(key, [column, field, locator, options, rows.skipped], reconcile),
        isOwnForm,
        delimiter: survey.delimiter,
        doubtOfFile: survey.columns[field].doubtOfFile,
        hasDecimalCommas: () => this.#findDecimalCommas(),
        units: placer.wanted[at].units,
        header: label,
        zones: Object.values(ZONES).find(([zone]) => name.units.includes(zone)) ?? [],
      });
      return {
        ...own,
        key,
        column: withoutUndefined({ ...own.column, from: locator.from, occurrence: locator.occurrence }),
      };
    });

    const doubts = [...placements.map(({ doubt }) => doubt), ...rows.doubts, ...mapped.flatMap((one) => one.doubts)];
    const questions = doubts.filter(({ isOpen }) => isOpen).map(({ id, text }) => ({ id, text }));
    const suggestions = mapped.flatMap((one) => one.suggestions ?? []);
    const specs = mapped.map(({ key, column }) => [key, Object.keys(column).length === 1 ? column.type : column]);
    const headers = placer.fields.map(({ label }) => label);
    const schema: Schema = {
      ...(mapping.$schema !== undefined && { $schema: mapping.$schema }),
      version: SCHEMA_VERSION,
      ...options,
      columns: { ...target.schema.columns, ...Object.fromEntries(specs) },
      seen: { ...earlier.seen, ...(isPlaced && { headers }) },
      ...(questions.length > 0 && { questions }),
      ...(suggestions.length > 0 && { suggestions }),
      unknown: mapped.flatMap(({ unknown = [] }) => unknown).sort((left, right) => right.count - left.count),
    };
    const used = new Set(placements.map(({ field }) => field));
    const unused = headers.filter((_, field) => !used.has(field));
    const leftOut =
      unused.length > 0 ? [notice("columns_left_out", `The target has no place for ${showList(unused, 20)}.`)] : [];
    return {
      schema: withNotes(schema, lastingNotes(mapping)),
      placements,
      doubts,
      notices: [...leftOut, ...mapped.flatMap(notesOnColumn)],
    };
  }
}
