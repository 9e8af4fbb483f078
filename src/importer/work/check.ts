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
/** Rows that are let in may bring bad cells that nobody has seen yet. */
const MAX_ROUNDS = 3;
const MAX_EXAMPLES = 20_000;
/** The cells with one text that can be mended one by one. The next are listed once these are. */
const MAX_LINES = 50;
/** The cells shown on either side of the bad one. */
const REACH = 8;

type Faults = Pick<Findings, "rows" | "badRows" | "unlisted"> & { readonly groups: readonly FaultGroup[] };

/** In a row that is too long, the first field too many is to blame. */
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

/** Lets the rows with these problems stay, but for those that the user has chosen to leave out. */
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

/** A type that was only guessed costs no row. */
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

/** Makes the output and keeps none of it, to count the cells that it changes. */
async function rehearse(
  recipe: Recipe,
  options: ReadOptions,
  { writesCsv }: Outlet,
): Promise<Pick<Findings, "fallbacks" | "guarded">> {
  // One value for every row is no stand-in for a cell.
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
