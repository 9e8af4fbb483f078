// One state of the work on a file. Undo goes back to the one before.
import type { Schema, Suggestion } from "../index.js";
import type { CheckResult, Enforced, Mapping, Preview, Reading, Survey } from "./protocol.js";

export interface State {
  readonly file: File;
  /** The schema that was loaded or built in. Without one, the columns are inferred. */
  readonly declared: Schema | undefined;
  /** What the user or that schema has set. The rest is detected. */
  readonly chosen: Reading;
  /** The file's columns that the user has picked for the schema's. */
  readonly fields: ReadonlyMap<string, number | undefined>;
  /** The columns that the user has changed. */
  readonly edited: readonly string[];
  readonly enforced: Enforced;
  /** The suggestions that the user has turned down, by `idOf`. */
  readonly kept: ReadonlySet<string>;
  readonly before?: State | undefined;
  preview?: Preview | undefined;
  mapping?: Mapping | undefined;
  survey?: Survey | undefined;
  checkResult?: CheckResult | string | undefined;
}

export function idOf({ column, value }: Pick<Suggestion, "column" | "value">): string {
  return JSON.stringify([column, value]);
}

export function firstState(file: File, declared: Schema | undefined): State {
  const { columns, version, notes, suggestions, $schema, ...chosen } = declared ?? {};
  // A schema of nothing but options leaves the columns to be inferred.
  const hasColumns = Object.keys(columns ?? {}).length > 0;
  return {
    file,
    declared: hasColumns ? { $schema, version, columns, notes } : undefined,
    chosen,
    fields: new Map(),
    edited: [],
    enforced: hasColumns ? "all" : [],
    kept: new Set(),
  };
}

export function isLeftOut({ enforced }: State, key: string | null): boolean {
  return enforced === "all" || enforced.includes(key);
}

export function enforcing({ enforced }: State, keys: readonly (string | null)[]): Enforced {
  return enforced === "all" ? enforced : [...enforced, ...keys];
}

export function openMerges({ survey, kept }: State): Survey["suggestions"] {
  return survey?.suggestions.filter((suggestion) => !kept.has(idOf(suggestion))) ?? [];
}

/** With the suggestions for unknown values. */
export function countUndecided(state: State): number {
  const unknown = state.survey?.columns.flatMap(({ key, unknown: values }) =>
    values.filter(
      ({ label, suggestion }) => suggestion !== undefined && !state.kept.has(idOf({ column: key, value: label })),
    ),
  );
  return openMerges(state).length + (unknown?.length ?? 0);
}

/** The columns that the user has changed stay so, unless their text now reads differently or comes from another column. */
export function withEditsKept(fresh: Schema, { chosen, edited, before }: State): Schema {
  const earlier = before?.chosen.encoding === chosen.encoding ? before?.survey?.schema.columns : undefined;
  const columns = Object.entries(fresh.columns ?? {}).map(([key, spec]) => {
    const kept = edited.includes(key) ? earlier?.[key] : undefined;
    if (kept === undefined) return [key, spec];
    const { from, optional } = typeof spec === "string" ? ({} as Record<string, undefined>) : spec;
    return [key, { ...(typeof kept === "string" ? { type: kept } : kept), from, optional }];
  });
  return { ...fresh, columns: Object.fromEntries(columns) };
}
