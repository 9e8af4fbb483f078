// A worker's part in `infer`: it counts texts or patterns as the calling thread does, and leaves every decision to that thread.

import type { CellFormat } from "../../column/cell-format.js";
import { CellCounter } from "../../kernel/cell-counter.js";
import { TextSketch } from "../../kernel/text-sketch.js";
import type { Stage } from "../../read/engine/stage.js";

/** How a column is being counted. Undefined for one that was given up. */
export type Method =
  | { readonly number: number; readonly maxKinds: number; readonly probes?: readonly CellFormat[] | undefined }
  | undefined;

/** One column of one window. */
export interface WorkerCounts {
  /** The number of the method. `counter` is a name that no other counter of any worker has. */
  readonly method: number;
  readonly counter: string;
  readonly newExamples: readonly string[];
  /** By the worker's kinds. Undefined if some cell found no room. */
  readonly counts: Uint32Array | undefined;
}

export interface CountedWindow {
  readonly rowCount: number;
  /** A column that was given up has the sketch of its texts. */
  readonly columns: readonly (WorkerCounts | Uint8Array)[];
}

export const profileWorkerStage: Stage<CountedWindow> = {
  decodes: () => false,
  start({ input, meta }) {
    let columns: ({ method: number; name: string; counter: CellCounter } | undefined)[] = [];
    const sketches: TextSketch[] = [];
    const sketchOf = (at: number, rowCount: number): Uint8Array => {
      sketches[at] ??= new TextSketch(input.kernel, meta.fields[at]);
      sketches[at].add(0, rowCount);
      return sketches[at].take();
    };
    return {
      startRange(workerState) {
        columns = (workerState as Method[]).map((method, at) => {
          if (!method || columns[at]?.method === method.number) return method && columns[at];
          const { trim, nullValues } = meta.plans[at];
          const counter = new CellCounter(
            input.kernel,
            meta.fields[at],
            { trim, nullValues },
            method.maxKinds,
            method.probes,
          );
          // No two ranges start at one offset.
          return { method: method.number, name: String(input.offset), counter };
        });
      },
      take: ({ rowCount }) => ({
        rowCount,
        columns: columns.map((column, at) => {
          if (!column) return sketchOf(at, rowCount);
          const { method, name, counter } = column;
          const known = counter.examples.length;
          const isWhole = counter.count(0, rowCount) === rowCount;
          const counts = counter.takeCounts();
          return {
            method,
            counter: name,
            newExamples: counter.examples.slice(known),
            counts: isWhole ? counts : undefined,
          };
        }),
      }),
    };
  },
};
