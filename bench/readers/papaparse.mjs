import { createReadStream, readFileSync } from "node:fs";
import Papa from "papaparse";
import { tallier } from "./tally.mjs";

/** Calls `onRows` with the rows of each chunk, as arrays, without the header. */
export function streamRows({ file, delimiter }, onRows) {
  let isFirst = true;
  return new Promise((complete, error) => {
    const chunk = ({ data }) => {
      onRows(isFirst ? data.slice(1) : data);
      isFirst = false;
    };
    Papa.parse(createReadStream(file, "utf8"), { delimiter, skipEmptyLines: true, chunk, complete, error });
  });
}

export function enums(workload, { matcher = "map" }) {
  const startTally = tallier(workload, matcher);
  return async (isChecking) => {
    const tally = startTally(isChecking);
    await streamRows(workload, (rows) => rows.forEach(tally.addRow));
    return tally.result();
  };
}

export function small(workload) {
  const startTally = tallier(workload, "map");
  const text = readFileSync(workload.file, "utf8");
  return () => {
    const tally = startTally(true);
    const { data } = Papa.parse(text, { delimiter: workload.delimiter, skipEmptyLines: true });
    for (let row = 1; row < data.length; row++) tally.addRow(data[row]);
    return tally.result();
  };
}
