// The reference workloads, written to bench/data with the truth about each.

import { closeSync, existsSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { DATA } from "./paths.js";
import type { Recipe } from "./recipes.js";
import { inRandomCase, RECIPES, randomBelow } from "./recipes.js";
import type { PlainType, Truth, Workload } from "./types.js";

export const WORKLOAD_NAMES = ["orders", "quoted", "catalogue", "birdstrikes"];

export type Variant = "random-case" | "stray-quote" | "windows-1252" | "utf-16" | "bad-in-100" | "bad-in-10";

const ENCODINGS: Partial<Record<Variant, BufferEncoding>> = { "windows-1252": "latin1", "utf-16": "utf16le" };

interface Sizing {
  readonly megabytes?: number;
  readonly variant?: Variant;
  /** Resizes the catalogue. */
  readonly members?: number;
}

const SEED = 2949;
const WRITE_BYTES = 2 ** 23;

/** What a cell adds to its column's total: its value, its time, or its length. */
function weigh(cell: string, type: PlainType | undefined): number {
  if (type === "date") return Date.parse(cell);
  return type === "int" || type === "float" ? Number(cell) : cell.length;
}

function writeRows(file: string, recipe: Recipe, bytes: number, variant: Variant | undefined): Truth {
  const { enums, header, types, row, newline = "\n", line = (cells: string[]) => cells.join(",") } = recipe;
  const below = randomBelow(SEED);
  const enumFields = Object.keys(enums).map((name) => header.indexOf(name));
  const counts = Object.values(enums).map((members) => members.map(() => 0));
  const [totals, lengths] = [header.map(() => 0), header.map(() => 0)];
  const descriptor = openSync(file, "w");
  const encoding = (variant && ENCODINGS[variant]) ?? "utf8";
  const badEvery = Number(/^bad-in-(\d+)/.exec(variant ?? "")?.[1] ?? Infinity);
  let pending = (variant === "utf-16" ? "\ufeff" : "") + header.join(",") + newline;
  let rows = 0;
  for (let size = 0; size < bytes; ) {
    const { ordinals, cells, weights } = row(++rows, below);
    if (variant === "random-case") for (const field of enumFields) cells[field] = inRandomCase(cells[field], below);
    if (variant === "stray-quote" && rows % 50 === 0) cells[0] += '" x';
    if (variant === "windows-1252" && rows % 20 === 0) cells[0] += " café";
    if (rows % badEvery === 0) cells[enumFields[below(enumFields.length)]] += "x";
    else
      for (const [column, ticked] of ordinals.entries())
        for (const ordinal of [ticked].flat()) counts[column][ordinal]++;
    for (let field = 0; field < cells.length && !variant; field++) {
      totals[field] += weights?.[field] ?? weigh(cells[field], types[header[field]]);
      lengths[field] += cells[field].length;
    }
    const text = line(cells) + newline;
    size += Buffer.byteLength(text, encoding);
    pending += text;
    if (pending.length < WRITE_BYTES && size < bytes) continue;
    writeFileSync(descriptor, pending, encoding);
    pending = "";
  }
  closeSync(descriptor);
  const byName = <Value>(names: readonly string[], values: Value[]): Record<string, Value> =>
    Object.fromEntries(names.map((name, at) => [name, values[at]]));
  return {
    rows: rows - Math.floor(rows / badEvery),
    counts: byName(Object.keys(enums), counts),
    totals: byName(header, totals),
    lengths: byName(header, lengths),
  };
}

export function save(
  workload: Omit<Workload, "bytes" | "path">,
  path = workload.file.replace(/csv$/, "json"),
): Workload {
  const described = { ...workload, bytes: statSync(workload.file).size, path };
  writeFileSync(described.path, JSON.stringify(described));
  return described;
}

/** Writes a workload unless it is there already. */
export function workload(name: string, { megabytes = 100, variant, members }: Sizing = {}): Workload {
  const stem = DATA + [name, variant, members, `${megabytes}MB`].filter(Boolean).join("-");
  if (existsSync(`${stem}.json`) && existsSync(`${stem}.csv`)) {
    return save({ ...JSON.parse(readFileSync(`${stem}.json`, "utf8")), file: `${stem}.csv` });
  }
  mkdirSync(DATA, { recursive: true });
  const recipe = RECIPES[name](members);
  const truth = writeRows(`${stem}.csv`, recipe, megabytes * 1e6, variant);
  const { enums, header, types } = recipe;
  return save({ name, file: `${stem}.csv`, delimiter: ",", enums, header, types, truth });
}

/** A workload's rows, `times` over. The caller removes the file. */
export function repeated(base: Workload, times: number): Workload {
  const file = base.file.replace(/\.csv$/, `-x${times}.csv`);
  const content = readFileSync(base.file);
  writeFileSync(file, content);
  for (let copy = 1; copy < times; copy++)
    writeFileSync(file, content.subarray(content.indexOf("\n") + 1), { flag: "a" });
  const counts = Object.entries(base.truth.counts ?? {}).map(([name, tally]) => [
    name,
    tally.map((count) => count * times),
  ]);
  return save({ ...base, file, truth: { rows: (base.truth.rows ?? 0) * times, counts: Object.fromEntries(counts) } });
}
