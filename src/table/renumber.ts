import { type ColumnRules, mayBeNull } from "../column/cell-format.js";
import { type ColumnData, nullOrdinalOf, type OrdinalArray, ordinalArrayFor } from "../column/column-data.js";

/** Gives a category column that was read elsewhere the ordinals in `map`. It may write over the data. */
export function renumber(
  data: ColumnData,
  plan: ColumnRules,
  map: readonly number[],
  labelCount: number,
  newLabels: readonly string[],
): ColumnData {
  const theirs = data.items ?? (data.values as OrdinalArray);
  const Ordinals = ordinalArrayFor(labelCount, mayBeNull(plan) && !data.items);
  const ours = Ordinals.BYTES_PER_ELEMENT === theirs.BYTES_PER_ELEMENT ? theirs : new Ordinals(theirs.length);
  const nullOrdinal = nullOrdinalOf(ours);
  for (let row = 0; row < theirs.length; row++) ours[row] = theirs[row] < map.length ? map[theirs[row]] : nullOrdinal;
  return { ...data, [data.items ? "items" : "values"]: ours, newLabels };
}
