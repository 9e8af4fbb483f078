// Makes a workload of the user's file. Its truth comes from Papa Parse.

import { createReadStream, mkdirSync } from "node:fs";
import { basename } from "node:path";
import { inferSchema, readTable } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { DATA } from "./paths.js";
import { enums as countWithPapa, streamRows } from "./readers/papaparse.js";
import { normalise } from "./readers/tally.js";
import type { Workload } from "./types.js";
import { save } from "./workloads.js";

export async function ownWorkload(file: string): Promise<Workload> {
  const { headers, dialect } = await readTable(createReadStream(file), { limit: 1 });
  if (dialect.encoding !== "utf-8" || dialect.skipLines > 0)
    throw new Error("The rivals need a UTF-8 file that starts with its header.");
  const { columns = {} } = await inferSchema(fromFile(file), { limit: 100_000 });
  const names = headers.filter((name) => {
    const spec = columns[name];
    return typeof spec === "object" && spec.type === "enum" && spec.from === undefined;
  });
  if (names.length === 0) throw new Error(`No column of ${file} looks like an enum.`);

  const found = names.map(() => new Map<string, string>());
  const fields = names.map((name) => headers.indexOf(name));
  await streamRows({ file, delimiter: dialect.delimiter }, (rows) => {
    for (const cells of rows)
      for (const [at, field] of fields.entries()) found[at].set(normalise(cells[field]), cells[field]);
  });
  // The rivals do not trim, so a column with padded cells would be no fair race.
  const usable = names
    .map((name, at) => [name, [...found[at].values()]] as const)
    .filter(([, members]) => members.every((member) => member === member.trim()));
  const enums = Object.fromEntries(usable.map(([name, members]) => [name, members.filter(Boolean)]));
  const workload = { name: basename(file), file, delimiter: dialect.delimiter, header: headers, enums, types: {} };
  mkdirSync(DATA, { recursive: true });
  return save({ ...workload, truth: await countWithPapa(workload)(true) }, `${DATA}own.json`);
}
