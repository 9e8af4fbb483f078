// What the rows of each workload hold.

import { readFileSync } from "node:fs";
import { inProject } from "./paths.js";
import type { Enums, PlainType, Workload } from "./types.js";

export type Below = (bound: number) => number;

export interface Recipe extends Pick<Workload, "enums" | "header" | "types"> {
  row(id: number, below: Below): { ordinals: number[]; cells: string[] };
  readonly newline?: string;
  line?(cells: string[]): string;
}

type LastColumn = [name: string, type: PlainType, cell: (below: Below) => string];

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
const BIRD_TYPES: Workload["types"] = {
  "Flight Date": "date",
  "Cost Other": "int",
  "Cost Repair": "int",
  "Cost Total $": "int",
  "Speed IAS in knots": "int",
};

export function randomBelow(seed: number): Below {
  let state = seed;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  };
}

/** One member as five systems would spell it: InProgress, in_progress, IN_PROGRESS, inProgress, inprogress. */
export function spellings(member: string): string[] {
  const snake = member.replace(/(?<=[a-z0-9])(?=[A-Z])/g, "_");
  return [
    member,
    snake.toLowerCase(),
    snake.toUpperCase(),
    member[0].toLowerCase() + member.slice(1),
    member.toLowerCase(),
  ];
}

export function inRandomCase(text: string, below: Below): string {
  const codes: number[] = [];
  for (let at = 0, bits = 0; at < text.length; at++, bits >>= 1) {
    if (at % 16 === 0) bits = below(65536);
    const lower = text.charCodeAt(at) | 0x20;
    codes.push(lower >= 0x61 && lower <= 0x7a ? lower - (bits & 1) * 0x20 : text.charCodeAt(at));
  }
  return String.fromCharCode(...codes);
}

/** Rows of an id, the enums in random styles, and one more column. */
function synthetic(enums: Enums, [lastName, lastType, lastCell]: LastColumn, more?: Partial<Recipe>): Recipe {
  const spelled = Object.values(enums).map((members) => members.map(spellings));
  const row: Recipe["row"] = (id, below) => {
    const ordinals: number[] = [];
    const cells = spelled.map((members) => {
      ordinals.push(below(members.length));
      return members[ordinals[ordinals.length - 1]][below(5)];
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

const AMOUNT: LastColumn = ["amount", "float", (below) => (below(100000) / 100).toFixed(2)];

function note(below: Below): string {
  const words = Array.from({ length: 3 + below(14) }, () => WORDS[below(WORDS.length)]);
  words[1] += [",", ",", ' "now"', "\r\n", "", "", "", ""][below(8)];
  return words.join(" ");
}

function products(count: number): string[] {
  const title = (word: string): string => word[0].toUpperCase() + word.slice(1);
  return Array.from({ length: count }, (_, at) => `${title(WORDS[at % 19])}${title(WORDS[at % 17])}${at}`);
}

function birdstrikes(): Recipe {
  const file = inProject("node_modules/vega-datasets/data/birdstrikes.csv");
  const [header, ...rows] = readFileSync(file, "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  const cellsOf = (name: string): string[] => rows.map((cells) => cells[header.indexOf(name)]);
  const enums = Object.fromEntries(BIRD_ENUMS.map((name) => [name, [...new Set(cellsOf(name))]]));
  const ordinals = rows.map((cells) => BIRD_ENUMS.map((name) => enums[name].indexOf(cells[header.indexOf(name)])));
  const row: Recipe["row"] = (id) => ({
    ordinals: ordinals[(id - 1) % rows.length],
    cells: [...rows[(id - 1) % rows.length]],
  });
  return { enums, header, types: BIRD_TYPES, row };
}

export const RECIPES: Record<string, (members?: number) => Recipe> = {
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
