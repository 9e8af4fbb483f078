// How much the suggestions find, what they propose for clean data, and how their time grows.
// The misspellings are those of Debian's package codespell, or of the file that CODESPELL_DICTIONARY names.
// LABELLED_SETS may name a folder with NAME.csv (sender, value, member) and NAME-members.csv (member) for each set.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { check, inferSchema, loadSchema, parse, type Schema, stringify } from "enumcsv";
import { randomBelow } from "./recipes.js";

const DICTIONARY =
  process.env.CODESPELL_DICTIONARY ?? "/usr/lib/python3/dist-packages/codespell_lib/data/dictionary.txt";
const VEGA = "node_modules/vega-datasets/data";
const ROWS_OF_A_WORD = 40;
const TURNS = 5;

const below = randomBelow(20);
const percent = (part: number, whole: number): string => `${((part / whole) * 100).toFixed(1)}%`;

function fileOf(counts: readonly (readonly [string, number])[]): string {
  return `k,v\n${counts.map(([text, count]) => `x,${text}\n`.repeat(count)).join("")}`;
}

/** One misspelling of each word that has any, in random order. */
function misspellings(): [wrong: string, right: string][] {
  const byWord = new Map<string, string[]>();
  for (const [, wrong, right] of readFileSync(DICTIONARY, "utf8").matchAll(/^([a-z]+)->([a-z]+)$/gm))
    byWord.set(right, [...(byWord.get(right) ?? []), wrong]);
  return Array.from(byWord, ([right, wrongs]) => ({
    right,
    wrong: wrongs[below(wrongs.length)],
    place: below(2 ** 30),
  }))
    .sort((left, right) => left.place - right.place)
    .map(({ wrong, right }) => [wrong, right]);
}

async function measureRecall(wordsInAColumn: number): Promise<void> {
  const pairs = misspellings();
  let [right, wrong] = [0, 0];
  for (let from = 0; from < pairs.length; from += wordsInAColumn) {
    const meant = new Map(pairs.slice(from, from + wordsInAColumn));
    const file = fileOf([...meant].flatMap(([slip, word]) => [[word, ROWS_OF_A_WORD] as const, [slip, 1] as const]));
    const found = new Map((await inferSchema(file)).suggestions?.map(({ value, member }) => [value, member]));
    for (const [value, member] of found) {
      const word = meant.get(value);
      // Two of the words may be a singular and its plural.
      if (word !== undefined && (found.get(word) ?? word) === member) right++;
      else if (word !== undefined) wrong++;
    }
  }
  console.log(
    `${pairs.length} misspellings, ${wordsInAColumn} to a column: ${percent(right, pairs.length)} found, ${percent(right, right + wrong)} right`,
  );
}

function tableOf(name: string): string | undefined {
  const text = /\.([ct]sv|json)$/.test(name) ? readFileSync(`${VEGA}/${name}`, "utf8") : undefined;
  if (!name.endsWith(".json") || !text) return text;
  const rows: unknown = JSON.parse(text);
  if (!Array.isArray(rows)) return undefined;
  const keys = Object.keys(rows[0]);
  return stringify(
    rows.map((row) => keys.map((key) => String(row[key] ?? ""))),
    { header: keys, escapeFormulas: false },
  );
}

async function listProposals(): Promise<void> {
  let enums = 0;
  for (const name of readdirSync(VEGA)) {
    const text = tableOf(name);
    if (!text) continue;
    const { columns = {}, notes = [] } = await inferSchema(text, { mergeSuggested: true });
    enums += Object.values(columns).filter((column) => typeof column === "object" && column.type === "enum").length;
    for (const note of notes) if (note.includes(" merges ")) console.log(`${name}: ${note}`);
  }
  console.log(`Those are all the merges and suggestions for the ${enums} enum columns of vega-datasets.`);
}

function madeUpNames(count: number): string[] {
  const syllable = (): string => "bcdfghklmnprstvz"[below(16)] + "aeiou"[below(5)];
  const word = (): string => Array.from({ length: 3 + below(3) }, syllable).join("");
  const names = new Set<string>();
  while (names.size < count) names.add(below(2) ? word() : `${word()} ${word()}`);
  return [...names];
}

async function timeOf(job: () => Promise<unknown>): Promise<number> {
  const times: number[] = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const start = performance.now();
    await job();
    times.push(performance.now() - start);
  }
  return times.sort((left, right) => left - right)[TURNS >> 1];
}

async function measureGrowth(): Promise<void> {
  const slipOf = (name: string): string => name.slice(0, 3) + name[4] + name[3] + name.slice(5);
  const times: number[][] = [];
  for (const size of [1000, 10_000]) {
    const names = madeUpNames(size);
    const common = names.slice(0, size * 0.9);
    const rare = common.slice(0, size * 0.1).map(slipOf);
    const file = fileOf([...common.map((name) => [name, 12] as const), ...rare.map((name) => [name, 1] as const)]);
    const bad = fileOf(names.map((name) => [slipOf(name), 1]));
    const schema: Schema = { columns: { v: { type: "enum", members: names } } };
    times.push([await timeOf(() => inferSchema(file)), await timeOf(() => check(bad, loadSchema(schema)))]);
  }
  for (const [at, job] of ["infer", "check"].entries()) {
    const [small, large] = times.map((some) => some[at]);
    console.log(
      `${job}: ${small.toFixed(0)} ms for 1,000 members, ${large.toFixed(0)} ms for 10,000: ${(large / small).toFixed(1)} times`,
    );
  }
}

async function measureCandidates(): Promise<void> {
  const times: number[] = [];
  for (const size of [1000, 10_000]) {
    const members = madeUpNames(size);
    // Too far for a rule, so that each value has to be ranked.
    const file = fileOf(members.map((name) => [`${name.slice(0, 2)}x${name.slice(3, -1)} north`, 1]));
    times.push(await timeOf(() => inferSchema(file, { target: { columns: { v: { type: "enum", members } } } })));
  }
  const [small, large] = times;
  console.log(
    `candidates: ${small.toFixed(0)} ms for 1,000 values among 1,000 members, ${large.toFixed(0)} ms for 10,000: ${(large / small).toFixed(1)} times`,
  );
}

function rowsIn(path: string): Record<string, string>[] {
  const bytes = existsSync(path) ? readFileSync(path) : gunzipSync(readFileSync(`${path}.gz`));
  return [...parse(bytes, { header: true, delimiter: "," })] as Record<string, string>[];
}

/** Maps each sender's values, and judges those that match no member as they stand. */
async function measureLabelled(folder: string, name: string): Promise<void> {
  const members = rowsIn(`${folder}/${name}-members.csv`).map(({ member }) => member);
  const senders = new Map<string, Map<string, string>>();
  for (const { sender, value, member } of rowsIn(`${folder}/${name}.csv`))
    senders.set(sender, (senders.get(sender) ?? new Map()).set(value.trim(), member));
  const tally = { asked: 0, right: 0, wrong: 0, suggested: 0, suggestedRight: 0 };
  for (const meant of senders.values()) {
    const rows = [...meant.keys()].map((value) => ["x", value]);
    const { unknown = [], suggestions = [] } = await inferSchema(
      stringify(rows, { header: ["k", "v"], escapeFormulas: false }),
      { header: true, target: { columns: { v: { type: "enum", members } } } },
    );
    for (const { value, candidates } of unknown.filter(({ value }) => meant.get(value))) {
      tally.asked++;
      if (candidates.length > 0) tally[candidates[0] === meant.get(value) ? "right" : "wrong"]++;
    }
    tally.suggested += suggestions.length;
    tally.suggestedRight += suggestions.filter(({ value, member }) => meant.get(value) === member).length;
  }
  const { asked, right, wrong, suggested, suggestedRight } = tally;
  console.log(
    `${name}: of ${asked} first candidates, ${percent(right, asked)} right and ${percent(wrong, asked)} wrong; of ${suggested} suggestions, ${percent(suggestedRight, suggested)} right`,
  );
}

const { LABELLED_SETS } = process.env;
if (LABELLED_SETS) {
  for (const file of readdirSync(LABELLED_SETS))
    if (file.endsWith("-members.csv")) await measureLabelled(LABELLED_SETS, file.replace("-members.csv", ""));
}
await measureCandidates();
if (existsSync(DICTIONARY)) for (const words of [1, 20, 1000]) await measureRecall(words);
else console.log(`There is no ${DICTIONARY}. Install codespell to measure the typos that are found.`);
await listProposals();
await measureGrowth();
