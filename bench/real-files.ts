// Real files: those of vega-datasets, enlarged, or a folder of the user's. Their truth comes from Papa Parse.

import {
  appendFileSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { inferSchema, readTable } from "enumcsv";
import { fromFile } from "enumcsv/node";
import Papa from "papaparse";
import { DATA, inProject } from "./paths.js";
import { enums as countWithPapa, streamRows } from "./readers/papaparse.js";
import { normalise } from "./readers/tally.js";
import type { Workload } from "./types.js";
import { save } from "./workloads.js";

const VEGA_FILES = ["airports", "bird-migration", "birdstrikes", "species", "weather", "zipcodes"];
const MEGABYTES = 120;

/** A column of words that has more than one value for every ten rows, such as names or addresses. */
function isFreeText(cells: readonly string[]): boolean {
  const texts = [...new Set(cells)];
  return texts.length * 10 > cells.length && texts.filter((text) => /[a-z]{2}/i.test(text)).length * 2 > texts.length;
}

/** Repeats the rows. Free text gets the number of its copy, as a large file has ever new names. */
function enlarged(name: string): string {
  const file = `${DATA}real/${name}.csv`;
  if (existsSync(file)) return file;
  mkdirSync(`${DATA}real`, { recursive: true });
  const text = readFileSync(inProject(`node_modules/vega-datasets/data/${name}.csv`), "utf8");
  const [header, ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data;
  const isFree = header.map((_, at) => isFreeText(rows.map((cells) => cells[at])));
  const lines = (records: string[][]): string => `${Papa.unparse(records, { newline: "\n" })}\n`;
  const body = lines(rows.map((cells) => cells.map((cell, at) => (isFree[at] && cell ? `${cell}\0` : cell))));
  writeFileSync(`${file}.part`, lines([header]));
  for (let copy = 0; copy * body.length < MEGABYTES * 1e6; copy++)
    appendFileSync(`${file}.part`, body.replaceAll("\0", String(copy)));
  renameSync(`${file}.part`, file);
  return file;
}

export function realFiles(folder: string | undefined): string[] {
  if (folder === undefined) return VEGA_FILES.map(enlarged);
  const names = readdirSync(folder).filter((name) => /\.[ct]sv$/i.test(name));
  if (names.length === 0) throw new Error(`${folder} has no .csv or .tsv file`);
  return names.sort().map((name) => join(folder, name));
}

export async function workloadOf(file: string): Promise<Workload> {
  const { headers, dialect } = await readTable(createReadStream(file), { limit: 1, onWarning() {} });
  if (dialect.encoding !== "utf-8" || dialect.skipLines > 0)
    throw new Error(`The rivals need a UTF-8 file that starts with its header, which ${file} is not.`);
  const { columns = {} } = await inferSchema(fromFile(file));
  const names = headers.filter((name) => {
    const spec = columns[name];
    return typeof spec === "object" && spec.type === "enum" && spec.from === undefined;
  });

  const found = names.map(() => new Map<string, string>());
  const fields = names.map((name) => headers.indexOf(name));
  let rows = 0;
  await streamRows({ file, delimiter: dialect.delimiter }, (records) => {
    rows += records.length;
    for (const cells of records)
      for (const [at, field] of fields.entries()) found[at].set(normalise(cells[field]), cells[field]);
  });
  // The rivals do not trim, so a column with padded cells would be no fair race.
  const usable = names
    .map((name, at) => [name, [...found[at].values()]] as const)
    .filter(([, members]) => members.every((member) => member === member.trim()));
  const enums = Object.fromEntries(usable.map(([name, members]) => [name, members.filter(Boolean)]));
  const name = basename(file).replace(/\.[^.]*$/, "");
  const workload = { name, file, delimiter: dialect.delimiter, header: headers, enums, types: {} };
  mkdirSync(DATA, { recursive: true });
  return save(
    { ...workload, truth: usable.length > 0 ? await countWithPapa(workload)(true) : { rows } },
    `${DATA}own.json`,
  );
}
