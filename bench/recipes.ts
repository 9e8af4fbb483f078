// What the rows of each workload hold.

import { readFileSync } from "node:fs";
import { inProject } from "./paths.js";
import type { Enums, PlainType, Workload } from "./types.js";

export type Below = (bound: number) => number;

export interface Recipe extends Pick<Workload, "enums" | "header" | "types"> {
  row(id: number, below: Below): { ordinals: (number | number[])[]; cells: string[]; weights?: number[] };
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

const ANSWERS = {
  tools: [
    "Spreadsheets such as Excel or Sheets",
    "A notebook with Python or R",
    "Business intelligence dashboards",
    "SQL against the data warehouse",
    "Scripts that a colleague wrote long ago",
    "Pen and paper",
    "None of these",
  ],
  hurdles: [
    "Values are spelled in many different ways",
    "Files are too large to open",
    "Nobody knows what the columns mean",
    "Dates come in the wrong order",
    "Exports change without any notice",
    "Duplicates",
  ],
  frequency: [
    "Several times on every working day",
    "About once or twice in a week",
    "Less often than once in a month",
    "I do not know or would rather not say",
  ],
};

function survey(): Recipe {
  const row: Recipe["row"] = (id, below) => {
    const ticked = (members: string[]): number[] => [...members.keys()].filter(() => below(3) === 0);
    const ordinals = [ticked(ANSWERS.tools), ticked(ANSWERS.hurdles), [below(4)]];
    const cells = Object.values(ANSWERS).map((members, at) =>
      ordinals[at].map((ordinal) => members[ordinal]).join(";"),
    );
    return { ordinals, cells: [String(id), ...cells] };
  };
  return { enums: ANSWERS, header: ["id", ...Object.keys(ANSWERS)], types: {}, row };
}

/** Berlin's clocks are two hours ahead from April to September, and one from November to February. */
function bank(): Recipe {
  const kind = ["CardPayment", "DirectDebit", "Transfer", "CashWithdrawal", "Interest"];
  const money = (cents: number): string => {
    const text = `$${(Math.abs(cents) / 100).toFixed(2).replace(/\B(?=(\d{3})+\.)/g, ",")}`;
    return cents < 0 ? `(${text})` : text;
  };
  const row: Recipe["row"] = (id, below) => {
    const month = [0, 1, 3, 4, 5, 6, 7, 8, 10, 11][below(10)];
    const local = Date.UTC(2023 + below(3), month, 1 + below(28), below(24), below(60));
    const [, year, monthText, day, clock] = /(\d+)-(\d+)-(\d+)T(.{5})/.exec(new Date(local).toISOString()) ?? [];
    const [ordinal, amount, balance] = [below(5), below(400_000) - 300_000, below(9_000_000)];
    return {
      ordinals: [ordinal],
      cells: [
        String(id),
        `${day}/${monthText}/${year} ${clock}`,
        spellings(kind[ordinal])[2],
        money(amount),
        money(balance),
      ],
      weights: [id, local / 60_000 - (month > 2 && month < 9 ? 120 : 60), 0, amount, balance],
    };
  };
  const line = (cells: string[]): string => cells.map((cell) => (cell.includes(",") ? `"${cell}"` : cell)).join(",");
  return { enums: { kind }, header: ["id", "booked", "kind", "amount", "balance"], types: {}, row, line };
}

/** Labels of about 60 bytes. */
function cyrillic(): Recipe {
  const [starts, ends] = [
    "Заказ ожидает,Посылка ожидает,Возврат требует".split(","),
    "оплаты покупателем,отправки со склада,проверки на таможне".split(","),
  ];
  const labels = starts.flatMap((start) => ends.map((end) => `${start} ${end}`));
  const enums = Object.fromEntries(Object.keys(ORDER_ENUMS).map((name) => [name, labels]));
  const row: Recipe["row"] = (id, below) => {
    const ordinals = Object.keys(enums).map(() => below(labels.length));
    const cells = ordinals.map(
      (ordinal) => [labels[ordinal], labels[ordinal].toLowerCase(), labels[ordinal].toUpperCase()][below(3)],
    );
    return { ordinals, cells: [String(id), ...cells, AMOUNT[2](below)] };
  };
  return { ...synthetic(enums, AMOUNT), row };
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
  survey,
  bank,
  cyrillic,
};
