// What is shown of a column whose schema may be changed.
import type { SchemaColumn } from "../../index.js";
import type { Notice, ValueRow, Values } from "../../jobs/for-page.js";
import type { ColumnView } from "../protocol.js";

const MAX_CHARTED = 200;
const MAX_SPELLINGS = 8;
/** The limit applies separately to open values and to decided ones. */
const MAX_VALUES = 20_000;
/** Notes that are not shown, because the charts show the same better, or because they apply only to `convert`. */
const NOTES_LEFT_OUT: readonly Notice["code"][] = ["merges", "rewrites", "tolerated_cells"];

export function listValues(all: readonly ValueRow[]): Pick<ColumnView, "values" | "moreValues"> {
  const room = [MAX_VALUES, MAX_VALUES];
  const values = all.filter(({ isOpen }) => room[Number(isOpen)]-- > 0);
  return { values, moreValues: all.length - values.length };
}

/** `rows` is the number of rows that were counted, and undefined for a column that was not. */
export function viewColumn(
  [key, spec]: readonly [string, SchemaColumn],
  { members, rows: values }: Values,
  rows: number | undefined,
  examples: readonly string[],
  notices: readonly Notice[],
): ColumnView {
  const filled = [...members, ...values.filter(({ member }) => member === undefined)].reduce(
    (total, { count }) => total + count,
    0,
  );
  return {
    key,
    spec,
    examples: examples.slice(0, 3),
    notes: notices.filter(({ code, column }) => column === key && !NOTES_LEFT_OUT.includes(code)),
    members: spec.type === "enum" ? members.map(({ label }) => label) : [],
    ...listValues(values),
    chart: {
      members: members.slice(0, MAX_CHARTED).map(({ spellings, ...member }) => ({
        ...member,
        spellings: spellings.slice(0, MAX_SPELLINGS),
        moreSpellings: Math.max(0, spellings.length - MAX_SPELLINGS),
      })),
      more: Math.max(0, members.length - MAX_CHARTED),
      nulls: rows !== undefined && !spec.separator ? rows - filled : 0,
    },
  };
}
