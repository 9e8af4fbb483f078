// What unknown values, free text and many columns cost: npm run bench:dirty -- [DIR] [--write]
import assert from "node:assert/strict";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { parseArgs } from "node:util";
import { inferSchema, type Schema } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { OURS, run } from "./commands.js";
import { table, writeSection } from "./markdown.js";
import { DATA, inProject } from "./paths.js";
import { realFiles } from "./real-files.js";

const TURNS = 5;
const COMMANDS: Record<string, (schema: string) => string[]> = {
  check: (schema) => ["check", "-s", schema],
  "infer --target": (schema) => ["infer", "--target", schema],
  map: (schema) => ["map", "--target", schema, "--skip-invalid", "-o", OURS],
};

function store(name: string, content: string | object): string {
  writeFileSync(DATA + name, typeof content === "string" ? content : JSON.stringify(content));
  return DATA + name;
}

/** Exit 1 is how a command reports unknown values. */
function runCommand(args: readonly string[], nodeFlags: readonly string[] = []): ReturnType<typeof run> {
  rmSync(OURS, { force: true });
  const result = run([...nodeFlags, inProject("dist/cli/main.js"), ...args, "--threads", "1"], null, [0, 1]);
  assert.doesNotMatch(result.remarks, /^error:|^\w*Error/m);
  return result;
}

/** How many times as long the harder job takes. The two take turns, and the best time of each counts. */
function compare(title: string, ...sides: [usual: string[], harder: string[]]): string {
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++)
    for (const [side, args] of sides.entries()) best[side] = Math.min(best[side], runCommand(args).elapsed);
  console.error(`${title}: ${best[0].toFixed(0)} ms, then ${best[1].toFixed(0)} ms`);
  return `${(Math.ceil((best[1] / best[0]) * 100) / 100).toFixed(2)}×`;
}

function withHalfOfTheMembers({ columns = {}, ...rest }: Schema): Schema {
  const halved = Object.entries(columns).map(([key, spec]) => {
    if (typeof spec !== "object" || !Array.isArray(spec.members)) return [key, spec];
    return [key, { ...spec, aliases: undefined, members: spec.members.filter((_, at) => at % 2 === 0) }];
  });
  return { ...rest, columns: Object.fromEntries(halved) };
}

/** A row of the table, unless the file has no enum. */
async function compareMembers(file: string): Promise<string[][]> {
  const schema = await inferSchema(fromFile(file));
  const halved = withHalfOfTheMembers(schema);
  if (JSON.stringify(halved.columns) === JSON.stringify(schema.columns)) return [];
  const [name, all, half] = [
    basename(file).replace(/\.[^.]*$/, ""),
    store("all.json", schema),
    store("half.json", halved),
  ];
  const ratios = Object.entries(COMMANDS).map(([command, argsFor]) =>
    compare(`${name}, ${command}`, [...argsFor(all), file], [...argsFor(half), file]),
  );
  return [[name, ...ratios]];
}

/** Each row has a text of its own where the target has an enum. */
function timeFreeText(rows: number, bytes: number): string[] {
  const words = "the parcel was left with a neighbour because nobody came to the door ".repeat(bytes / 8);
  const texts = Array.from({ length: rows }, (_, row) => `${row} ${words.slice(row % 69)}`.slice(0, bytes));
  const file = store("free-text.csv", `id,status\n${texts.map((text, row) => `${row},${text}\n`).join("")}`);
  const target = store("free-text.json", { columns: { status: { type: "enum", members: ["Open", "Closed"] } } });
  const times = Object.entries(COMMANDS).map(([name, argsFor]) => {
    const { elapsed, remarks } = runCommand([...argsFor(target), file], ["--max-old-space-size=256"]);
    if (name !== "check") assert.match(remarks, /does not look like the enum/);
    return `${(elapsed / 1000).toFixed(1)} s`;
  });
  return [`${rows.toLocaleString("en-US")} different texts of ${bytes} bytes`, ...times];
}

/** Half of the headers are the target's keys, and the others have a word more. */
function mapWide(width: number): string[] {
  const keys = Array.from({ length: width }, (_, at) => `measure ${at}`);
  const header = keys.map((key, at) => (at % 2 === 0 ? key : `${key} average`));
  const rows = Array.from({ length: 50 }, (_, row) => keys.map((_, at) => (row * 31 + at) % 997));
  const file = store(`wide-${width}.csv`, [header, ...rows].join("\n"));
  const target = store(`wide-${width}.json`, { columns: Object.fromEntries(keys.map((key) => [key, "int"])) });
  return ["map", file, "--target", target];
}

const { values: flags, positionals } = parseArgs({ options: { write: { type: "boolean" } }, allowPositionals: true });
const folder = positionals[0] && resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const commands = Object.keys(COMMANDS).map((name) => `\`${name}\``);
mkdirSync(DATA, { recursive: true });
const rows: string[][] = [];
for (const file of realFiles(folder)) rows.push(...(await compareMembers(file)));
const report = [
  table(["Time with half of the members, over that with all", ...commands], rows),
  table(
    ["Free text for an enum, with a heap of 256 MB", ...commands],
    [timeFreeText(1_500_000, 30), timeFreeText(400_000, 300)],
  ),
  `With 2,000 columns, \`map\` takes ${compare("columns", mapWide(200), mapWide(2000))} the time that it takes with 200.`,
].join("\n\n");
console.log(report);
if (flags.write) writeSection("docs/performance.md", "dirty", report);
