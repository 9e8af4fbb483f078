import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as topics from "../fixtures/commands.ts";
import { enums } from "../fixtures/enums.ts";
import { faults } from "../fixtures/faults.ts";
import { mapping } from "../fixtures/mapping.ts";
import { numbers } from "../fixtures/numbers.ts";
import { scripts } from "../fixtures/scripts.ts";
import { stored } from "../fixtures/stored.ts";
import { tables } from "../fixtures/tables.ts";
import { targets } from "../fixtures/targets.ts";
import { values } from "../fixtures/values.ts";
import { installBuilt } from "../support/linked.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder, ["zod"]);

/** What a case's `program` sees, beside the exports of the library. */
const PRELUDE = `import * as library from "enumcsv";
import { fromFile } from "enumcsv/node";
import { z } from "zod";
Object.assign(globalThis, library);
const say = (value) => console.log(JSON.stringify(value));
const onWarning = (text) => console.error("warning:", text);
async function sayRows(source, options) {
  const rows = [];
  try {
    for await (const row of readRows(source, options)) rows.push(row);
    say(rows);
  } catch (error) {
    console.log("refused:", error.code, error.message);
  }
}
`;

describe.each(Object.entries({ ...topics, numbers, enums, tables, faults, targets, scripts, stored, mapping, values }))(
  "%s",
  (_, cases) => {
    test.each(cases)(
      "$name",
      ({ input = "", schema = {}, files, program, run, status = 0, out, has = [], lacks = [] }) => {
        const cwd = mkdtempSync(scratch.path("case-"));
        const contents = { "in.csv": input, "s.json": JSON.stringify(schema), ...files };
        if (program) contents["program.mjs"] = PRELUDE + program;
        for (const [name, content] of Object.entries(contents)) writeFileSync(join(cwd, name), content);
        const result = runShell(run ?? '"$NODE" program.mjs', cwd);
        const printed = result.stdout + result.stderr;
        expect(result.status, printed).toBe(status);
        if (out !== undefined) expect(result.stdout).toBe(out);
        for (const text of has) expect(printed).toContain(text);
        for (const text of lacks) expect(printed).not.toContain(text);
      },
    );
  },
);
