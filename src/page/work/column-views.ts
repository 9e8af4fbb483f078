// What the page shows of each column.
import type { Schema, SchemaColumn } from "../../index.js";
import { columnsOf, enumOf, type Notice, type ValueRow, type Values, valuesOf } from "../../jobs/for-page.js";
import type { Basis, ColumnView } from "../protocol.js";
import type { SpellingCounts } from "./spelling-counts.js";

const MAX_CHARTED = 200;
const MAX_SPELLINGS = 8;
/** Of the values that are open, and again of those that are decided. */
const MAX_VALUES = 20_000;
/** What the charts show better, and what only `convert` would do. */
const NOTES_LEFT_OUT: readonly Notice["code"][] = ["merges", "rewrites", "tolerated_cells"];

/** Ranking takes time, so a change to one column leaves the values of the others as they were worked out. */
const known = new WeakMap<object, { id: string; values: Values }>();

function valuesIn(
  column: SchemaColumn,
  counts: ReadonlyMap<string, number>,
  nullValues: readonly string[],
  isDeclared: boolean,
): Values {
  const id = JSON.stringify([column, nullValues, isDeclared]);
  const entry = known.get(counts);
  if (entry?.id === id) return entry.values;
  const values = valuesOf(column, counts, nullValues, isDeclared);
  known.set(counts, { id, values });
  return values;
}

/** What a target reads by itself is for nobody to decide. */
function decidable(
  rows: readonly ValueRow[],
  wanted: SchemaColumn | undefined,
  nullValues: readonly string[] = [],
): readonly ValueRow[] {
  if (wanted?.type !== "enum") return rows;
  const [own, ownNulls] = [enumOf(wanted), wanted.nullValues ?? nullValues];
  return rows.filter(({ text }) => own.tryParse(text) === undefined && !ownNulls.includes(text));
}

export function viewColumns(
  schema: Schema,
  basis: Basis,
  { counts, rows }: SpellingCounts,
  examples: ReadonlyMap<string, readonly string[]>,
  notices: readonly Notice[],
): ColumnView[] {
  const target = basis.kind === "target" ? basis.schema : {};
  const wanted = new Map(columnsOf(target));
  return columnsOf(schema).map(([key, spec]) => {
    const nullValues = spec.nullValues ?? schema.nullValues ?? [];
    const { members, rows: all } = valuesIn(spec, counts.get(key) ?? new Map(), nullValues, basis.kind !== "inferred");
    const filled = [...members, ...all.filter(({ member }) => member === undefined)].reduce(
      (total, { count }) => total + count,
      0,
    );
    const values = decidable(all, wanted.get(key), target.nullValues);
    const room = [MAX_VALUES, MAX_VALUES];
    const listed = values.filter(({ isOpen }) => room[Number(isOpen)]-- > 0);
    return {
      key,
      spec,
      examples: examples.get(key)?.slice(0, 3) ?? [],
      notes: notices.filter(({ code, column }) => column === key && !NOTES_LEFT_OUT.includes(code)),
      members:
        spec.type === "enum" ? (basis.kind === "target" ? enumOf(spec).labels : members.map(({ label }) => label)) : [],
      charted: members.slice(0, MAX_CHARTED).map(({ spellings, ...member }) => ({
        ...member,
        spellings: spellings.slice(0, MAX_SPELLINGS),
        moreSpellings: Math.max(0, spellings.length - MAX_SPELLINGS),
      })),
      moreCharted: Math.max(0, members.length - MAX_CHARTED),
      values: listed,
      moreValues: values.length - listed.length,
      nulls: counts.has(key) && !spec.separator ? rows - filled : 0,
    };
  });
}
