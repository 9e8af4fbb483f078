import { readFileSync } from "node:fs";
import { check, inferSchema, loadSchema, parse } from "enumcsv";
import { fromFiles } from "enumcsv/node";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
const status = { type: "enum", members: ["Open", "InProgress"] };
const updated = (v, ...cells) => inferSchema(`v\n${cells.join("\n")}\n`, { schema: { columns: { v } } });

describe("a declared enum", () => {
  test("gets new values in its own style, and their sure spellings as aliases", async () => {
    const schema = await updated(status, "on hold", "on hold", "OnHold", "In Progress", "OPEN");
    expect(schema.columns.v).toEqual({
      type: "enum",
      members: ["Open", "InProgress", "OnHold"],
      aliases: { "In Progress": "InProgress", "on hold": "OnHold" },
    });
    expect(schema.notes.join()).toMatch(/1 new value: "OnHold".*new spelling "In Progress"/);
  });

  test("that is matched exactly merges no case unasked", async () => {
    const schema = await updated({ ...status, match: "exact" }, "OPEN", "Open ");
    expect(schema.columns.v).toMatchObject({ members: ["Open", "InProgress", "OPEN"], aliases: { "Open ": "Open" } });
    expect(schema.suggestions).toMatchObject([{ value: "OPEN", member: "Open" }]);
  });

  test("of numbers gets the next one, and no name that an object would put first", async () => {
    const { columns } = await updated({ type: "enum", members: { Low: 1, High: 5 } }, "Mid", "7", "__proto__");
    expect(Object.entries(columns.v.members)).toEqual([
      ["Low", 1],
      ["High", 5],
      ["Mid", 6],
      ["_7", "7"],
      ["__proto__", 7],
    ]);
  });

  test("with a fallback stays as it is, since its other values read already", async () => {
    const v = { ...status, fallback: "Open" };
    expect(await updated(v, "Lost")).toMatchObject({
      columns: { v },
      notes: [expect.stringMatching(/fallback.*"Lost"/)],
    });
  });

  test("of lists gets new items", async () => {
    const { columns } = await updated({ ...status, separator: ";" }, "open;Lost", "Lost; Won");
    expect(columns.v.members).toEqual(["Open", "InProgress", "Lost", "Won"]);
  });

  test("gets no member for a null", async () => {
    expect((await updated({ ...status, nullable: true }, "NULL")).columns.v).toEqual({
      ...status,
      nullable: true,
      nullValues: ["NULL"],
    });
    expect(await updated(status, "NULL")).toMatchObject({
      columns: { v: status },
      notes: [expect.stringContaining("nullable")],
    });
  });

  test("of codes that look like numbers gets every one of many", async () => {
    const codes = Array.from({ length: 5000 }, (_, at) => String(at + 10));
    expect((await updated({ type: "enum", members: ["10"] }, ...codes)).columns.v.members).toEqual(codes);
  });

  test("is found under the name that the schema gives it", async () => {
    const schema = { delimiter: ";", columns: { state: { ...status, from: ["Status", "Zustand"] } } };
    const next = await inferSchema("Zustand\nLost\n", { schema });
    expect(next).toMatchObject({ delimiter: ";", columns: { state: { members: ["Open", "InProgress", "Lost"] } } });
    expect(Object.keys(next.columns)).toEqual(["state"]);
  });
});

test("what no longer fits stays, with a note", async () => {
  const schema = { columns: { n: "int", day: "date", gone: "string", v: status } };
  const next = await inferSchema("n,day,v\n1.5,2031-04-09,Open\n2,soon,\n", { schema });
  expect(next.columns).toEqual(schema.columns);
  expect(next.notes).toEqual([
    expect.stringMatching(/"gone" is not in the file/),
    expect.stringMatching(/"n" stays of the type int.*"1.5"/),
    expect.stringMatching(/"day" stays of the type date.*"soon"/),
    expect.stringMatching(/"v" has no value in 1 row/),
  ]);
});

test("a new column is optional, so that earlier files still read", async () => {
  const next = await inferSchema("v,n\nOpen,7\nOpen,9\n", { schema: { columns: { v: status } } });
  expect(next.columns.n).toEqual({ type: "int", optional: true });
  expect([...parse("v\nOpen\n", loadSchema(next))]).toEqual([{ v: "Open", n: null }]);
});

test("a totals row is no new member, and sets no option", async () => {
  const schema = { columns: { v: status, n: "int" } };
  const next = await inferSchema("v,n\nOpen,11\nOpen,23\nInProgress,35\nOpen,47\nTotal,116\n", { schema });
  expect({ ...next, generatedNotes: undefined }).toEqual({
    ...schema,
    notes: expect.arrayContaining([expect.stringContaining("skipFooter 1")]),
  });
});

test("a person's notes stay, and those of earlier updates do not pile up", async () => {
  let schema = { $schema: "schema.json", columns: { v: status }, notes: ["Ask sales before you add one."] };
  for (const value of ["Lost", "Won", "Won"]) schema = await inferSchema(`v\n${value}\n`, { schema });
  expect(schema).toMatchObject({
    $schema: "schema.json",
    notes: ["Ask sales before you add one.", expect.stringContaining("Nothing was new")],
  });
});

test("the wrong file, or a wrong schema, is an error", async () => {
  await expect(inferSchema("a,b\n1,2\n", { schema: { columns: { v: status } } })).rejects.toMatchObject({
    code: "missing_column",
  });
  await expect(inferSchema("v\n1\n", { schema: { colums: {} } })).rejects.toMatchObject({ suggestion: "columns" });
});

test("several files update a schema together", async () => {
  const paths = [scratch.write("a.csv", "v,n\nLost,1\nLost,5\n"), scratch.write("b.csv", "N;v\n2.5;Won\n7.25;lost\n")];
  const next = await inferSchema(fromFiles(paths), { schema: { columns: { v: status } } });
  expect(next.columns).toMatchObject({ v: { members: ["Open", "InProgress", "Lost", "Won"] }, n: { type: "float" } });
  expect(await check(fromFiles(paths), { ...loadSchema(next), strict: true })).toMatchObject({
    badRows: 0,
    objections: [],
  });
});

describe("the command", () => {
  const rows = { Shipped: 60, Shiped: 4, Pending: 50, Pendng: 3, Returned: 40, Retruned: 2, Refunded: 30, Refundd: 1 };
  const shell = (line) => {
    scratch.write(
      "in.csv",
      `v\n${Object.entries(rows)
        .map(([text, times]) => `${text}\n`.repeat(times))
        .join("")}`,
    );
    return runShell(line, scratch.path(""));
  };
  /** `script` gives the command a terminal, and types the answers into it. */
  const review = (answers) => {
    const typed = `(for try in $(seq 300); do grep -qs "top?" screen && break; sleep 0.1; done; printf '${answers}')`;
    const result = shell(
      `rm -f screen out.json; ${typed} | script -qefc "$NODE $CLI infer in.csv --review -o out.json" screen`,
    );
    return { ...result, read: () => JSON.parse(readFileSync(scratch.path("out.json"), "utf8")) };
  };

  test.runIf(process.platform === "linux")("reviews in a terminal: merge, keep, another member, stop", () => {
    const { stdout, read } = review("what\\rm\\rk\\ro\\rrefnded\\rrefunded\\rs\\r");
    expect(stdout).toContain('"Shiped" (4 rows) may be "Shipped" (typo)');
    expect(stdout).toContain('Did you mean "Refunded"?');
    expect(read()).toMatchObject({
      columns: {
        v: {
          members: ["Shipped", "Pending", "Pendng", "Returned", "Refunded", "Refundd"],
          aliases: { Shiped: "Shipped", Retruned: "Refunded" },
        },
      },
      suggestions: [{ value: "Refundd" }],
    });
  });

  test.runIf(process.platform === "linux")("merges all the rest, and keeps the answers so far after Ctrl-C", () => {
    expect(review("k\\ra\\r").read().columns.v.members).toEqual([
      "Shipped",
      "Shiped",
      "Pending",
      "Returned",
      "Refunded",
    ]);
    const { status: code, read } = review("m\\r\\003");
    expect(code).toBe(130);
    expect(read().columns.v.aliases).toEqual({ Shiped: "Shipped" });
  });

  test.runIf(process.platform === "linux")("saves the answers so far after Ctrl-D at the prompt for a member", () => {
    const { status: code, read } = review("m\\ro\\r\\004");
    expect([code, read().columns.v.aliases]).toEqual([0, { Shiped: "Shipped" }]);
  });

  test("ends at once on Ctrl-C while its thread is busy, and leaves the old schema", async () => {
    // Stands in for the long judging of many values: the signal comes in the middle of work that never yields.
    const busy = scratch.write(
      "busy.cjs",
      `const { stringify } = JSON;
      JSON.stringify = (value, ...rest) => {
        if (value?.notes) {
          process.kill(process.pid, "SIGINT");
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2000);
          require("node:fs").writeSync(1, "went on");
        }
        return stringify(value, ...rest);
      };`,
    );
    const old = scratch.write("old.json", '{"columns":{}}');
    const { stdout } = shell(`"$NODE" -r ${busy} "$CLI" infer in.csv -s old.json -o old.json & wait $! || echo $?`);
    expect([stdout, readFileSync(old, "utf8")]).toEqual(["130\n", '{"columns":{}}']);
  });

  test("with no terminal, --review says what to use", () => {
    expect(shell("enumcsv infer in.csv --review")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("--merge-suggested"),
    });
  });

  test("warns of a replaced schema only if that said something else", () => {
    expect(
      shell("enumcsv infer in.csv -o same.json; enumcsv infer in.csv --merge-suggested -o same.json").stderr,
    ).not.toContain("--schema");
  });

  test("writes no TypeScript over the schema that it comes from", () => {
    for (const line of ["infer in.csv -s s.json --to ts -o s.json", "types s.json -o s.json"])
      expect(shell(`enumcsv infer in.csv -o s.json; enumcsv ${line}`).status).toBe(2);
  });
});

test("a column with a fallback gets at once the suggestions that others make likely", async () => {
  const schema = { columns: { v: { type: "enum", members: ["Texas", "St. Louis"], fallback: null } } };
  const { columns } = await inferSchema(`v\n${"TX\nSt Louis\n".repeat(36)}`, { schema, mergeSuggested: true });
  expect(columns.v.aliases).toEqual({ "St Louis": "St. Louis", TX: "Texas" });
});
