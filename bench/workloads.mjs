// The reference workloads, written to bench/data with the truth about each.
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const DATA = fileURLToPath(new URL("data/", import.meta.url));
export const WORKLOAD_NAMES = ["orders", "quoted", "catalogue", "birdstrikes"];

const SEED = 2949;
const WRITE_BYTES = 2 ** 23;
const ORDER_ENUMS = {
  status: [
    "Pending",
    "AwaitingPayment",
    "InProgress",
    "OnHold",
    "Shipped",
    "OutForDelivery",
    "Delivered",
    "ReturnRequested",
    "Refunded",
    "Cancelled",
  ],
  priority: ["Low", "Normal", "High", "Urgent"],
  channel: ["Web", "MobileApp", "CallCentre", "RetailStore", "PartnerApi", "Marketplace"],
  region: [
    "NorthAmerica",
    "SouthAmerica",
    "WesternEurope",
    "EasternEurope",
    "MiddleEast",
    "Africa",
    "SouthAsia",
    "EastAsia",
    "Oceania",
  ],
};
const WORDS =
  "parcel left at door customer called about late refund box was damaged please ring twice gift wrap second attempt".split(
    " ",
  );
const BIRD_ENUMS = ["Effect Amount of damage", "Origin State", "Phase of flight", "Wildlife Species", "Time of day"];
const BIRD_TYPES = {
  "Flight Date": "date",
  "Cost Other": "int",
  "Cost Repair": "int",
  "Cost Total $": "int",
  "Speed IAS in knots": "int",
};

export function randomBelow(seed) {
  let state = seed;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

/** One member as five systems would spell it: InProgress, in_progress, IN_PROGRESS, inProgress, inprogress. */
export function spellings(member) {
  const snake = member.replace(/(?<=[a-z0-9])(?=[A-Z])/g, "_");
  return [
    member,
    snake.toLowerCase(),
    snake.toUpperCase(),
    member[0].toLowerCase() + member.slice(1),
    member.toLowerCase(),
  ];
}

export function inRandomCase(text, below) {
  const codes = [];
  for (let at = 0, bits = 0; at < text.length; at++, bits >>= 1) {
    if (at % 16 === 0) bits = below(65536);
    const lower = text.charCodeAt(at) | 0x20;
    codes.push(lower >= 0x61 && lower <= 0x7a ? lower - (bits & 1) * 0x20 : text.charCodeAt(at));
  }
  return String.fromCharCode(...codes);
}

/** Rows of an id, the enums in random styles, and one more column. */
function synthetic(enums, [lastName, lastType, lastCell], more) {
  const spelled = Object.values(enums).map((members) => members.map(spellings));
  const row = (id, below) => {
    const ordinals = [];
    const cells = spelled.map((members) => {
      ordinals.push(below(members.length));
      return members[ordinals.at(-1)][below(5)];
    });
    return { ordinals, cells: [String(id), ...cells, lastCell(below)] };
  };
  return {
    enums,
    header: ["id", ...Object.keys(enums), lastName],
    types: { id: "int", [lastName]: lastType },
    row,
    ...more,
  };
}

const AMOUNT = ["amount", "float", (below) => (below(100000) / 100).toFixed(2)];

function note(below) {
  const words = Array.from({ length: 3 + below(14) }, () => WORDS[below(WORDS.length)]);
  words[1] += [",", ",", ' "now"', "\r\n", "", "", "", ""][below(8)];
  return words.join(" ");
}

function products(count) {
  const title = (word) => word[0].toUpperCase() + word.slice(1);
  return Array.from({ length: count }, (_, at) => `${title(WORDS[at % 19])}${title(WORDS[at % 17])}${at}`);
}

function birdstrikes() {
  const file = new URL("../node_modules/vega-datasets/data/birdstrikes.csv", import.meta.url);
  const [header, ...rows] = readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const cellsOf = (name) => rows.map((cells) => cells[header.indexOf(name)]);
  const enums = Object.fromEntries(BIRD_ENUMS.map((name) => [name, [...new Set(cellsOf(name))]]));
  const ordinals = rows.map((cells) => BIRD_ENUMS.map((name) => enums[name].indexOf(cells[header.indexOf(name)])));
  const row = (id) => ({ ordinals: ordinals[(id - 1) % rows.length], cells: [...rows[(id - 1) % rows.length]] });
  return { enums, header, types: BIRD_TYPES, row };
}

const RECIPES = {
  /** Short rows, four enum columns, every cell in a random style. */
  orders: () => synthetic(ORDER_ENUMS, AMOUNT),
  /** The same enums, quoted, with CRLF and a free-text column holding commas, quotes and line breaks. */
  quoted: () =>
    synthetic(ORDER_ENUMS, ["note", "string", note], {
      newline: "\r\n",
      line: ([id, ...rest]) => `${id},"${rest.map((cell) => cell.replaceAll('"', '""')).join('","')}"`,
    }),
  /** One enum of 5,000 members, 25,000 spellings. */
  catalogue: (members = 5000) => synthetic({ product: products(members) }, AMOUNT),
  /** Real rows, repeated: five enum columns out of fourteen. */
  birdstrikes,
};

/** What a cell adds to its column's total: its value, its time, or its length. */
function weigh(cell, type) {
  if (type === "date") return Date.parse(cell);
  return type === "int" || type === "float" ? Number(cell) : cell.length;
}

function writeRows(file, recipe, bytes, variant) {
  const { enums, header, types, row, newline = "\n", line = (cells) => cells.join(",") } = recipe;
  const below = randomBelow(SEED);
  const enumFields = Object.keys(enums).map((name) => header.indexOf(name));
  const counts = Object.values(enums).map((members) => members.map(() => 0));
  const [totals, lengths] = [header.map(() => 0), header.map(() => 0)];
  const descriptor = openSync(file, "w");
  let pending = header.join(",") + newline;
  let rows = 0;
  for (let size = 0; size < bytes; ) {
    const { ordinals, cells } = row(++rows, below);
    if (variant === "random-case") for (const field of enumFields) cells[field] = inRandomCase(cells[field], below);
    if (variant === "stray-quote" && rows % 50 === 0) cells[0] += '" x';
    for (const [column, ordinal] of ordinals.entries()) counts[column][ordinal]++;
    for (let field = 0; field < cells.length && !variant; field++) {
      totals[field] += weigh(cells[field], types[header[field]]);
      lengths[field] += cells[field].length;
    }
    const text = line(cells) + newline;
    size += text.length;
    pending += text;
    if (pending.length < WRITE_BYTES && size < bytes) continue;
    writeFileSync(descriptor, pending);
    pending = "";
  }
  closeSync(descriptor);
  const byName = (names, values) => Object.fromEntries(names.map((name, at) => [name, values[at]]));
  return {
    rows,
    counts: byName(Object.keys(enums), counts),
    totals: byName(header, totals),
    lengths: byName(header, lengths),
  };
}

export function save(workload, path = workload.file.replace(/csv$/, "json")) {
  const described = { ...workload, bytes: statSync(workload.file).size, path };
  writeFileSync(described.path, JSON.stringify(described));
  return described;
}

/** Writes a workload unless it is there already. `variant` is "random-case" or "stray-quote"; `members` resizes the catalogue. */
export function workload(name, { megabytes = 100, variant, members } = {}) {
  const stem = DATA + [name, variant, members, `${megabytes}MB`].filter(Boolean).join("-");
  if (existsSync(`${stem}.json`) && existsSync(`${stem}.csv`)) {
    return save({ ...JSON.parse(readFileSync(`${stem}.json`, "utf8")), file: `${stem}.csv` });
  }
  mkdirSync(DATA, { recursive: true });
  const recipe = RECIPES[name](members);
  const truth = writeRows(`${stem}.csv`, recipe, megabytes * 1e6, variant);
  const { enums, header, types } = recipe;
  return save({ name, file: `${stem}.csv`, delimiter: ",", enums, header, types, truth });
}

/** A workload's rows, `times` over. The caller removes the file. */
export function repeated(base, times) {
  const file = base.file.replace(/\.csv$/, `-x${times}.csv`);
  const content = readFileSync(base.file);
  writeFileSync(file, content);
  for (let copy = 1; copy < times; copy++)
    writeFileSync(file, content.subarray(content.indexOf("\n") + 1), { flag: "a" });
  const counts = Object.entries(base.truth.counts).map(([name, tally]) => [name, tally.map((count) => count * times)]);
  return save({ ...base, file, truth: { rows: base.truth.rows * times, counts: Object.fromEntries(counts) } });
}
