// One state of the work on a file. Undo goes back to the one before.
import type { Decision, Schema } from "../index.js";
import { fieldSettingsOf } from "./leniency.js";
import type {
  Basis,
  CheckResult,
  ColumnMatch,
  ColumnView,
  Enforced,
  Mapping,
  Preview,
  Reading,
  Survey,
  ValueRow,
} from "./protocol.js";

/** A schema file, with its name. */
export interface Named {
  readonly name: string;
  readonly schema: Schema;
}

/** What applies to every file that is opened. */
export interface Setup {
  readonly target?: Named | undefined;
  /** A schema to work on, or beside a target a mapping that was saved. */
  readonly loaded?: Named | undefined;
}

export interface State {
  readonly file: File;
  readonly basis: Basis;
  /** The name of the target's file, for the command. */
  readonly targetName: string | undefined;
  /** The mapping whose decisions are kept when the file is mapped again. */
  readonly decided: Schema | undefined;
  /** What the user or a loaded file has set. The rest is detected. */
  readonly chosen: Reading;
  /** The file's columns that the user has picked for the schema's. */
  readonly fields: ReadonlyMap<string, number | undefined>;
  /** The columns that the user has changed. */
  readonly edited: readonly string[];
  readonly enforced: Enforced;
  /** The values that the user has decided to leave as they are, or has assigned others to, by `idOf`. */
  readonly settled: ReadonlySet<string>;
  readonly before?: State | undefined;
  preview?: Preview | undefined;
  mapping?: Mapping | undefined;
  survey?: Survey | undefined;
  checkResult?: CheckResult | string | undefined;
}

export function idOf(key: string, text: string): string {
  return JSON.stringify([key, text]);
}

export function hasColumns(schema: Schema | undefined): schema is Schema {
  return Object.keys(schema?.columns ?? {}).length > 0;
}

export function firstState(file: File, { target, loaded }: Setup): State {
  const {
    columns,
    version,
    notes,
    generatedNotes,
    suggestions,
    unknown,
    questions,
    seen,
    unconfirmed,
    $schema,
    ...chosen
  } = loaded?.schema ?? {};
  // A schema of nothing but options leaves the columns to be inferred.
  const decided = hasColumns(loaded?.schema) ? { $schema, version, columns, notes, generatedNotes } : undefined;
  const basis: Basis = target
    ? { kind: "target", schema: target.schema }
    : decided
      ? { kind: "loaded", schema: decided }
      : { kind: "inferred" };
  return {
    file,
    basis,
    targetName: target?.name,
    decided,
    chosen,
    fields: new Map(),
    edited: [],
    enforced: basis.kind === "inferred" ? [] : "all",
    settled: new Set(),
  };
}

export function isLeftOut({ enforced }: State, key: string | null): boolean {
  return enforced === "all" || enforced.includes(key);
}

export function enforcing({ enforced }: State, keys: readonly (string | null)[]): Enforced {
  return enforced === "all" ? enforced : [...enforced, ...keys];
}

export function isMissing({ field, isOptional }: ColumnMatch): boolean {
  return field === undefined && !isOptional;
}

export function missingColumns({ mapping }: State): string[] {
  return mapping?.matches.filter(isMissing).map(({ key }) => key) ?? [];
}

/** Nothing that is written for a target may lack one of its columns. */
export function mayDownload(state: State): boolean {
  return state.survey !== undefined && (state.basis.kind !== "target" || missingColumns(state).length === 0);
}

export function openValues({ settled }: State, { key, values }: ColumnView): ValueRow[] {
  return values.filter(({ text, isOpen }) => isOpen && !settled.has(idOf(key, text)));
}

/** The open values that match no member, or that have a suggestion. */
export function undecidedValues(state: State, column: ColumnView): ValueRow[] {
  return openValues(state, column).filter(({ member, reason }) => member === undefined || reason !== undefined);
}

export function openSuggestions(state: State, columns: readonly ColumnView[]): Decision[] {
  return columns.flatMap((column) =>
    openValues(state, column).flatMap(({ text, count, candidates, reason }) =>
      reason === undefined ? [] : [{ column: column.key, value: text, member: candidates[0], count }],
    ),
  );
}

/** The columns that the user has changed stay so, unless their text now reads differently. A mapping has kept them already. */
export function withEditsKept(fresh: Schema, { basis, chosen, edited, before }: State): Schema {
  if (basis.kind === "target") return fresh;
  const earlier = before?.chosen.encoding === chosen.encoding ? before?.survey?.schema.columns : undefined;
  const columns = Object.entries(fresh.columns ?? {}).map(([key, spec]) => {
    const kept = edited.includes(key) ? earlier?.[key] : undefined;
    if (kept === undefined) return [key, spec];
    const [old, now] = [kept, spec].map((one) => (typeof one === "string" ? { type: one } : one));
    return [key, { ...old, ...fieldSettingsOf(now) }];
  });
  const own = basis.kind === "loaded" && { ...basis.schema, ...chosen };
  return { ...own, ...fresh, columns: Object.fromEntries(columns) };
}
