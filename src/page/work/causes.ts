// Gathers the faults of a file by what causes them, so that one wrong format is one thing to mend.
import { type FaultGroup, type Hint, hintsOf } from "../../jobs/for-page.js";
import type { Cause } from "../protocol.js";

const MAX_VALUES = 200;
const MAX_HINTS = 4;

const hasCure = (hint: Hint): boolean => hint.some((part) => typeof part === "object");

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

function toCause(groups: readonly FaultGroup[]): Cause {
  const [{ fault, lines }] = groups;
  const values = groups.flatMap(({ fault: { value }, count, lines: [line] }) =>
    value === undefined ? [] : [{ text: value, count, line }],
  );
  return {
    column: fault.column ?? null,
    code: fault.code,
    problem: fault.problem,
    count: groups.reduce((total, { count }) => total + count, 0),
    lines,
    hints: commonestHints(groups),
    values: values.slice(0, MAX_VALUES),
    moreValues: Math.max(0, values.length - MAX_VALUES),
  };
}

/** The groups come commonest first, and so do the causes. */
export function causesOf(groups: readonly FaultGroup[]): Cause[] {
  const byCause = new Map<string, FaultGroup[]>();
  for (const group of groups) {
    const { column, code } = group.fault;
    const id = JSON.stringify([column, code, column !== undefined && hintsOf(group.fault).some(hasCure)]);
    if (code !== "unknown_member" && !byCause.get(id)?.push(group)) byCause.set(id, [group]);
  }
  return Array.from(byCause.values(), toCause).sort((left, right) => right.count - left.count);
}
