// Text for a person at a terminal.

import type { Notice } from "../../base/notice.js";
import { wordNotice } from "../../base/notice.js";
import { printable } from "../../base/text.js";
import { inFlags } from "./flag-words.js";

const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 } as const;
const BAR_EIGHTHS = " ▏▎▍▌▋▊▉";
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;

export function paint(stream: NodeJS.WriteStream, style: keyof typeof STYLES, text: string): string {
  const isColoured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return isColoured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** The columns that text takes up in a terminal. */
function widthOf(text: string): number {
  let width = 0;
  for (const character of text) width += /[\p{Mn}\p{Cf}]/u.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return width;
}

/** `share` of `width` columns, to an eighth of one. */
export function bar(share: number, width: number): string {
  const eighths = Math.ceil(share * width * 8);
  return ("█".repeat(Math.floor(eighths / 8)) + BAR_EIGHTHS[eighths % 8]).trimEnd();
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lines of cells padded to the widest in their column. `alignments` has a letter, l or r, for each. */
export function align(rows: readonly (readonly string[])[], alignments: string): string[] {
  const widths = Array.from(alignments, (_, at) => rows.reduce((most, row) => Math.max(most, widthOf(row[at])), 0));
  const pad = (cell: string, at: number): string => {
    const padding = " ".repeat(Math.max(0, (widths[at] ?? 0) - widthOf(cell)));
    return alignments[at] === "r" ? padding + cell : cell + padding;
  };
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}

function spellWideNumbers(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

const MAX_LABEL_LENGTH = 40;

export function shorten(text: string): string {
  const characters = Array.from(printable(text));
  return characters.length > MAX_LABEL_LENGTH
    ? `${characters.slice(0, MAX_LABEL_LENGTH - 1).join("")}…`
    : characters.join("");
}

/** JSON in which nothing is left that a terminal would act on. */
export function safeJson(value: unknown): string {
  return `${JSON.stringify(value, spellWideNumbers, 2).split("\n").map(printable).join("\n")}\n`;
}

export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function tellNotes(notes: readonly Notice[]): void {
  for (const note of notes) tell(`note: ${wordNotice(note, inFlags)}`);
}

export function warn(warning: Notice | string): void {
  const message = typeof warning === "string" ? warning : wordNotice(warning, inFlags);
  process.stderr.write(`${paint(process.stderr, "yellow", "warning:")} ${printable(message)}\n`);
}
