import { createReadStream } from "node:fs";
import { finished } from "node:stream/promises";
import { parse } from "csv-parse";
import type { Pass, Workload } from "../types.js";
import { tallier } from "./tally.js";

export function enums(workload: Workload): Pass {
  const startTally = tallier(workload, "memoised");
  return async (isChecking) => {
    const tally = startTally(isChecking);
    const parser = parse({ delimiter: workload.delimiter, from: 2, skip_empty_lines: true });
    await finished(createReadStream(workload.file).pipe(parser).on("data", tally.addRow));
    return tally.result();
  };
}
