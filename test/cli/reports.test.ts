// What `infer`, `check` and `clean` tell a person, on standard error.
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { installBuilt } from "../support/linked.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
installBuilt(scratch.folder, []);

function folderWith(files) {
  const cwd = mkdtempSync(scratch.path("case-"));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(cwd, name), typeof content === "string" ? content : JSON.stringify(content));
  return { run: (line) => runShell(line, cwd), read: (name) => readFileSync(join(cwd, name), "utf8") };
}

const STATES = ["Shipped", "Shipped", "shipped", "Pending"];
const ORDERS = `id,status,placed,total\n${Array.from({ length: 40 }, (_, at) => {
  const cells = [
    at === 7 ? "Shiped" : STATES[at % 4],
    at === 9 ? "04/23/2031" : "2031-04-09",
    at ? `$${at}.50` : "N/A",
  ];
  return `${at + 1},${cells.join()}\n`;
}).join("")}`;

const WAITING = `note: The schema has 1 suggestion waiting, not merged:
  status  1 row  "Shiped" may be a typo of "Shipped"
  To take them, make the schema again: run infer with --review or --merge-suggested.
  If you have edited it, move each value from "members" to "aliases" instead.
`;

test("infer prints the columns, what it did, what needs a decision, and what it wrote", () => {
  const { run, read } = folderWith({ "in.csv": `Orders\n${ORDERS}` });
  expect(run("enumcsv infer in.csv -o s.json")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: `  column  type
  id      int
  status  enum           3 members; merges "shipped"
  placed  string
  total   float or null  takes "N/A" to mean no value; unit "$"; looks like money; convert respells 39 cells

note: Passed over 1 line above the header: "Orders". If that is wrong, use --skip-lines.

To decide:
  The column "placed" stays a string: "04/23/2031" is not a date, though 39 of its 40 values are.
    To have check list the others, give it {"type":"date","kind":"day"}, or use --tolerance 0.04.
  The schema lists 1 suggestion, not merged:
    status  1 row  "Shiped" may be a typo of "Shipped"
    Before you edit the schema, run this again with --review to decide on each, or with --merge-suggested.

Wrote the schema to s.json, with the details in its 8 notes.
`,
  });
  const { notes, generatedNotes } = JSON.parse(read("s.json"));
  expect(notes).toContain('The column "status" merges "shipped" (10) into "Shipped" (20).');
  expect(generatedNotes.map(({ code }) => code).join(" ")).toBe(
    "title_lines merges misfits nulls_found unit money rewrites suggestion",
  );
});

test("a tidy file leaves nothing to decide, and standard output has the schema alone", () => {
  const { stdout, stderr } = folderWith({ "in.csv": "n,day\n1,23/04/2031\n" }).run("enumcsv infer in.csv");
  expect(Object.keys(JSON.parse(stdout).columns)).toEqual(["n", "day"]);
  expect(stderr).toMatch(/^ {2}day +date +kind "day"; layout "dd\/MM\/yyyy"$/m);
  expect(stderr).toMatch(/\n\nWrote the schema to standard output\.\n$/);
  expect(stderr).not.toContain("To decide");
});

test("the table stays text and stays short, and hides no doubt of a column that it leaves out", () => {
  const names = ["a\u001b[2Jb", "x".repeat(500), ...Array.from({ length: 198 }, (_, at) => `c${at}`)];
  const rowOf = (last) => [...Array(198).fill(1), "$1", last].join();
  const { stderr } = folderWith({ "in.csv": [names.join(), ...["1", "2", "3", "x"].map(rowOf), ""].join("\n") }).run(
    "enumcsv infer in.csv -o s.json",
  );
  const [table, doubts] = stderr.split("\n\n");
  expect(table.split("\n").slice(1, 3)).toEqual([`  ${"a\\u001b[2Jb".padEnd(40)}  int`, `  ${"x".repeat(39)}…  int`]);
  expect(table.split("\n").slice(51)).toEqual(["  and 150 more columns, 1 of them with notes in the schema"]);
  expect(doubts).toContain('The column "c197" stays a string: "x" is not a number');
});

test("check and clean say that a suggestion waits, until it is taken in the way that they name", () => {
  const { run } = folderWith({ "in.csv": ORDERS });
  run("enumcsv infer in.csv -o s.json");
  expect(run("enumcsv check in.csv -s s.json")).toMatchObject({
    status: 0,
    stdout: "40 rows, no faults.\n",
    stderr: WAITING,
  });
  expect(JSON.parse(run("enumcsv check in.csv -s s.json --json").stdout).badRows).toBe(0);
  expect(run("enumcsv clean in.csv -s s.json").stderr).toBe(`Respelled 10 cells of status.\n${WAITING}`);
  run("enumcsv infer in.csv --merge-suggested -o s.json");
  const { stdout, stderr } = run("enumcsv clean in.csv -s s.json");
  expect(stderr).toBe("Respelled 11 cells of status.\n");
  expect(stdout).not.toContain("Shiped");
});

test("a suggestion that was taken by hand waits no longer", () => {
  const schema = {
    columns: { status: { type: "enum", members: ["Shipped", "Pending"], aliases: { Shiped: "Shipped" } } },
    suggestions: [{ column: "status", value: "Shiped", member: "Shipped", count: 1, reason: "typo" }],
  };
  const { run } = folderWith({ "in.csv": ORDERS, "s.json": schema });
  expect(run("enumcsv check in.csv -s s.json")).toMatchObject({ status: 0, stderr: "" });
});

test("a schema file with suggestions of the wrong shape is still read", () => {
  const columns = { status: { type: "enum", members: ["Shipped", "Pending", "Shiped"] } };
  const suggestions = [null, {}, { column: "status", member: "Shipped" }, { column: "gone", value: "a", member: "b" }];
  const { run } = folderWith({ "in.csv": ORDERS, "s.json": { columns, suggestions } });
  expect(run("enumcsv check in.csv -s s.json")).toMatchObject({ status: 0, stderr: "" });
});

const known = { type: "enum", members: ["Shipped", "Pending"] };

test("after an update, the advice is not to make the schema again, which would lose the earlier members", () => {
  const { run } = folderWith({ "in.csv": ORDERS, "s.json": { columns: { status: known } } });
  for (const command of ["infer in.csv -s s.json -o s.json", "check in.csv -s s.json"]) {
    const { stderr } = run(`enumcsv ${command}`);
    expect(stderr).toContain('  To take them, move each value from "members" to "aliases".\n');
    expect(stderr).not.toContain("again");
  }
});

test.each([
  [
    "an enum with a fallback",
    { ...known, fallback: "Pending" },
    "-s t.json",
    "run infer with this --schema",
    "infer in.csv -s s.json --merge-suggested -o s.json",
  ],
  [
    "a mapping",
    known,
    "--target t.json",
    "run map with this mapping",
    "map in.csv --target t.json --mapping s.json --yes",
  ],
])("the suggestions of %s are taken in the way that check names", (_, status, flags, advice, command) => {
  const { run } = folderWith({ "in.csv": ORDERS, "t.json": { columns: { status } } });
  run(`enumcsv infer in.csv ${flags} -o s.json`);
  expect(run("enumcsv check in.csv -s s.json").stderr).toContain(advice);
  run(`enumcsv ${command}`);
  expect(run("enumcsv clean in.csv -s s.json").stderr).toBe("Respelled 11 cells of status.\n");
});

test('an update replaces the stored notes that have the code "remark", and keeps a person\'s', () => {
  const { run, read } = folderWith({ "in.csv": ORDERS });
  const schema = JSON.parse(run("enumcsv infer in.csv").stdout);
  const generatedNotes = schema.generatedNotes.map((note) => ({ ...note, code: "remark" }));
  const old = { ...schema, notes: [...schema.notes, "Ask Ann about the totals."], generatedNotes };
  const next = folderWith({ "in.csv": read("in.csv"), "s.json": old }).run("enumcsv infer in.csv -s s.json");
  const { notes } = JSON.parse(next.stdout);
  expect(notes.filter((note) => old.notes.includes(note))).toEqual(["Ask Ann about the totals."]);
});

test("a mapping's table has each column's source and unit, and its sheet is among what was written", () => {
  const target = { columns: { status: known, amount: { type: "float", nullable: true } } };
  const { run } = folderWith({ "in.csv": ORDERS, "t.json": target });
  const { stderr } = run("enumcsv infer in.csv --target t.json -o m.json --unknown u.csv");
  expect(stderr).toMatch(/^ {2}amount +float or null .*unit "\$"; from "total"$/m);
  expect(stderr).toMatch(/^Wrote the schema to m.json.*\nWrote the values to decide on to u.csv\./m);
});
