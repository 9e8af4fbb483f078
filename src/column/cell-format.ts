// What the kernel is told of a column, as plain data.
import type { MatchMode } from "../base/fold.js";
import { foldText } from "../base/fold.js";
import type { CellType } from "./cell-type.js";

export type DateKind = "instant" | "day" | "local";

/** In the order of the kernel's `DateKind`. */
export const DATE_KINDS: readonly DateKind[] = ["instant", "day", "local"];

export const DAY_MS = 86_400_000;

/** Formats a time as ISO 8601: only the date for a day, and no zone for a local time. */
export function isoText(time: number, kind: DateKind | undefined): string {
  const text = new Date(time).toISOString();
  return kind === "day" ? text.slice(0, text.indexOf("T")) : kind === "local" ? text.slice(0, -1) : text;
}

/** An enum as plain data, which can pass between threads and entry points. */
export interface Members {
  readonly labels: readonly string[];
  readonly values: readonly (string | number)[];
  readonly match: MatchMode;
  /** From the folded text of each label and alias to its ordinal. */
  readonly ordinals: ReadonlyMap<string, number>;
  /** Members are read by their numbers, so `1.0` is `1`. */
  readonly acceptsNumbers?: boolean;
  /** How the enum was declared, in the keys of a schema file. */
  readonly declaration?: object;
}

/** How the text of a cell is read. */
export interface CellFormat {
  readonly type: CellType;
  readonly members?: Members;
  readonly match?: MatchMode;
  readonly separator?: string;
  readonly trueValues?: readonly string[];
  readonly falseValues?: readonly string[];
  readonly unit?: string | readonly string[];
  readonly accounting?: boolean;
  readonly decimal?: string;
  readonly thousands?: string;
  readonly scale?: number;
  readonly layout?: string | readonly string[];
  readonly kind?: DateKind;
  readonly time?: "midnight" | "drop";
  readonly timeZone?: string;
  readonly months?: readonly string[];
  /** For a number, date or boolean column: maps a text that cannot be read to the text to read instead. */
  readonly aliases?: Readonly<Record<string, string>>;
}

/** A format, and what becomes of the cells that do not fit it. */
export interface ColumnRules extends CellFormat {
  readonly nullable?: boolean;
  readonly optional?: boolean;
  readonly trim?: boolean;
  readonly nullValues?: readonly string[];
  readonly fallback?: unknown;
  /** Numbers are checked, but their values are not worked out. */
  readonly checksOnly?: boolean;
  /** Once there are this many categories, all further texts share the next ordinal, which has no label. */
  readonly maxLabels?: number;
}

export function layoutsOf({ layout }: CellFormat): readonly string[] {
  return typeof layout === "string" ? [layout] : (layout ?? []);
}

export function decimalOf({ decimal, thousands }: CellFormat): string {
  return decimal ?? (thousands === "." ? "," : ".");
}

export function mayBeNull(plan: ColumnRules): boolean {
  return plan.nullable === true || plan.fallback === null || (plan.optional === true && plan.fallback === undefined);
}

/** `1.50` as `1.5` and `1.0` as `1`. Any other text stays. The kernel's `endOfDigits` does the same. */
export function withoutEndZeros(text: string, decimal = "."): string {
  const [, whole, mark, fraction] = /^(-?\d+)(\D)(\d*?)0+$/.exec(text) ?? [];
  return mark === decimal ? whole + (fraction && mark + fraction) : text;
}

/** The member that a text matches, as the kernel's `findMember` finds it. */
export function ordinalOf(text: string, { ordinals, match, acceptsNumbers }: Members): number | undefined {
  return ordinals.get(foldText(acceptsNumbers ? withoutEndZeros(text.trim()) : text, match));
}

/** The words for false, and those for true. */
export function booleanWords({ falseValues, trueValues }: CellFormat): (readonly string[])[] {
  return [falseValues ?? ["false", "no", "n", "f", "off", "0"], trueValues ?? ["true", "yes", "y", "t", "on", "1"]];
}

/** A decimal's value, from its 64-bit units. */
export function formatUnits(units: bigint, scale = 0): string {
  const digits = String(units < 0 ? -units : units).padStart(scale + 1, "0");
  return (units < 0 ? "-" : "") + (scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}

/** The units of a plain decimal text, unless they would be rounded or pass 64 bits. */
export function unitsOf(text: unknown, scale = 0): bigint | undefined {
  const [, whole, places = ""] = (typeof text === "string" && /^(-?\d{1,40})(?:\.(\d{0,40}?)0*)?$/.exec(text)) || [];
  const units = whole && places.length <= scale ? BigInt(whole + places.padEnd(scale, "0")) : undefined;
  return units !== undefined && BigInt.asIntN(64, units) === units ? units : undefined;
}
