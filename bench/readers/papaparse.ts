import { createReadStream, readFileSync } from "node:fs";
import Papa from "papaparse";
import type { Pass, Workload } from "../types.js";
import { lengthsOf } from "./shared.js";
import { MATCHERS, tallier } from "./tally.js";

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

export function enums(workload: Pick<Workload, "file" | "delimiter" | "enums" | "header">): Pass {
  const startTally = tallier(workload, "map");
  return async (isChecking) => {
    const tally = startTally(isChecking);
    await streamRows(workload, (rows) => rows.forEach(tally.addRow));
    return tally.result();
  };
}

/** With `hasEnums`, each enum cell is replaced by its member. */
export function small(workload: Workload, { hasEnums = false }): Pass {
  const text = readFileSync(workload.file, "utf8");
  const enums = Object.entries(hasEnums ? workload.enums : {});
  const columns = enums.map(([name, members]) => ({ name, members, match: MATCHERS.map(members) }));
  return (isChecking) => {
    const { data } = Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true });
    for (const row of data) for (const { name, members, match } of columns) row[name] = members[match(row[name])];
    return isChecking && !hasEnums
      ? { rows: data.length, lengths: lengthsOf(data, workload.header) }
      : { rows: data.length };
  };
}
