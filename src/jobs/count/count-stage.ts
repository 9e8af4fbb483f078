import type { CellFormat } from "../../column/cell-format.js";
import type { ColumnData, OrdinalArray } from "../../column/column-data.js";
import { hasMembers } from "../../column/column-types.js";
import { takeColumns } from "../../kernel/column-decoder.js";
import type { Stage } from "../../read/engine/stage.js";
import { addCounts } from "../../table/count-ordinals.js";

/** The members that occur in one column of one window. It costs nothing for those that do not. */
export interface WindowCounts extends Pick<ColumnData, "newLabels" | "fallbackCount"> {
  readonly ordinals: readonly number[];
  readonly counts: readonly number[];
  readonly nulls: number;
}

/** All zeros between calls. */
let scratch = new Float64Array(256);

/** Ordinals from `labelCount` on are nulls. A column with no members has only its fallbacks counted. */
export function countWindow(plan: CellFormat, data: ColumnData, labelCount: number): WindowCounts {
  const { newLabels, fallbackCount } = data;
  const [ordinals, counts]: number[][] = [[], []];
  if (!hasMembers(plan)) return { ordinals, counts, nulls: 0, newLabels, fallbackCount };
  const cells = data.items ?? (data.values as OrdinalArray);
  if (scratch.length < labelCount) scratch = new Float64Array(labelCount * 2);
  addCounts(cells, scratch, labelCount);
  let nulls = cells.length + (data.nulls?.reduce((total, isNull) => total + isNull, 0) ?? 0);
  const areLabelsFewer = labelCount <= cells.length;
  for (let at = 0; at < Math.min(labelCount, cells.length); at++) {
    const ordinal = areLabelsFewer ? at : cells[at];
    if (ordinal >= labelCount || scratch[ordinal] === 0) continue;
    ordinals.push(ordinal);
    counts.push(scratch[ordinal]);
    nulls -= scratch[ordinal];
    scratch[ordinal] = 0;
  }
  return { ordinals, counts, nulls, newLabels, fallbackCount };
}

/** Counts the members of each column while its ordinals are still in the kernel. */
export const countStage: Stage<WindowCounts[]> = {
  inWorker: "count",
  takesSeveralFiles: true,
  decodes: () => true,
  start: ({ input, decoders }) => ({
    take: ({ decoded }) =>
      takeColumns(input.kernel, decoded, true).map((data, at) =>
        countWindow(decoders[at].plan, data, decoders[at].labelCount),
      ),
    adopt(columns, ordinals) {
      if (!ordinals.intern(columns)) return undefined;
      return columns.map((column, at) => {
        if (!column.newLabels) return column;
        const own = column.ordinals.map((ordinal) => ordinals.maps[at][ordinal]);
        return { ...column, ordinals: own, newLabels: decoders[at].keepCategories() };
      });
    },
  }),
};
