import { type ColumnData, nullOrdinalOf, type OrdinalArray, type ValueArrayType } from "../column/column-data.js";
import { addCounts } from "../table/count-ordinals.js";

/** A column of ordinals with each of them once, beside its count. Those from `labelCount` on are nulls. */
export function weigh(data: ColumnData, labelCount: number): ColumnData {
  const ordinals = data.items ?? (data.values as OrdinalArray);
  if (labelCount >= ordinals.length) return data;
  const counts = new Float64Array(labelCount);
  addCounts(ordinals, counts, labelCount);
  const kept: number[] = [];
  const weights: number[] = [];
  let nulls = ordinals.length;
  for (let ordinal = 0; ordinal < labelCount; ordinal++) {
    if (counts[ordinal] === 0) continue;
    kept.push(ordinal);
    weights.push(counts[ordinal]);
    nulls -= counts[ordinal];
  }
  if (nulls > 0) {
    kept.push(nullOrdinalOf(ordinals));
    weights.push(nulls);
  }
  const distinct = new (ordinals.constructor as ValueArrayType<OrdinalArray>)(kept.length);
  distinct.set(kept);
  return { ...data, [data.items ? "items" : "values"]: distinct, weights };
}
