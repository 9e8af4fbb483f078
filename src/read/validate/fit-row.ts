// Makes a decoded row what the validator expects: each cell of its own branch's type, and empty ones null, absent or "".

import { lazily } from "../../base/lazily.js";
import { type DateKind, isoText } from "../../column/cell-format.js";
import type { Branch, CellRule } from "./branches.js";
import { commonType, rulesFor } from "./branches.js";
import type { CellReader } from "./cell-reader.js";
import { cellReader, Unreadable } from "./cell-reader.js";
import { typeFor } from "./derive-columns.js";

export type Row = Record<string, unknown>;

/** Where the cells of a key come from. */
export interface InputKey {
  readonly key: string;
  /** Whether the user has declared the column, so that it is decoded by that declaration. */
  readonly isDeclared: boolean;
  readonly isText: boolean;
  /** Set only for a column of dates. */
  readonly dateKind: DateKind | undefined;
  /** Its column has no name in the file's header, as after a delimiter at the end of each line. */
  readonly isUnnamed: boolean;
}

/** What one key of a row becomes. */
interface Fit {
  readonly key: string;
  /** The value that an empty cell becomes. Undefined leaves the key out. */
  readonly empty: null | "" | undefined;
  /** The key is required, so it stays even if `empty` is undefined. */
  readonly keepsKey?: boolean;
  /** Whether a quoted `""` stays an empty string, and does not count as an empty cell. */
  readonly keepsEmptyText: boolean;
  readonly read?: CellReader | undefined;
}

/** How to fit a row to the branches that it may still belong to. A tag is a key whose value narrows those branches further. */
interface Fork {
  readonly fits: readonly Fit[];
  readonly tags: readonly { readonly fit: Fit; readonly byValue: ReadonlyMap<unknown, () => Fork> }[];
}

/** With `mayFail`, a cell that cannot be read is a fault of the read. Otherwise the validator gets its text. */
function readerFor(key: string, rules: readonly CellRule[], mayFail: boolean): CellReader | undefined {
  const type = typeFor(rules);
  if (type === undefined || type === "string") return undefined;
  const read = cellReader(key, type);
  const otherTexts = rules.flatMap((rule) => rule.otherTexts);
  const isFault = mayFail && !rules.some(({ catches }) => catches);
  return (text) => {
    const value = otherTexts.includes(text) ? text : read(text);
    return value instanceof Unreadable && !isFault ? text : value;
  };
}

function fitByRules(
  key: string,
  rules: readonly CellRule[],
  mayLack: boolean,
  isText: boolean,
  read?: CellReader,
): Fit {
  const keepsEmptyText = rules.some(({ takesEmptyText }) => takesEmptyText);
  const wantsText = rules.some(({ preprocesses }) => preprocesses) || (!mayLack && (!read || keepsEmptyText));
  const nullable = rules.filter(({ takesNull }) => takesNull);
  if (nullable.length > 0 && nullable.every(({ nullIsUndefined }) => nullIsUndefined))
    return { key, empty: undefined, keepsKey: !mayLack, keepsEmptyText, read };
  const empty = nullable.length > 0 ? null : isText && wantsText ? "" : undefined;
  return { key, empty, keepsEmptyText, read };
}

/** The fit, if any, for a key that no branch names. `keepsAll` means that the user has asked for every column. */
function fitOther({ key, isDeclared, isUnnamed }: InputKey, branches: readonly Branch[], keepsAll: boolean): Fit[] {
  const asItIs = { key, empty: null, keepsEmptyText: true };
  const rules = branches.flatMap(({ others }) => (typeof others === "object" ? others : []));
  const read = isDeclared ? undefined : readerFor(key, rules, rules.length === branches.length);
  if (read) return [fitByRules(key, rules, false, true, read)];
  if (isDeclared || keepsAll || rules.length > 0) return [asItIs];
  if (!branches.some(({ others }) => others === "refused")) return [];
  return [isUnnamed ? { key, empty: undefined, keepsEmptyText: false } : asItIs];
}

/** Groups the branches by the values that they allow for a key. The map is empty unless every branch lists its values. */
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

function cellFor({ key, keepsEmptyText, read }: Fit, row: Row): unknown {
  const cell = row[key];
  if (cell === null || (cell === "" && !keepsEmptyText)) return null;
  return read ? read(cell as string) : cell;
}

/** Gives a function from a decoded row to the validator's input, or to the first of its cells that cannot be read. */
export function rowFitter(
  all: readonly Branch[],
  keys: readonly InputKey[],
  keepsAll: boolean,
): (row: Row) => Row | Unreadable {
  const fitsFor = (input: InputKey, branches: readonly Branch[]): Fit[] => {
    const { key, isDeclared, isText, dateKind } = input;
    const everywhere = rulesFor(key, all).rules;
    if (everywhere.length === 0) return fitOther(input, branches, keepsAll);
    const { rules, mayLack } = rulesFor(key, branches);
    const others = branches.flatMap(({ rules, others }) =>
      rules.has(key) || typeof others !== "object" ? [] : others,
    );
    const isOneType = commonType(everywhere.flatMap(({ type }) => type ?? [])) !== undefined;
    const mayFail = isOneType && rules.length === branches.length;
    if (dateKind && rules.length > 0 && rules.every((rule) => rule.dateKind))
      return [fitByRules(key, rules, mayLack, false, (date) => isoText(Number(date), dateKind))];
    const read = isText && !isDeclared ? readerFor(key, [...rules, ...others], mayFail) : undefined;
    return [fitByRules(key, rules, mayLack, isText, read)];
  };
  const forkOf = (branches: readonly Branch[]): Fork => {
    const fits = keys.flatMap((input) => fitsFor(input, branches));
    const tags = fits.flatMap((fit) => {
      const narrower = [...splitBy(fit.key, branches)].filter(([, { length }]) => length < branches.length);
      const byValue = new Map(narrower.map(([value, some]) => [value, lazily(() => forkOf(some))]));
      const isSure = narrower.length === splitBy(fit.key, branches).size;
      return byValue.size > 0 ? [{ fit, byValue, isSure }] : [];
    });
    // A key whose every value rules some branch out is asked first.
    return { fits, tags: tags.sort((left, right) => Number(right.isSure) - Number(left.isSure)) };
  };
  const narrow = (fork: Fork, row: Row): Fork => {
    for (const { fit, byValue } of fork.tags) {
      const next = byValue.get(cellFor(fit, row));
      if (next) return narrow(next(), row);
    }
    return fork;
  };

  const root = forkOf(all);
  return (row) => {
    const fitted: Row = {};
    for (const fit of narrow(root, row).fits) {
      const value = cellFor(fit, row) ?? fit.empty;
      if (value === undefined && !fit.keepsKey) continue;
      if (fit.read && value instanceof Unreadable) return value;
      if (fit.key === "__proto__") Object.defineProperty(fitted, fit.key, { value, enumerable: true });
      else fitted[fit.key] = value;
    }
    return fitted;
  };
}
