// Checks every row, and says beforehand what the output will hold.
import {
  type CheckReport,
  type CsvError,
  check,
  type Dialect,
  type Problem,
  type ReadOptions,
  readRows,
  readTable,
  type Schema,
  type StandardSchema,
} from "../../index.js";
import {
  columnsOf,
  convert,
  describeGroups,
  type FaultGroup,
  FaultGroups,
  fieldsOf,
  findFaults,
  mergeSpellings,
  toFault,
  toProblem,
} from "../../jobs/for-page.js";
import type { Cause, Findings, Hooks, Leniency, Outlet, Recipe } from "../protocol.js";
import { causesOf } from "./causes.js";
import { cellsOf } from "./mend.js";
import { NO_OUTPUT, optionsFor, writeTo } from "./output.js";
import { widthOf } from "./preview.js";

const MAX_CAUSES = 100;
/** Relaxing the schema takes several rounds, because the rows that it lets in may have further bad cells. */
const MAX_ROUNDS = 3;
const MAX_EXAMPLES = 20_000;
/** How many cells with the same text are listed for mending one by one. More are listed once these are mended. */
const MAX_LINES = 50;
/** The cells shown on either side of the bad one. */
const REACH = 8;

type Faults = Pick<Findings, "rows" | "badRows" | "unlisted"> & { readonly groups: readonly FaultGroup[] };

/** The cells around a fault, for display. In a row that is too long, the first extra field is marked as the bad one. */
function rowOf(
  raw: string,
  field: number | undefined,
  headers: readonly string[],
  width: number,
  dialect: Dialect,
): Cause["row"] {
  const cells = cellsOf(raw, dialect);
  if (cells.length === 0) return { headers: ["The line"], cells: [raw], blamed: 0 };
  const blamed = field ?? (cells.length > width ? width : -1);
  const [start, end] = [Math.max(0, blamed - REACH), Math.max(blamed, REACH) + REACH + 1];
  const names = Array.from({ length: Math.max(cells.length, headers.length) }, (_, at) => headers[at] ?? `(${at + 1})`);
  return { headers: names.slice(start, end), cells: cells.slice(start, end), blamed: blamed - start };
}

/** Extends the leniency so that rows with these problems are kept, except where the user has chosen to leave them out. */
function giveWay(
  known: Leniency,
  problems: readonly Problem[],
  schema: Schema,
  enforced: readonly (string | null)[],
): Leniency {
  const open = problems.filter(({ column }) => !enforced.includes(column));
  const [texts, nullable, members] = [[...known.texts], [...known.nullable], new Map(known.members)];
  for (const [key, column] of columnsOf(schema)) {
    const own = open.filter((problem) => problem.column === key && problem.value !== null);
    const unknown = own.filter(({ code }) => code === "unknown_member");
    const isOnlyEmpty = own.every(({ code }) => code === "missing_value");
    if (own.length === 0) continue;
    if (column.type !== "enum" && !isOnlyEmpty) texts.push(key);
    else if (unknown.length < own.length) nullable.push(key);
    const labels = mergeSpellings(
      unknown.map(({ value, count }) => [value as string, count]),
      column.match,
    ).map(({ label }) => label);
    if (labels.length > 0) members.set(key, [...(members.get(key) ?? []), ...labels]);
  }
  const keepsRaggedRows = known.keepsRaggedRows || open.some(({ code }) => code === "field_count");
  return { texts, nullable, members: [...members], keepsRaggedRows };
}

/** Works out how to relax an inferred schema, so that no row is left out because of a type that was only guessed. */
async function findLeniency(
  hooks: Hooks,
  recipe: Recipe,
  { groups, badRows }: Faults,
): Promise<Pick<Findings, "leniency" | "rowsLeftOut">> {
  const { file, schema, enforced } = recipe;
  let leniency: Leniency = { texts: [], nullable: [], members: [], keepsRaggedRows: false };
  let report: Pick<CheckReport, "problems" | "badRows"> = { problems: groups.map(toProblem), badRows };
  for (let round = 0; enforced !== "all" && round < MAX_ROUNDS; round++) {
    const next = giveWay(leniency, report.problems, schema, enforced);
    if (JSON.stringify(next) === JSON.stringify(leniency)) break;
    leniency = next;
    report = await check(file, optionsFor(recipe, hooks, leniency));
  }
  return { leniency, rowsLeftOut: report.badRows };
}

/** As `findFaults`, with the faults that only the validator finds. */
async function validateRows(file: File, options: ReadOptions, validate: StandardSchema): Promise<Faults> {
  const list = new FaultGroups();
  let [goodRows, badRows] = [0, 0];
  const onSkip: ReadOptions["onSkip"] = (errors, row) => {
    badRows++;
    // A cell that breaks several rules is still one cell.
    for (const error of new Map(errors.toReversed().map((one) => [one.column, one])).values())
      list.addFault(toFault(error));
    options.onSkip?.(errors, row);
  };
  for await (const _ of readRows(file, { ...options, validate, onSkip })) goodRows++;
  return { rows: goodRows + badRows, badRows, ...describeGroups(list) };
}

/** Makes the output and discards it, to count the cells that would be changed. */
async function rehearse(
  recipe: Recipe,
  options: ReadOptions,
  { writesCsv }: Outlet,
): Promise<Pick<Findings, "fallbacks" | "guarded">> {
  // A column with `from: null` uses its fallback as a constant, which does not count as replacing cells.
  const keys = columnsOf(recipe.schema).flatMap(([key, { from, fallback }]) =>
    from !== null && fallback !== undefined ? [key] : [],
  );
  const told = (cellsOf: (key: string) => number | undefined): Findings["fallbacks"] =>
    keys.map((key) => [key, cellsOf(key) ?? 0] as const).filter(([, cells]) => cells > 0);
  if (writesCsv) {
    const { columns, guarded } = await writeTo(Boolean, recipe, options, { guards: true, emptiesNulls: false });
    return { fallbacks: told((key) => columns[key]?.fallbacks), guarded };
  }
  const converted = keys.length > 0 ? await convert(recipe.file, options, NO_OUTPUT, Boolean) : undefined;
  return { fallbacks: told((key) => converted?.fallbacks.get(key)), guarded: 0 };
}

const idOf = ({ code, column, value, problem }: Pick<CsvError, "code" | "column" | "value" | "problem">): string =>
  JSON.stringify([code, column, value ?? problem]);

export async function findProblems(hooks: Hooks, recipe: Recipe, outlet: Outlet): Promise<Findings> {
  const { file, schema, target } = recipe;
  const options = optionsFor(recipe, hooks);
  const examples = new Map<string, { readonly raw: string | undefined; readonly lines: number[] }>();
  const onSkip = (errors: readonly CsvError[]): void => {
    for (const error of errors) {
      const [id, { raw, line = 0 }] = [idOf(error), error];
      const lines = examples.get(id)?.lines;
      if (!lines && examples.size < MAX_EXAMPLES) examples.set(id, { raw, lines: [line] });
      else if (lines && lines.length < MAX_LINES && lines.at(-1) !== line) lines.push(line);
    }
  };
  const faults = outlet.validator
    ? await validateRows(file, { ...options, onSkip }, outlet.validator)
    : await findFaults(file, { ...options, onSkip });
  const { headers, dialect } = await readTable(file, { ...options, limit: 0 });
  const width = await widthOf(file, options, headers);
  const causes = causesOf(faults.groups, {
    wanted: new Map(columnsOf(target ?? {})),
    enums: new Set(columnsOf(schema).flatMap(([key, { type }]) => (type === "enum" ? [key] : []))),
    fields: fieldsOf(options, headers, width),
    linesOf: ({ fault, lines }) => examples.get(idOf(fault as CsvError))?.lines ?? lines,
  });
  const rawByLine = new Map(Array.from(examples.values(), ({ raw, lines: [line] }) => [line, raw]));
  const shown = causes.slice(0, MAX_CAUSES).map((cause) => {
    const raw = rawByLine.get(cause.lines[0]);
    return { ...cause, row: raw === undefined ? undefined : rowOf(raw, cause.field, headers, width, dialect) };
  });
  const { leniency, rowsLeftOut } = await findLeniency(hooks, recipe, faults);
  return {
    rows: faults.rows,
    badRows: faults.badRows,
    rowsLeftOut,
    causes: shown,
    unlisted: causes.slice(MAX_CAUSES).reduce((total, { count }) => total + count, faults.unlisted),
    leniency,
    ...(rowsLeftOut < faults.rows
      ? await rehearse(recipe, optionsFor(recipe, hooks, leniency), outlet)
      : { fallbacks: [], guarded: 0 }),
  };
}
