import { createReadStream, readFileSync } from "node:fs";
import Papa from "papaparse";
import type { Pass, Workload } from "../types.js";
import { tallier } from "./tally.js";

/** Calls `onRows` with the rows of each chunk, as arrays, without the header. */
export function streamRows(
  { file, delimiter }: Pick<Workload, "file" | "delimiter">,
  onRows: (rows: string[][]) => void,
): Promise<unknown> {
  let isFirst = true;
  return new Promise((complete, error) => {
    const chunk = ({ data }: { data: string[][] }): void => {
      onRows(isFirst ? data.slice(1) : data);
      isFirst = false;
    };
    Papa.parse<string[]>(createReadStream(file, "utf8"), { delimiter, skipEmptyLines: true, chunk, complete, error });
  });
}

export function enums(workload: Pick<Workload, "file" | "delimiter" | "enums" | "header">, { matcher = "map" }): Pass {
  const startTally = tallier(workload, matcher);
  return async (isChecking) => {
    const tally = startTally(isChecking);
    await streamRows(workload, (rows) => rows.forEach(tally.addRow));
    return tally.result();
  };
}

export function small(workload: Workload): Pass {
  const startTally = tallier(workload, "map");
  const text = readFileSync(workload.file, "utf8");
  return () => {
    const tally = startTally(true);
    const { data } = Papa.parse<string[]>(text, { delimiter: workload.delimiter, skipEmptyLines: true });
    for (let row = 1; row < data.length; row++) tally.addRow(data[row]);
    return tally.result();
  };
}
