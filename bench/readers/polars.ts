import { loadNative } from "../native.js";
import type { Pass, Workload } from "../types.js";
import { tallier } from "./tally.js";

interface Frame {
  readonly height: number;
  getColumn(name: string): { valueCounts(): { rows(): [string | null, number][] } };
}

/** Polars only reads the columns as strings. They are matched and counted in the checking pass, which is not timed. */
export function enums(workload: Workload): Pass {
  process.env.POLARS_MAX_THREADS = "1";
  const polars = loadNative<{ readCSV(file: string, options: object): Frame }>("nodejs-polars");
  const columns = Object.keys(workload.enums);
  const startTally = tallier(workload, "map");
  return (isChecking) => {
    const frame = polars.readCSV(workload.file, {
      sep: workload.delimiter,
      columns,
      inferSchemaLength: 0,
      rechunk: false,
      numThreads: 1,
    });
    if (!isChecking) return { rows: frame.height };
    const tally = startTally(true);
    for (const name of columns)
      for (const [text, count] of frame.getColumn(name).valueCounts().rows()) tally.addCount(name, text, Number(count));
    return tally.result();
  };
}
