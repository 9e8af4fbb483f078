// Gathers the faults of a file by what causes them, so that one wrong format is one thing to mend.
import type { SchemaColumn } from "../../index.js";
import { type Fault, type FaultGroup, type Hint, hintsOf, show } from "../../jobs/for-page.js";
import type { Cause } from "../protocol.js";
import { counted } from "../words.js";

const MAX_VALUES = 200;
const MAX_HINTS = 4;

function commonestHints(groups: readonly FaultGroup[]): Hint[] {
  const found = new Map<string, { hint: Hint; cells: number }>();
  for (const { fault, count } of groups) {
    for (const part of hintsOf(fault).flat()) {
      if (typeof part !== "object") continue;
      const id = JSON.stringify(part);
      found.set(id, { hint: [part], cells: (found.get(id)?.cells ?? 0) + count });
    }
  }
  const ranked = [...found.values()].sort((left, right) => right.cells - left.cells);
  return ranked.slice(0, MAX_HINTS).map(({ hint }) => hint);
}

/** How to describe a value of each type to someone who knows nothing of types and layouts. */
const SORTS: Readonly<Record<SchemaColumn["type"], string>> = {
  enum: "one of the choices",
  category: "a text",
  string: "a text",
  file: "a text",
  line: "a whole number",
  int: "a whole number",
  bigint: "a whole number",
  decimal: "a whole number",
  float: "a number",
  boolean: "yes or no",
  date: "a date",
};

function sortOf({ type, scale = 0 }: SchemaColumn): string {
  return type === "decimal" && scale > 0 ? `a number with at most ${counted(scale, "decimal place")}` : SORTS[type];
}

/** What is known of the file beside its faults. */
export interface FaultContext {
  /** The columns of a target, whose faults are put in plain words. */
  readonly wanted: ReadonlyMap<string, SchemaColumn>;
  /** The keys of the enum columns. Their unknown values are shown in the tables of values, not as causes. */
  readonly enums: ReadonlySet<string>;
  readonly fields: ReadonlyMap<string | null, number | undefined>;
  linesOf(group: FaultGroup): readonly number[];
}

function toCause(groups: readonly FaultGroup[], { wanted, fields, linesOf }: FaultContext): Cause {
  const [{ fault: first, lines }] = groups;
  const column = first.column ?? null;
  const spec = column !== null && first.code === "invalid_value" ? wanted.get(column) : undefined;
  const problemOf = ({ value, problem }: Fault): string =>
    spec && value !== undefined ? `${show(value)} in ${column} cannot be read as ${sortOf(spec)}.` : problem;
  const ofCells = groups.filter(({ fault }) => fault.value !== undefined);
  return {
    column,
    code: first.code,
    problem: problemOf(first),
    count: groups.reduce((total, { count }) => total + count, 0),
    lines,
    hints: commonestHints(groups),
    field: fields.get(column),
    values: ofCells.slice(0, MAX_VALUES).map((group) => ({
      text: group.fault.value as string,
      count: group.count,
      lines: linesOf(group),
      problem: problemOf(group.fault),
    })),
    moreValues: Math.max(0, ofCells.length - MAX_VALUES),
  };
}

/** The groups come commonest first, and so do the causes. */
export function causesOf(groups: readonly FaultGroup[], context: FaultContext): Cause[] {
  const byCause = new Map<string, FaultGroup[]>();
  for (const group of groups) {
    const { column, code, problem } = group.fault;
    // Rows that are too short and rows that are too long have different cures.
    const id = JSON.stringify([column, code, code === "field_count" && problem]);
    const hasTable = code === "unknown_member" && context.enums.has(column as string);
    if (!hasTable && !byCause.get(id)?.push(group)) byCause.set(id, [group]);
  }
  return Array.from(byCause.values(), (own) => toCause(own, context)).sort((left, right) => right.count - left.count);
}
