import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { tableFromIPC } from "@uwdata/flechette";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { findOnPath } from "../../bench/chromium.ts";
import { CLI, scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const run = (args, input) =>
  spawnSync(process.execPath, [CLI, ...args.split(" ")], {
    cwd: scratch.folder,
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
const read = (name) => readFileSync(scratch.path(name), "utf8");
const temporaryFiles = () => readdirSync(scratch.folder).filter((name) => name.endsWith(".tmp"));

const GOOD = 'id,status,note\n1,done,=1+1\n2,PENDING,\n3,Pending,NA\n4,Pending,"a,""b"""\n';
scratch.write("good.csv", GOOD);
scratch.write("bad.csv", 'id,status,note\n1,Dnoe,a\nx,Dnoe,b\n3,done,c\n4\n5,"done,e\n');
scratch.write(
  "schema.json",
  JSON.stringify({
    nullValues: ["NA"],
    columns: { id: "int", status: { type: "enum", members: ["Pending", "Done", "Lost"] } },
  }),
);

describe("count", () => {
  test("prints every member of a schema as JSON", () => {
    expect(JSON.parse(run("count good.csv --schema schema.json --json").stdout)).toEqual({
      rows: 4,
      columns: { status: { counts: { Pending: 3, Done: 1, Lost: 0 }, nulls: 0 } },
    });
  });

  test("finds the enums of gzipped standard input, under their commonest spellings, and counts past its sample", () => {
    const input = gzipSync(`k,v\n1,ELM\n${"2,Elm\n3,\n".repeat(150_000)}4,oak\n`);
    expect(JSON.parse(run("count - --json", input).stdout)).toEqual({
      rows: 300_002,
      columns: { v: { counts: { Elm: 150_001, oak: 1 }, nulls: 150_000 } },
    });
  });

  test("draws aligned bars, with control characters spelled out", () => {
    expect(run("count -", "v\n表\n表\n表\n\x1b[2J\n").stdout).toBe(
      `v (2 members)\n  表         3  75.0%  ${"█".repeat(24)}\n  \\u001b[2J  1  25.0%  ${"█".repeat(8)}\n\n4 rows\n`,
    );
  });

  test("takes the read options as flags", () => {
    const { stdout } = run(
      "count - --json --names a,b -d tab --no-quote --comment # --null-values NA --skip-lines 1 --ragged pad --limit 4",
      'top\n#c\n1\t"x\n2\t"x\n3\tNA\n4\n5\ty\n',
    );
    expect(JSON.parse(stdout)).toEqual({ rows: 4, columns: { b: { counts: { '"x': 2 }, nulls: 2 } } });
  });
});

describe("check", () => {
  test("groups every bad value, two in one row too, and exits 1", () => {
    const { status, stdout } = run("check bad.csv --schema schema.json --json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      rows: 5,
      badRows: 4,
      problems: [
        { column: "status", value: "Dnoe", count: 2, lines: [2, 3], suggestion: "Done" },
        { column: "id", value: "x", count: 1, lines: [3] },
        { code: "field_count", lines: [5] },
        { code: "unclosed_quote", lines: [6] },
      ],
    });
    expect(run("check bad.csv --schema schema.json").stdout).toMatch(
      /2× {2}lines 2, 3 +"Dnoe".*Did you mean "Done"\?[\s\S]*5 faults in 4 of 5 rows/,
    );
  });

  test("passes the schema that infer writes", () => {
    expect(run("infer good.csv -o inferred.json").status).toBe(0);
    expect(run("check good.csv --schema inferred.json")).toMatchObject({ status: 0, stdout: "4 rows, no faults.\n" });
  });
});

describe("convert", () => {
  test("writes canonical CSV, keeps other columns as they are, and reports the guard", () => {
    const { stdout, stderr } = run("convert good.csv --schema schema.json --newline lf");
    expect(stdout).toBe('id,status,note\n1,Done,\'=1+1\n2,Pending,\n3,Pending,NA\n4,Pending,"a,""b"""\n');
    expect(stderr).toContain("1 cell");
    expect(run("convert good.csv --no-escape-formulas --newline lf")).toMatchObject({ stdout: GOOD, stderr: "" });
    expect(run("convert good.csv --schema schema.json --only-schema --limit 1 --out-delimiter ;").stdout).toBe(
      "id;status\r\n1;Done\r\n",
    );
  });

  test("writes JSON Lines with every type", () => {
    const columns = {
      b: "bigint",
      f: "float",
      d: "date",
      s: { type: "string", nullable: true },
      e: { type: "enum", members: { Low: 1 } },
    };
    scratch.write("types.json", JSON.stringify({ columns }));
    const { stdout } = run(
      "convert - --schema types.json --to jsonl",
      'b,f,d,s,e,t\n9007199254740993,-Infinity,2031-04-09,,LOW,"é""\\\n\x01"\n',
    );
    expect(JSON.parse(stdout)).toEqual({
      b: "9007199254740993",
      f: "-Infinity",
      d: "2031-04-09T00:00:00.000Z",
      s: null,
      e: "Low",
      t: 'é"\\\n\x01',
    });
  });

  test("writes an Arrow file whose categories grow from batch to batch", () => {
    const labels = Array.from({ length: 200_000 }, (_, row) => (row < 90_000 ? null : `c${row >> 8}`));
    scratch.write("growing.json", JSON.stringify({ columns: { v: { type: "category", nullable: true } } }));
    expect(
      run(
        "convert - --schema growing.json -o out.arrow",
        `k,v\n${labels.map((label) => `key,${label ?? ""}\n`).join("")}`,
      ).status,
    ).toBe(0);
    const bytes = readFileSync(scratch.path("out.arrow"));
    const table = tableFromIPC(bytes);
    expect([bytes.toString("latin1", 0, 6), table.names, table.getChild("v").data.length > 2]).toEqual([
      "ARROW1",
      ["k", "v"],
      true,
    ]);
    expect([...table.getChild("v")].join()).toBe(labels.join());
  });

  test("with --rejects, every row is in one file or the other", () => {
    expect(run("convert bad.csv --schema schema.json --skip-invalid --rejects rejects.csv -o kept.csv")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("4 bad rows"),
    });
    expect([read("kept.csv"), read("rejects.csv")]).toEqual([
      "id,status,note\r\n3,Done,c\r\n",
      'id,status,note\n1,Dnoe,a\nx,Dnoe,b\n4\n5,"done,e\n',
    ]);
  });

  test("a failure leaves the old output and no half file", () => {
    scratch.write("old.csv", "old");
    expect(run("convert bad.csv --schema schema.json -o old.csv")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: bad\.csv:2: "Dnoe".*\n {2}1,Dnoe,a\n {4}\^\n$/),
    });
    expect([read("old.csv"), temporaryFiles()]).toEqual(["old", []]);
  });

  test.skipIf(process.platform === "win32")("Ctrl-C leaves no half file", async () => {
    const child = spawn(process.execPath, [CLI, "convert", "-", "-o", "interrupted.csv"], { cwd: scratch.folder });
    child.stdin.write(GOOD.repeat(50));
    await expect.poll(temporaryFiles, { timeout: 30_000 }).toHaveLength(1);
    child.kill("SIGINT");
    expect((await once(child, "exit"))[1]).toBe("SIGINT");
    expect(readdirSync(scratch.folder).filter((name) => name.includes("interrupted"))).toEqual([]);
  });

  test("never writes over its input, under any name", () => {
    symlinkSync("good.csv", scratch.path("link.csv"));
    for (const flags of ["-o good.csv", "-o link.csv", "--rejects good.csv", "-o a.csv --rejects a.csv"])
      expect(run(`convert good.csv ${flags}`).status).toBe(2);
    expect(read("good.csv")).toBe(GOOD);
  });

  test("is quiet when its reader leaves", async () => {
    scratch.write("long.csv", `a,b\n${"1,2\n".repeat(1e6)}`);
    const child = spawn(process.execPath, [CLI, "convert", "long.csv"], { cwd: scratch.folder });
    child.stdout.once("data", () => child.stdout.destroy());
    const [[code], stderr] = await Promise.all([once(child, "exit"), child.stderr.toArray()]);
    expect([code, stderr]).toEqual([0, []]);
  });
});

test.each([
  ["count absent.csv", /Cannot read absent\.csv: no such file/],
  ["count .", /is a directory/],
  ["count good.csv --jsn", /Did you mean --json/],
  ["cuont good.csv", /Did you mean count/],
  ["check good.csv", /--schema/],
  ["check good.csv --schema good.csv", /not JSON/],
  ["count good.csv --limit many", /whole number/],
  ["count good.csv --encoding klingon", /encoding/],
  ["convert good.csv -o absent/out.csv", /Cannot write/],
])("enumcsv %s is a mistake of usage, told without a stack", (args, message) => {
  const { status, stdout, stderr } = run(args);
  expect([status, stdout, /\n\s+at /.test(stderr)]).toEqual([2, "", false]);
  expect(stderr).toMatch(message);
});

test("the command words its advice in flags", () => {
  expect(run("count -", "a,b\n1\n")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/use --skip-footer\. .*use --ragged pad\. .*use --skip-invalid\./),
  });
});

test.runIf(process.platform === "linux" && findOnPath(["script"]))(
  "a terminal gets a progress bar, and colour unless NO_COLOR is set",
  () => {
    const slowInput = "(echo v; yes a | head -n 100; sleep 2; echo a)";
    const onTerminal = (NO_COLOR) =>
      spawnSync(
        "script",
        ["-qec", `${slowInput} | "${process.execPath}" "${CLI}" count - --schema category.json`, "/dev/null"],
        {
          cwd: scratch.folder,
          env: { ...process.env, TERM: "xterm", NO_COLOR },
          encoding: "utf8",
        },
      ).stdout;
    scratch.write("category.json", '{ "columns": { "v": "category" } }');
    const [coloured, plain] = ["", "1"].map(onTerminal);
    expect([coloured.includes("\x1b[36m"), plain.includes("\x1b[36m"), plain.includes("MB/s")]).toEqual([
      true,
      false,
      true,
    ]);
  },
);

test("a file that is not UTF-8 has its likely encoding named", () => {
  const rows = "東京都の天気は晴れです,これは日本語のテストです\n".repeat(20);
  scratch.write("japanese.csv", iconv.encode(`名前,説明\n${rows}`, "shift_jis"));
  expect(run("count japanese.csv").stderr).toContain("--encoding shift_jis");
});
