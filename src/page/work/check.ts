import { type CsvError, check, type Dialect, type Problem, parse, readTable, type Schema } from "../../index.js";
import type { Finding, Findings } from "../protocol.js";
import { type Hooks, optionsOf } from "./preview.js";

const MOST_PROBLEMS = 100;
const MOST_EXAMPLES = 20_000;
/** The cells shown on either side of the bad one. */
const REACH = 8;

function rowOf(
  raw: string,
  { column, value }: Problem,
  headers: readonly string[],
  { encoding, ...dialect }: Dialect,
): Finding["row"] {
  const [cells] = parse(raw, {
    ...dialect,
    escape: dialect.escape ?? undefined,
    header: false,
    skipLines: 0,
    onInvalid: "skip",
  });
  if (!cells) return { headers: ["The line"], cells: [raw], blamed: 0 };
  const named = headers.indexOf(column ?? "");
  const blamed = named >= 0 || !value ? named : cells.findIndex((cell) => cell.includes(value));
  const [start, end] = [Math.max(0, blamed - REACH), Math.max(blamed, REACH) + REACH + 1];
  const names = Array.from({ length: Math.max(cells.length, headers.length) }, (_, at) => headers[at] ?? `(${at + 1})`);
  return { headers: names.slice(start, end), cells: cells.slice(start, end), blamed: blamed - start };
}

export async function findProblems(hooks: Hooks, file: File, schema: Schema): Promise<Findings> {
  const options = optionsOf(schema, hooks);
  const examples = new Map<number | undefined, string | undefined>();
  const seen = new Set<string>();
  const onSkip = (errors: readonly CsvError[]): void => {
    for (const { problem, line, raw } of seen.size < MOST_EXAMPLES ? errors : [])
      if (!seen.has(problem) && seen.add(problem)) examples.set(line, raw);
  };
  const { badRows, problems, unlisted } = await check(file, { ...options, onSkip });
  const { headers, dialect } = await readTable(file, { ...options, limit: 0 });
  const shown = problems.slice(0, MOST_PROBLEMS).map((problem) => {
    const raw = examples.get(problem.lines[0]);
    return { ...problem, row: raw === undefined ? undefined : rowOf(raw, problem, headers, dialect) };
  });
  return {
    badRows,
    problems: shown,
    unlisted: problems.slice(MOST_PROBLEMS).reduce((total, { count }) => total + count, unlisted),
  };
}
