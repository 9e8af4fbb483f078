// Chooses how the kernel writes a column. What it has no fast way for, it asks the host for, a cell at a time.
import { ByteClass, DateToken, Emit, NAME_BYTES } from "../../assembly/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import { type CellFormat, DAY_MS, type DateKind, decimalOf, layoutsOf } from "../column/cell-format.js";
import { type LayoutPart, parseLayout } from "../column/date-layout.js";
import type { EmitFormat } from "../kernel/table-emitter.js";
import type { TextStyle } from "../kernel/text-style.js";
import { monthNames } from "./format-date.js";

const ISO_DAY: CellFormat = { type: "date", layout: "yyyy-MM-dd" };
const ISO_TIME: CellFormat = { type: "date", layout: "yyyy-MM-ddTHH:mm:ss.SSSZ" };
export const ISO_BY_KIND: Readonly<Record<DateKind, CellFormat>> = {
  instant: ISO_TIME,
  day: ISO_DAY,
  local: { type: "date", layout: "yyyy-MM-ddTHH:mm:ss.SSS" },
};
export const BY_HOST: EmitFormat = { kind: Emit.Host };

const MAX_LAYOUT_LENGTH = 64;

function mayNeedQuotes(characters: string, { classes, isJson, quoteAlways }: TextStyle): boolean {
  return !isJson && (quoteAlways || encodeUtf8(characters).some((byte) => classes[byte] & ByteClass.NeedsQuotes));
}

/** The parts of a date below the year, each with its milliseconds. */
const PART_SIZES: readonly (readonly [size: number, ...tokens: DateToken[]])[] = [
  [31 * DAY_MS, DateToken.Month, DateToken.MonthName],
  [DAY_MS, DateToken.Day],
  [3_600_000, DateToken.Hour, DateToken.ClockHour],
  [60_000, DateToken.Minute],
  [1000, DateToken.Second],
];

/** The finest part that a layout writes together with all the coarser ones. */
function grainOf(parts: readonly LayoutPart[]): number {
  let grain = 12 * 31 * DAY_MS;
  for (const [size, ...tokens] of PART_SIZES) {
    if (!parts.some(({ token }) => tokens.includes(token))) return grain;
    grain = size;
  }
  const places = parts.find(({ token }) => token === DateToken.Fraction)?.text.length ?? 0;
  return Math.ceil(grain / 10 ** places);
}

function dateFormat(format: CellFormat, style: TextStyle): EmitFormat {
  const [layout] = layoutsOf(format);
  const parts = parseLayout(style.isJson ? `"${layout}"` : layout);
  const count = (...tokens: DateToken[]): number => parts.filter(({ token }) => tokens.includes(token)).length;
  const monthPart = parts.find(({ token }) => token === DateToken.MonthName);
  const months = monthPart ? monthNames(format, monthPart) : [];
  const hasOffsets =
    count(DateToken.Zone) > 0 && (format.timeZone !== undefined || count(DateToken.Hour, DateToken.ClockHour) === 0);
  const isLong = layout.length > MAX_LAYOUT_LENGTH || months.some((name) => encodeUtf8(name).length >= NAME_BYTES);
  if (hasOffsets || isLong || parts.some(({ token }) => token >= DateToken.Weekday)) return BY_HOST;

  const literals = parts.map(({ token, text }) =>
    token === DateToken.Zone ? "Z" : token === DateToken.Literal ? text : undefined,
  );
  const pairs = parts.flatMap(({ token, text }, at) =>
    literals[at] === undefined
      ? [token, text.length]
      : Array.from(encodeUtf8(literals[at]), (byte) => [DateToken.Literal, byte]).flat(),
  );
  const names = new Uint8Array(months.length * NAME_BYTES);
  for (const [at, name] of months.map(encodeUtf8).entries()) names.set([name.length, ...name], at * NAME_BYTES);
  const hasFragileEdge = [literals[0], literals.at(-1), ...months].some((text) =>
    /^[ \t\uf000-\uffff]|[ \t]$/.test(text ?? ""),
  );
  return {
    kind: Emit.Date,
    layout: Uint8Array.from([...pairs, DateToken.End]),
    names,
    timeZone: format.timeZone,
    grain: grainOf(parts),
    passesAsText: hasFragileEdge || mayNeedQuotes(`0123456789APM${literals.join("")}${months.join("")}`, style),
  };
}

/** A date's format has a layout. */
export function emitFormatOf(format: CellFormat, style: TextStyle, leavesEmptyBare: boolean): EmitFormat {
  const { type, scale } = format;
  const decimal = decimalOf(format);
  const passesAsText = mayNeedQuotes(`0123456789-${type === "float" ? `${decimal}e+` : scale ? decimal : ""}`, style);
  if (format.separator) {
    const layout = encodeUtf8(style.isJson ? "," : format.separator);
    return { kind: Emit.List, layout, scale: layout.length };
  }
  switch (type) {
    case "enum":
    case "category":
    case "boolean":
      return { kind: Emit.Label };
    case "string":
      return { kind: leavesEmptyBare ? Emit.BareText : Emit.Text };
    case "int":
      return { kind: Emit.Int, passesAsText };
    case "float":
      return { kind: Emit.Float, scale, decimal, passesAsText };
    case "bigint":
    case "decimal":
      // Most readers of JSON would round these, so there they are strings.
      return { kind: Emit.Units, scale: scale ?? 0, decimal, passesAsText: passesAsText || style.isJson };
    case "date":
      return dateFormat(format, style);
  }
}
