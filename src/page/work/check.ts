import {
  type CheckReport,
  type CsvError,
  check,
  type Dialect,
  type Problem,
  parse,
  readTable,
  type Schema,
} from "../../index.js";
import { columnsOf, fieldsOf, findFaults, mergeSpellings, toProblem } from "../../jobs/for-page.js";
import { withLeniency } from "../leniency.js";
import type { Cause, CheckResult, Enforced, Leniency } from "../protocol.js";
import { causesOf } from "./causes.js";
import { type Hooks, optionsOf } from "./preview.js";

const MAX_CAUSES = 100;
/** Rows that are let in may bring bad cells that nobody has seen yet. */
const MAX_ROUNDS = 3;
const MAX_EXAMPLES = 20_000;
/** The cells shown on either side of the bad one. */
const REACH = 8;

function rowOf(
  raw: string,
  blamed: number,
  headers: readonly string[],
  { encoding, ...dialect }: Dialect,
): Cause["row"] {
  const [cells] = parse(raw, {
    ...dialect,
    escape: dialect.escape ?? undefined,
    header: false,
    skipLines: 0,
    onInvalid: "skip",
  });
  if (!cells) return { headers: ["The line"], cells: [raw], blamed: 0 };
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
  file: File,
  schema: Schema,
  enforced: Enforced,
  first: Pick<CheckReport, "problems" | "badRows">,
): Promise<Pick<CheckResult, "leniency" | "rowsLeftOut">> {
  let leniency: Leniency = { texts: [], nullable: [], members: [], keepsRaggedRows: false };
  let report = first;
  for (let round = 0; enforced !== "all" && round < MAX_ROUNDS; round++) {
    const next = giveWay(leniency, report.problems, schema, enforced);
    if (JSON.stringify(next) === JSON.stringify(leniency)) break;
    leniency = next;
    report = await check(file, optionsOf(withLeniency(schema, leniency), hooks));
  }
  return { leniency, rowsLeftOut: report.badRows };
}

export async function findProblems(hooks: Hooks, file: File, schema: Schema, enforced: Enforced): Promise<CheckResult> {
  const options = optionsOf(schema, hooks);
  const examples = new Map<number | undefined, string | undefined>();
  const seen = new Set<string>();
  const onSkip = (errors: readonly CsvError[]): void => {
    for (const { problem, line, raw } of seen.size < MAX_EXAMPLES ? errors : [])
      if (!seen.has(problem) && seen.add(problem)) examples.set(line, raw);
  };
  const { groups, ...counts } = await findFaults(file, { ...options, onSkip });
  const report = { ...counts, problems: groups.map(toProblem) };
  const { headers, dialect } = await readTable(file, { ...options, limit: 0 });
  const fields = fieldsOf(options, headers, headers.length || MAX_EXAMPLES);
  const causes = causesOf(groups);
  const shown = causes.slice(0, MAX_CAUSES).map((cause) => {
    const raw = examples.get(cause.lines[0]);
    return {
      ...cause,
      row: raw === undefined ? undefined : rowOf(raw, fields.get(cause.column) ?? -1, headers, dialect),
    };
  });
  return {
    badRows: report.badRows,
    causes: shown,
    unlisted: causes.slice(MAX_CAUSES).reduce((total, { count }) => total + count, report.unlisted),
    ...(await findLeniency(hooks, file, schema, enforced, report)),
  };
}
