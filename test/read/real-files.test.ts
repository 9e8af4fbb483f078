import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inferSchema, loadSchema, parse, readTable } from "enumcsv";
import { fromFile } from "enumcsv/node";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { cleaned } from "../support/reading.ts";
import { ROOT } from "../support/scratch.ts";

const VEGA = join(ROOT, "node_modules/vega-datasets/data");
const SPECTRUM = join(ROOT, "node_modules/csv-spectrum");
const csvFilesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".csv"));

test.each(csvFilesIn(VEGA))(
  "vega-datasets' %s reads as Papa Parse reads it, and by its inferred schema, and is cleaned to the same bytes",
  async (name) => {
    const file = fromFile(join(VEGA, name));
    const table = await readTable(file);
    const [header, ...rows] = Papa.parse(readFileSync(join(VEGA, name), "utf8"), { skipEmptyLines: true }).data;
    expect(table.headers).toEqual(header);
    expect(table.warnings).toEqual([]);
    expect(JSON.stringify(Array.from(table, (row) => header.map((key) => row[key])))).toBe(JSON.stringify(rows));
    expect((await readTable(file, loadSchema(await inferSchema(file)))).length).toBe(rows.length);
    expect((await cleaned(file, { escapeFormulas: false })).bytes.equals(readFileSync(join(VEGA, name)))).toBe(true);
  },
);

test.each(csvFilesIn(join(SPECTRUM, "csvs")))("csv-spectrum's %s", (name) => {
  const expected = [JSON.parse(readFileSync(join(SPECTRUM, "json", name.replace(".csv", ".json")), "utf8"))].flat();
  // The package's own answer for this file has another phone number than the file.
  if (name === "location_coordinates.csv") expected[0]["Contact Phone Number"] = "2095257564";
  expect([...parse(readFileSync(join(SPECTRUM, "csvs", name)))]).toEqual(expected);
});
