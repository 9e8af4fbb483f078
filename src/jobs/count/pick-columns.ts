// Picks the columns that a count reads: as the schema declares them, or else as the verdict of `infer` has them.

import { CsvError } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import type { Notice } from "../../base/notice.js";
import { wordNotices } from "../../base/notice.js";
import { show, showList } from "../../base/text.js";
import type { CellType } from "../../column/cell-type.js";
import { COLUMN_TYPES } from "../../column/column-types.js";
import { aboutColumn, type JudgedColumn } from "../../infer/verdict.js";
import { expandSpec, readsNoCell } from "../../schema/column-plan.js";
import { loadSchema, type SchemaColumn } from "../../schema/load-schema.js";
import type { ColumnSpec, ReadOptions } from "../../schema/types.js";
import { closingOnError, nameOf, type Source } from "../../source/source.js";
import { askJudge, declaresCells, type Judged } from "./ask-judge.js";
import { asTexts, type Labeller, labellerFor } from "./labels.js";
import type { Tallied } from "./tallied.js";
import { talliedBy } from "./tallied.js";

const hasSum = ({ type }: SchemaColumn): boolean => COLUMN_TYPES[type as CellType]?.addend !== undefined;

export interface Picked {
  /** Ready to be read from the start. */
  readonly source: Source;
  /** Their `columns` are just those picked, under the names asked for. */
  readonly options: ReadOptions;
  readonly counted: readonly string[];
  readonly summed: readonly string[];
  /** For the counted columns that the schema lacks. */
  readonly labellers: ReadonlyMap<string, Labeller>;
  /**
   * Notices from `infer`: on rows that are not data (`decisions`), rows that may be totals (`doubts`) and the picked columns
   * (`notes`).
   */
  readonly decisions: readonly Notice[];
  readonly doubts: readonly Notice[];
  readonly notes: readonly Notice[];
  /** The counts made during inference, if they make a second read unnecessary. */
  readonly tallied?: Tallied | undefined;
}

/** Each text is a name, or several separated by commas. `counted` defaults to the declared columns, or else to the inferred enums. */
export interface Wanted {
  readonly counted?: readonly string[] | undefined;
  readonly summed?: readonly string[] | undefined;
}

function finderAmong<Item>(
  entries: readonly (readonly [key: string, item: Item])[],
): (name: string) => Item | undefined {
  const exact = new Map(entries);
  const loose = new Map(entries.map(([key, item]) => [foldText(key, "loose"), item] as const).reverse());
  return (name) => exact.get(name) ?? loose.get(foldText(name, "loose"));
}

/** Where a column's own name has a comma, the longest name wins. */
function splitNames(texts: readonly string[], isColumn: (name: string) => unknown): string[] {
  return texts.flatMap((text) => {
    const [parts, names] = [text.split(","), [] as string[]];
    while (parts.length > 0) {
      let count = parts.length;
      while (count > 1 && !isColumn(parts.slice(0, count).join())) count--;
      names.push(parts.splice(0, count).join());
    }
    return names;
  });
}

/** The spec with which to sum an inferred column. A cell that does not fit it is left for the read to report, with its line. */
function asNumbers({ key, column, nearest }: JudgedColumn, file: string | undefined): SchemaColumn {
  if (nearest?.doubt && hasSum(nearest.column)) {
    const problem = `The column ${show(key)} is not summed: ${nearest.doubt}.`;
    const hint = `To sum it, declare it in a schema, such as ${JSON.stringify({ columns: { [key]: nearest.column } })}.`;
    throw new CsvError("invalid_value", `${problem} ${hint}`, { problem, hint, file, column: key });
  }
  const numbers = [column, nearest?.column].find((spec) => spec && hasSum(spec));
  return { ...(numbers ?? { type: "float" }), nullable: true };
}

function declaredSpecs({ columns = {} }: ReadOptions): [string, ColumnSpec][] {
  return Object.entries(columns).map(([key, spec]) => {
    const given = expandSpec(spec);
    return [
      key,
      (readsNoCell(spec) ? given : { ...given, from: given.from === undefined ? key : given.from }) as ColumnSpec,
    ];
  });
}

/** Exports often spread one list over several columns of one name, and a count of one of them is then only a part. */
function noteOnNamesakes(picked: JudgedColumn, all: readonly JudgedColumn[]): Notice[] {
  const nameOfColumn = ({ key, locator }: JudgedColumn): unknown => locator.from ?? key;
  const name = picked.locator.occurrence && nameOfColumn(picked);
  const others = all.filter((other) => other !== picked && name && nameOfColumn(other) === name).map(({ key }) => key);
  const text = `has the same header as ${showList(others)}, whose cells are not counted with it.`;
  return others.length > 0 ? [{ code: "same_header", text, values: others }] : [];
}

function pickFrom(
  { source, options, verdict, isConclusive }: Pick<Judged, "source" | "options"> & Partial<Judged>,
  wanted: Wanted,
): Picked {
  const { columns: judged = [], decisions = [], doubts = [] } = verdict ?? {};
  const findDeclared = finderAmong(declaredSpecs(options));
  const findJudged = finderAmong(judged.map((column) => [column.key, column] as const));
  const namesIn = (texts: readonly string[]): string[] =>
    splitNames(texts, (name) => findDeclared(name) ?? findJudged(name));
  const enums = judged.filter(({ column }) => column.type === "enum").map(({ key }) => key);
  const usual = [...(declaresCells(options) ? [] : enums), ...Object.keys(options.columns ?? {})];
  const [counted, summed] = [wanted.counted ? namesIn(wanted.counted) : usual, namesIn(wanted.summed ?? [])];
  const labellers = new Map<string, Labeller>();
  const notes: Notice[] = [];
  const specs = [...new Set([...counted, ...summed])].map((name): [string, ColumnSpec] => {
    const declared = findDeclared(name);
    if (declared) return [name, declared];
    // An unknown name is passed on, so that the read reports it as missing and lists the columns that exist.
    const found = findJudged(name) ?? { key: name, locator: {}, column: { type: "string" }, notes: [] };
    const isSummed = summed.includes(name);
    if (!isSummed) labellers.set(name, labellerFor(found.column));
    if (found.column.type !== "string" && !(isSummed && found.nearest))
      notes.push(...aboutColumn(found.key, found.notes));
    if (wanted.counted) notes.push(...aboutColumn(found.key, noteOnNamesakes(found, judged)));
    const column = {
      ...(isSummed ? asNumbers(found, nameOf(source)) : asTexts(found.column)),
      from: found.key,
      ...found.locator,
    };
    return [name, loadSchema({ columns: { column } }).columns?.column as ColumnSpec];
  });
  const columns = Object.fromEntries(specs);
  return {
    source,
    options: { ...options, columns, keepOtherColumns: false },
    counted,
    summed,
    labellers,
    decisions,
    doubts,
    notes,
    tallied:
      verdict && isConclusive
        ? talliedBy(
            verdict,
            specs.map(([name]) => [name, findDeclared(name) ? undefined : findJudged(name)]),
          )
        : undefined,
  };
}

export function needsJudge(options: ReadOptions, { counted, summed = [] }: Wanted): boolean {
  const findDeclared = finderAmong(declaredSpecs(options));
  return counted ? !splitNames([...counted, ...summed], findDeclared).every(findDeclared) : !declaresCells(options);
}

export async function pickColumns(
  source: Source,
  options: ReadOptions,
  wanted: Wanted,
  onJudging?: ReadOptions["onProgress"],
): Promise<Picked> {
  if (!needsJudge(options, wanted)) return pickFrom({ source, options }, wanted);
  const judged = await askJudge(source, options, onJudging);
  return closingOnError(judged.source, () => pickFrom(judged, wanted));
}

/** For a report: which rows were skipped as not data, and which were kept although they may be totals. */
export function notesOnRows({ decisions, doubts }: Picked): { notes?: string[] } {
  return decisions.length + doubts.length > 0 ? { notes: wordNotices([...decisions, ...doubts]) } : {};
}
