import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as topics from "./fixtures/commands.ts";
import { enums } from "./fixtures/enums.ts";
import { numbers } from "./fixtures/numbers.ts";
import { tables } from "./fixtures/tables.ts";
import { scratchFolder } from "./support/scratch.ts";
import { runShell } from "./support/shell.ts";

const scratch = scratchFolder();

describe.each(Object.entries({ ...topics, numbers, enums, tables }))("%s", (_, cases) => {
  test.each(cases)("$name", ({ input = "", schema = {}, files, run, status = 0, out, has = [], lacks = [] }) => {
    const cwd = mkdtempSync(scratch.path("case-"));
    for (const [name, content] of Object.entries({ "in.csv": input, "s.json": JSON.stringify(schema), ...files }))
      writeFileSync(join(cwd, name), content);
    const result = runShell(run, cwd);
    const printed = result.stdout + result.stderr;
    expect(result.status, printed).toBe(status);
    if (out !== undefined) expect(result.stdout).toBe(out);
    for (const text of has) expect(printed).toContain(text);
    for (const text of lacks) expect(printed).not.toContain(text);
  });
});
