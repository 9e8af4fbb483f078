// What unknown values, free text and many columns cost: npm run bench:dirty -- [DIR]
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { inferSchema, type SchemaColumn } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { run } from "./commands.js";
import { DATA, inProject } from "./paths.js";
import { realFiles } from "./real-files.js";

const TURNS = 5;
const COMMANDS: Record<string, (schema: string) => string[]> = {
  check: (schema) => ["check", "-s", schema],
  "infer --target": (schema) => ["infer", "--target", schema],
  map: (schema) => ["map", "--target", schema, "--skip-invalid", "-o", `${DATA}ours.out`],
};

function store(name: string, content: string | object): string {
  writeFileSync(DATA + name, typeof content === "string" ? content : JSON.stringify(content));
  return DATA + name;
}

/** Exit 1 is how a command reports unknown values. */
function runCommand(args: readonly string[], nodeFlags: readonly string[] = []): ReturnType<typeof run> {
  const result = run(
    [...nodeFlags, inProject("dist/cli/main.js"), ...args, "--threads", "1"],
    nodeFlags.length > 0 ? undefined : null,
    [0, 1],
  );
  assert.doesNotMatch(result.remarks, /^error:|^\w*Error/m);
  return result;
}

/** The two take turns, and the best time of each counts. */
function compare(title: string, ...sides: [usual: string[], harder: string[]]): void {
  const best = [Infinity, Infinity];
  for (let turn = 0; turn < TURNS; turn++)
    for (const [side, args] of sides.entries()) best[side] = Math.min(best[side], runCommand(args).elapsed / 1000);
  console.log(`${title}: ${best[0].toFixed(2)} s, ${best[1].toFixed(2)} s, ${(best[1] / best[0]).toFixed(2)}×`);
}

/** Each row has a text of its own where the target has an enum. The heap is limited to 256 MB. */
function timeFreeText(rows: number, bytes: number): void {
  const words = "the parcel was left with a neighbour because nobody came to the door ".repeat(bytes / 8);
  const texts = Array.from({ length: rows }, (_, row) => `${row} ${words.slice(row % 69)}`.slice(0, bytes));
  const file = store("free-text.csv", `id,status\n${texts.map((text, row) => `${row},${text}\n`).join("")}`);
  const target = store("free-text.json", { columns: { status: { type: "enum", members: ["Open", "Closed"] } } });
  for (const [name, argsFor] of Object.entries(COMMANDS)) {
    const { elapsed, told, remarks } = runCommand([...argsFor(target), file], ["--max-old-space-size=256"]);
    if (name !== "check") assert.match(remarks, /does not look like the enum/);
    console.log(`${rows} texts of ${bytes} bytes, ${name}: ${(elapsed / 1000).toFixed(2)} s, ${told.toFixed(0)} MB`);
  }
}

async function compareMembers(file: string): Promise<void> {
  const { columns = {} } = await inferSchema(fromFile(file));
  const enums = Object.entries(columns).flatMap(([key, spec]): [string, SchemaColumn][] =>
    typeof spec === "object" && spec.type === "enum" && Array.isArray(spec.members) ? [[key, spec]] : [],
  );
  if (enums.length === 0) return;
  const halved = enums.map(([key, { aliases, members, ...spec }]) => [
    key,
    { ...spec, members: (members as string[]).filter((_, at) => at % 2 === 0) },
  ]);
  const all = store("all.json", { columns: Object.fromEntries(enums) });
  const half = store("half.json", { columns: Object.fromEntries(halved) });
  for (const [name, argsFor] of Object.entries(COMMANDS))
    compare(`${basename(file)}, ${name}`, [...argsFor(all), file], [...argsFor(half), file]);
}

/** Half of the headers are the target's keys, and the others have a word more. */
function wide(width: number): string[] {
  const keys = Array.from({ length: width }, (_, at) => `measure ${at}`);
  const header = keys.map((key, at) => (at % 2 === 0 ? key : `${key} average`));
  const rows = Array.from({ length: 50 }, (_, row) => keys.map((_, at) => (row * 31 + at) % 997));
  const file = store(`wide-${width}.csv`, [header, ...rows].join("\n"));
  const target = store(`wide-${width}.json`, { columns: Object.fromEntries(keys.map((key) => [key, "int"])) });
  return ["map", file, "--target", target];
}

mkdirSync(DATA, { recursive: true });
compare("map, 200 and 2,000 columns", wide(200), wide(2000));
timeFreeText(1_500_000, 30);
timeFreeText(400_000, 300);
console.log("All members, and every second one:");
for (const file of realFiles(process.argv[2])) await compareMembers(file);
