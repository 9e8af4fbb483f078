// What is measured, and against what.

import type { ReadOptions } from "enumcsv";
import { raceConvertWithPapa, raceStart } from "./commands.js";
import type { Entry } from "./race.js";
import { race } from "./race.js";
import { runJobsOnAGigabyte } from "./threads.js";
import type { Results, Workload } from "./types.js";
import { raceJobs, raceRealJobs } from "./whole-jobs.js";
import type { Variant } from "./workloads.js";
import { workload } from "./workloads.js";

const entry = (reader: string, job: string, data: Workload, options?: object): Entry => ({
  reader,
  job,
  workload: data,
  options,
});

/** Enum columns to ordinals, by every reader. The slowest gets a smaller file where there is one. */
export function raceEnums(data: Workload, smaller: Workload = data): Promise<Results> {
  return race(
    {
      enumcsv: entry("enumcsv", "enums", data),
      udsv: entry("udsv", "enums", data),
      duckdb: { ...entry("duckdb", "enums", data), turns: 3 },
      polars: { ...entry("polars", "enums", data), turns: 3 },
      papaparse: { ...entry("papaparse", "enums", data), turns: 3 },
      csvParse: { ...entry("csv-parse", "enums", smaller), turns: 3 },
    },
    9,
  );
}

/** All that is measured on a real file. It need not have an enum column. */
export async function raceRealFile(data: Workload): Promise<Results> {
  const entries = {
    enumcsv: entry("enumcsv", "enums", data),
    udsv: { ...entry("udsv", "enums", data), turns: 3 },
    papaparse: { ...entry("papaparse", "enums", data), turns: 1 },
  };
  const rows = { rows: entry("enumcsv", "typedRows", data), udsvRows: entry("udsv", "typedRows", data) };
  return {
    ...(Object.keys(data.enums).length > 0 && (await race(entries, 5))),
    ...(await race(rows)),
    ...(await raceRealJobs(data)),
  };
}

function duel(job: string, data: Workload, rival: string, more?: Record<string, Entry>, rounds = 7): Promise<Results> {
  return race({ enumcsv: entry("enumcsv", job, data), rival: entry(rival, job, data), ...more }, rounds);
}

/** Each job takes the name of a workload and gives speeds by reader. */
export const JOBS: Record<string, (name: string) => Results | Promise<Results>> = {
  enums: (name) => raceEnums(workload(name), workload(name, { megabytes: 5 })),
  typed: (name) => duel("typed", workload(name), "udsv"),
  objects(name) {
    const data = workload(name, { megabytes: 30 });
    return duel("objects", data, "udsv", { awaited: entry("enumcsv", "objects", data, { isAwaitingRows: true }) });
  },
  typedRows: (name) => duel("typedRows", workload(name, { megabytes: 30 }), "udsv"),
  validated(name) {
    const data = workload(name, { megabytes: 30 });
    return race(
      { enumcsv: entry("enumcsv", "typedRows", data, { validates: true }), rival: entry("zod", "typedRows", data) },
      5,
    );
  },
  small(name) {
    const data = workload(name, { megabytes: 0.001 });
    const [ourEnums, theirEnums] = ["enumcsv", "papaparse"].map((reader) =>
      entry(reader, "small", data, { hasEnums: true }),
    );
    // The set-up of a read runs once a call, and is not warm before some ten thousand.
    return duel("small", data, "papaparse", { ourEnums, theirEnums }, 41);
  },
  jobs: raceJobs,
  largeJobs: runJobsOnAGigabyte,
  papaCsv: (name) => raceConvertWithPapa(workload(name), "csv"),
};

/** Enum columns in the files that are not the best case, beside the clean orders. */
function raceShares(megabytes: number): Promise<Results> {
  const orders = (variant?: Variant): Workload => workload("orders", { megabytes, variant });
  return race(
    {
      rival: entry("enumcsv", "enums", orders()),
      randomCase: entry("enumcsv", "enums", orders("random-case")),
      strayQuote: entry("enumcsv", "enums", orders("stray-quote")),
      manyMembers: entry("enumcsv", "enums", workload("catalogue", { megabytes, members: 100_000 })),
      windows1252: entry("enumcsv", "enums", orders("windows-1252")),
      utf16: entry("enumcsv", "enums", orders("utf-16")),
      skipped: entry("enumcsv", "enums", orders("bad-in-100"), { skips: true }),
      cyrillic: entry("enumcsv", "enums", workload("cyrillic", { megabytes })),
      heard: entry("enumcsv", "enums", orders("bad-in-10"), { skips: true, hearsSkips: true }),
      checked: entry("enumcsv", "checked", orders("bad-in-10")),
    },
    5,
  );
}

/** A typed read of the orders with the options that are often set, beside the same read without. */
function raceOptions(): Promise<Results> {
  const typed = (options?: ReadOptions): Entry => entry("enumcsv", "typed", workload("orders"), options);
  return race(
    {
      rival: typed(),
      lineNumbers: typed({ lineNumbers: true }),
      lineColumn: typed({ columns: { line: "line" } }),
      batchSize: typed({ batchSize: 1000 }),
    },
    21,
  );
}

/** These have files of their own. */
export const SINGLE_JOBS: Record<string, () => Promise<Results>> = {
  survey: () => duel("survey", workload("survey"), "udsv-cells"),
  bank: () => duel("bank", workload("bank"), "udsv-cells"),
  shares: () => raceShares(30),
  options: raceOptions,
  start: () => raceStart(workload("orders", { megabytes: 0.001 })),
};

/** Only enumcsv and uDSV, on smaller files. */
export const QUICK_JOBS: typeof JOBS = {
  enums: (name) =>
    race(
      Object.fromEntries(
        ["enumcsv", "udsv"].map((reader) => [reader, entry(reader, "enums", workload(name, { megabytes: 30 }))]),
      ),
      5,
    ),
  typed: (name) => duel("typed", workload(name, { megabytes: 30 }), "udsv"),
  objects: JOBS.objects,
};
