import { readFileSync } from "node:fs";
import { clean, defineEnum } from "enumcsv";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { cleaned, cut } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
const tree = defineEnum(["RedOak", "Elm", "A label that is longer than two vectors"]);
const textOf = async (...args) => (await cleaned(...args)).bytes.toString();

test("the report counts each kind of change, and the generator returns it", async () => {
  const columns = { t: { type: tree, fallback: "Elm" }, n: { type: "int", fallback: null }, c: "category" };
  const cleaning = clean("t,n,c,x\nELM,1,Red,=1\nash,?,RED,a;=1\nElm,2,,\nElm,3,Red,\n", {
    columns,
    onInvalid: "skip",
  });
  let [text, next] = ["", await cleaning.next()];
  for (; !next.done; next = await cleaning.next()) text += Buffer.from(next.value);
  expect(text).toBe(`t,n,c,x\nElm,1,Red,'=1\nElm,,Red,"a;=1"\nElm,3,Red,\n`);
  expect(next.value).toEqual({
    rows: 3,
    skipped: 1,
    columns: {
      t: { respelled: 1, fallbacks: 1 },
      n: { respelled: 0, fallbacks: 1 },
      c: { respelled: 1, fallbacks: 0 },
    },
    guarded: 1,
    quoted: 1,
    encoding: "utf-8",
    lacksByteOrderMark: false,
  });
});

test("a long label is counted only where it differs", async () => {
  const [label] = tree.labels.slice(-1);
  const { report } = await cleaned(`t\n${label}\n${label.slice(0, -1)}S\n${label}_\n"${label}"\n`, {
    columns: { t: tree },
  });
  expect(report.columns.t.respelled).toBe(2);
});

test("padding that is no part of a value stays, and so do nulls and comments", async () => {
  const options = { columns: { t: { type: tree, nullable: true } }, nullValues: ["NA"], comment: "--" };
  const file = (oak, elm) => `-- made today\nk, t\n1,  "${oak}" \n-- =1\n2, ${elm}\n3, NA\n`;
  expect(await textOf(file("red_oak", "ELM"), options)).toBe(file("RedOak", "Elm"));
});

test("the guard covers titles and the header, and the schema still finds its column", async () => {
  const options = { columns: { "+/-": tree }, skipLines: 1 };
  const once = await textOf("=TODAY()\n+/-,k\nelm,1\n", options);
  expect([once, await textOf(once, options)]).toEqual(Array(2).fill("'=TODAY()\n'+/-,k\nElm,1\n"));
});

test.each(["utf-16le", "windows-1252", "shift_jis"])(
  "%s becomes UTF-8 with a byte-order mark, in the rejects too",
  async (encoding) => {
    const file = (...rows) => ["k,t", ...rows, ""].join("\r\n");
    const parts = [];
    const options = { columns: { t: tree }, encoding, onRejects: (part) => parts.push(part) };
    expect(await textOf(cut(iconv.encode(file("§,elm", "×,ash"), encoding), [3]), options)).toBe(
      `\ufeff${file("§,Elm")}`,
    );
    expect(Buffer.concat(parts).toString()).toBe(`\ufeff${file("×,ash")}`);
  },
);

test("a file that proves late not to be UTF-8 gets its mark too, or is said to lack it", async () => {
  const fileOf = (rows) => Buffer.from(`k,v\n${"1,abcdefg\n".repeat(rows)}2,\xe9\n`, "latin1");
  const [early, late] = [await cleaned(fileOf(2e5)), await cleaned(fileOf(9e5))];
  expect([early.bytes[0], early.report.lacksByteOrderMark, late.report.lacksByteOrderMark]).toEqual([
    0xef,
    false,
    true,
  ]);
  scratch.write("late.csv", fileOf(9e5));
  scratch.write("empty.json", "{}");
  expect(runShell("enumcsv clean late.csv -s empty.json -o out.csv", scratch.folder).stderr).toContain(
    "with a byte-order mark",
  );
  expect(readFileSync(scratch.path("out.csv"), "utf8") === `\ufeff${late.bytes}`).toBe(true);
});

test("a row that the guard gives some text may lose its bad cell at once, so that a second cleaning changes nothing", async () => {
  const options = {
    header: false,
    delimiter: ",",
    quote: null,
    columns: { n: { type: "int", fallback: null, from: 2 } },
  };
  expect(String((await cleaned(",\t,Oak\n", options)).bytes)).toBe(",'\t,\n");
});

test("a cell is emptied where only a guarded label keeps its row from being blank", async () => {
  const columns = { n: { type: "int", fallback: null }, c: { type: "category", match: "exact" } };
  const { bytes } = await cleaned("n,c\nOak,\t\n", { columns, quote: null, delimiter: "," });
  expect(bytes.toString()).toBe("n,c\n,'\t\n");
});

test("where the first row of a file with no header is left out, the wider output is cleaned once and for all", async () => {
  const columns = { n: { type: "int", from: 2, nullable: true }, b: { type: "boolean", from: 1, fallback: null } };
  const options = { header: false, ragged: "cut", onInvalid: "skip", columns };
  expect(String((await cleaned(",,Oak\n,7,,Oak\n", options)).bytes)).toBe(",,,Oak\n");
});
