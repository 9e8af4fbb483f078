// Makes a decoded row what the validator expects: its empty cells null, absent or "", as the row's branch has them.
import type { Branch, CellRule } from "./branches.js";

export type Row = Record<string, unknown>;

/** What one key of a row becomes. */
interface Fit {
  readonly key: string;
  /** For an empty cell. Undefined leaves the key out. */
  readonly empty: null | "" | undefined;
  /** A quoted `""` is a value, where that can be one. */
  readonly keepsEmptyText: boolean;
  readonly twin: string | undefined;
}

/** The branches that a row may still be of, and the key that tells them apart further. */
interface Fork {
  readonly fits: readonly Fit[];
  readonly tag?: string;
  readonly byValue?: ReadonlyMap<unknown, Fork>;
}

interface Decoding {
  /** The keys that rows are to have, each with whether it is read as text. */
  readonly keys: readonly (readonly [key: string, isText: boolean])[];
  readonly twins: ReadonlyMap<CellRule, string>;
}

function fitsFor(branches: readonly Branch[], { keys, twins }: Decoding, all: readonly Branch[]): Fit[] {
  return keys.map(([key, isText]) => {
    if (!all.some(({ rules }) => rules.has(key))) return { key, empty: null, keepsEmptyText: true, twin: undefined };
    const rules = branches.flatMap((branch) => branch.rules.get(key) ?? []);
    const mayLack = rules.length < branches.length || rules.some(({ takesAbsence }) => takesAbsence);
    const mayBeText = isText && !rules.every((rule) => twins.has(rule));
    const isOneType = rules.every(({ type }) => type === rules[0].type);
    return {
      key,
      empty: rules.some(({ takesNull }) => takesNull) ? null : !mayLack && mayBeText ? "" : undefined,
      keepsEmptyText: rules.some(({ takesEmptyText }) => takesEmptyText),
      twin: isOneType ? twins.get(rules[0]) : undefined,
    };
  });
}

/** The branches that take each value of a key. It is empty unless all of them list its values. */
function splitBy(key: string, branches: readonly Branch[]): Map<unknown, Branch[]> {
  const byValue = new Map<unknown, Branch[]>();
  for (const branch of branches) {
    const { members, takesNull, takesAbsence } = branch.rules.get(key) ?? {};
    if (!members) return new Map();
    const values = [...members.map(([, value]) => value), ...(takesNull || takesAbsence ? [null] : [])];
    for (const value of new Set(values)) byValue.set(value, [...(byValue.get(value) ?? []), branch]);
  }
  return byValue;
}

/** A tag is a key whose every value rules some branch out. */
function forkOf(branches: readonly Branch[], decoding: Decoding, all: readonly Branch[]): Fork {
  const fits = fitsFor(branches, decoding, all);
  for (const [tag] of branches.length > 1 ? decoding.keys : []) {
    const split = [...splitBy(tag, branches)];
    if (split.length === 0 || split.some(([, { length }]) => length === branches.length)) continue;
    return { fits, tag, byValue: new Map(split.map(([value, some]) => [value, forkOf(some, decoding, all)])) };
  }
  return { fits };
}

/** Gives a function from a decoded row to the validator's input. */
export function rowFitter(branches: readonly Branch[], decoding: Decoding): (row: Row) => Row {
  const root = forkOf(branches, decoding, branches);
  return (row) => {
    let { fits } = root;
    for (let fork: Fork | undefined = root; fork; fork = fork.byValue?.get(row[fork.tag as string])) ({ fits } = fork);
    const fitted: Row = {};
    for (const { key, empty, keepsEmptyText, twin } of fits) {
      const cell = row[key];
      const isEmpty = cell === null || (cell === "" && !keepsEmptyText);
      const value = isEmpty ? empty : twin === undefined ? cell : (row[twin] ?? cell);
      if (value === undefined) continue;
      if (key === "__proto__") Object.defineProperty(fitted, key, { value, enumerable: true });
      else fitted[key] = value;
    }
    return fitted;
  };
}
