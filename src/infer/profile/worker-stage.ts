// A worker's part in `infer`: it counts texts or shapes as the calling thread does, and leaves every decision to that.

import type { CellFormat } from "../../column/cell-format.js";
import { CellCensus } from "../../kernel/cell-counter.js";
import type { Stage } from "../../read/engine/stage.js";

/** How a column is being counted. Undefined for one that was given up. */
export type Method =
  | { readonly number: number; readonly mostKinds: number; readonly probes?: readonly CellFormat[] | undefined }
  | undefined;

/** One column of one window. */
export interface Counted {
  /** The number of the method, and a name that no other census has. */
  readonly method: number;
  readonly census: string;
  readonly newExamples: readonly string[];
  /** By the worker's kinds. Undefined if some cell found no room. */
  readonly counts: Uint32Array | undefined;
}

export interface CountedWindow {
  readonly rowCount: number;
  readonly columns: readonly (Counted | undefined)[];
}

export const censusStage: Stage<CountedWindow> = {
  decodes: () => false,
  start({ input, shape }) {
    let columns: ({ method: number; name: string; census: CellCensus } | undefined)[] = [];
    return {
      startRange(brief) {
        columns = (brief as Method[]).map((method, at) => {
          if (!method || columns[at]?.method === method.number) return method && columns[at];
          const { trim, nullValues } = shape.plans[at];
          const census = new CellCensus(
            input.kernel,
            shape.fields[at],
            { trim, nullValues },
            method.mostKinds,
            method.probes,
          );
          // No two ranges start at one offset.
          return { method: method.number, name: String(input.offset), census };
        });
      },
      take: ({ rowCount }) => ({
        rowCount,
        columns: columns.map((column) => {
          if (!column) return undefined;
          const { method, name, census } = column;
          const known = census.examples.length;
          const isWhole = census.count(0, rowCount) === rowCount;
          const counts = census.takeCounts();
          return {
            method,
            census: name,
            newExamples: census.examples.slice(known),
            counts: isWhole ? counts : undefined,
          };
        }),
      }),
    };
  },
};
