// The part of the browser benchmark that runs in the page. Papa Parse is a global, loaded by a script tag.

import * as onThisThread from "enumcsv";
import * as inWorker from "enumcsv/browser";
import { tallier, tallyBatches } from "./readers/tally.js";
import type { Truth, Workload } from "./types.js";

declare const Papa: typeof import("papaparse");

type Columns = Pick<Workload, "enums" | "header">;

function withEnumcsv({ readBatches }: typeof inWorker, file: File, { enums }: Columns): Promise<Truth> {
  const columns = Object.fromEntries(
    Object.entries(enums).map(([name, members]) => [name, onThisThread.defineEnum(members)]),
  );
  return tallyBatches(readBatches(file, { columns }), enums, true);
}

function withPapa(file: File, workload: Columns): Promise<Truth> {
  const tally = tallier(workload, "map")(true);
  let isFirst = true;
  const chunk = ({ data }: { data: string[][] }): void => {
    for (let row = isFirst ? 1 : 0; row < data.length; row++) tally.addRow(data[row]);
    isFirst = false;
  };
  return new Promise((resolve, error) => {
    Papa.parse<string[], File>(file, {
      delimiter: ",",
      skipEmptyLines: true,
      chunk,
      error,
      complete: () => resolve(tally.result()),
    });
  });
}

const READERS: Record<string, (file: File, workload: Columns) => Promise<Truth>> = {
  enumcsv: (file, workload) => withEnumcsv(onThisThread, file, workload),
  worker: (file, workload) => withEnumcsv(inWorker, file, workload),
  papaparse: withPapa,
};

/** Times a reader on the file in the page's input. The longest wait of a 4 ms timer bounds the longest task. */
async function measure(reader: string, workload: Columns): Promise<string> {
  let longestWait = 0;
  let lastTick = performance.now();
  const tick = (): void => {
    longestWait = Math.max(longestWait, performance.now() - lastTick);
    lastTick = performance.now();
  };
  const timer = setInterval(tick, 4);
  const start = performance.now();
  const result = await READERS[reader](document.querySelector("input")?.files?.[0] as File, workload);
  const elapsed = performance.now() - start;
  clearInterval(timer);
  tick();
  return JSON.stringify({ result, elapsed, longestWait });
}

Object.assign(globalThis, { measure });
