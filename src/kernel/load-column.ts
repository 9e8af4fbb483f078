// Describes a column to the kernel.

import { DateKind, Fallback, Kind, Match, NONE } from "../../assembly/abi.js";
import { foldText, MATCH_MODES } from "../base/fold.js";
import { bytesOf, encodeUtf8, joinBytes } from "../base/utf8.js";
import type { ColumnRules, Members } from "../column/cell-format.js";
import {
  booleanWords,
  type CellFormat,
  DATE_KINDS,
  decimalOf,
  layoutsOf,
  unitsOf,
  withoutEndZeros,
} from "../column/cell-format.js";
import { COLUMN_TYPES, hasMembers } from "../column/column-types.js";
import { compileLayouts, compileNames, MONTHS, WEEKDAYS } from "../column/date-layout.js";
import { maxPartsOf } from "../column/list-items.js";
import type { Kernel } from "./kernel.js";

/** Finished dictionaries: a later read of the same enum copies one instead of hashing every member again. */
const images = new WeakMap<Members, Uint8Array>();

function loadDictionary(kernel: Kernel, entries: Iterable<readonly [string, number]>): number {
  let dictionary = kernel.wasm.createDictionary();
  for (const [key, value] of entries) {
    const length = kernel.writeKey(key);
    dictionary = kernel.wasm.addKey(dictionary, kernel.wasm.reserveKey(0), length, value);
  }
  return dictionary;
}

function storeMembers(kernel: Kernel, members: Members): number {
  const image = images.get(members);
  if (image) return kernel.store(image);
  const dictionary = loadDictionary(kernel, members.ordinals);
  images.set(members, kernel.copy(dictionary, kernel.wasm.dictionaryBytes(dictionary)));
  return dictionary;
}

function loadMembers(kernel: Kernel, members: Members | undefined): number {
  if (!members) return kernel.wasm.createDictionary();
  const dictionary = kernel.dictionaries.get(members) ?? storeMembers(kernel, members);
  kernel.dictionaries.set(members, dictionary);
  return dictionary;
}

/** The fallback as the column stores its values. */
function fallbackBytes({ type, members, fallback, scale }: ColumnRules): Uint8Array {
  const asLong = (value: unknown): Uint8Array => new Uint8Array(BigInt64Array.of(BigInt(value as bigint)).buffer);
  switch (type) {
    case "string":
    case "category":
      return encodeUtf8(fallback as string);
    case "enum":
      return asLong(members?.values.indexOf(fallback as string));
    case "decimal":
      return asLong(unitsOf(fallback, scale));
    case "bigint":
    case "boolean":
      return asLong(fallback);
    case "int":
    case "float":
    case "date":
      return new Uint8Array(Float64Array.of(Number(fallback)).buffer);
  }
}

/** The kernel knows a thousands mark by its ASCII form, which stands for the typographic ones too. */
function thousandsByte(mark: string | undefined): number {
  return mark === undefined ? NONE : mark.replace(/\s/, " ").replace("\u2019", "'").charCodeAt(0);
}

const DAYS_WITH_TIMES = { midnight: DateKind.Midnight, drop: DateKind.DayOfTime } as const;

function loadDateFormat(kernel: Kernel, column: number, format: CellFormat): void {
  const layouts = layoutsOf(format);
  const storeIf = (pattern: RegExp, compile: () => Uint8Array): number =>
    layouts.some((layout) => pattern.test(layout)) ? kernel.store(compile()) : 0;
  kernel.wasm.setDateFormat(
    column,
    storeIf(/./, () => compileLayouts(layouts)),
    storeIf(/MMM/, () => compileNames(format.months ?? MONTHS, 1)),
    storeIf(/EEE/, () => compileNames(WEEKDAYS, 0)),
    kernel.zone(format.timeZone),
    format.time ? DAYS_WITH_TIMES[format.time] : DATE_KINDS.indexOf(format.kind ?? "instant"),
  );
}

function loadNumberFormat(kernel: Kernel, column: number, format: CellFormat): void {
  const { type, decimal, thousands, unit = [], scale = 0, accounting = false } = format;
  const units = [unit]
    .flat()
    .map(encodeUtf8)
    .sort((left, right) => right.length - left.length);
  kernel.wasm.setNumberFormat(
    column,
    decimalOf(format).charCodeAt(0),
    thousandsByte(thousands),
    !decimal && !thousands && type !== "decimal",
    type === "decimal" ? scale : 0,
    units.length && kernel.store(Uint8Array.of(...units.flatMap((bytes) => [bytes.length, ...bytes]), 0)),
    accounting,
  );
}

function loadAliases(kernel: Kernel, column: number, aliases: Readonly<Record<string, string>>): void {
  const addresses = Object.entries(aliases).map(([text, other]): [string, number] => {
    const bytes = encodeUtf8(other.trim());
    return [text.trim(), kernel.store(joinBytes([bytesOf(Uint32Array.of(bytes.length)), bytes]))];
  });
  kernel.wasm.setAliases(column, loadDictionary(kernel, new Map(addresses)));
}

/** `field` is `NONE` for a column that the file lacks. */
export function loadColumn(kernel: Kernel, plan: ColumnRules, field: number): number {
  const { wasm } = kernel;
  const { type, nullValues = [], fallback, separator } = plan;

  const column = wasm.createColumn(
    COLUMN_TYPES[type].kind,
    field,
    field === NONE ? fallback === undefined : (plan.nullable ?? false),
    plan.trim ?? false,
    plan.checksOnly ?? false,
  );
  const hasNumbers =
    plan.members?.acceptsNumbers || (COLUMN_TYPES[type].kind >= Kind.Int && COLUMN_TYPES[type].kind <= Kind.Float);
  if (hasNumbers) wasm.ignoreEndZeros(column, decimalOf(plan).charCodeAt(0));
  if (nullValues.length > 0) {
    const plain = (text: string): string => (hasNumbers ? withoutEndZeros(text, decimalOf(plan)) : text);
    const texts = new Set(nullValues.flatMap((text) => (type === "string" ? [text] : [text, plain(text.trim())])));
    for (const text of texts) {
      const length = kernel.writeKey(text);
      wasm.addNullValue(column, wasm.reserveKey(0), length);
    }
  }
  if (fallback !== undefined) {
    const bytes = fallback === null ? new Uint8Array(0) : fallbackBytes(plan);
    wasm.setFallback(column, fallback === null ? Fallback.Null : Fallback.Value, kernel.store(bytes), bytes.length);
  }
  if (hasMembers(plan)) {
    const members = loadMembers(kernel, field === NONE ? undefined : plan.members);
    wasm.setMembers(column, MATCH_MODES.indexOf(plan.match ?? "style"), members);
    wasm.setMaxMembers(column, plan.members?.labels.length ?? plan.maxLabels ?? NONE);
  }
  if (separator) {
    const bytes = encodeUtf8(separator);
    wasm.setSeparator(column, kernel.store(bytes), bytes.length, maxPartsOf(plan));
  }
  if (plan.trueValues || plan.falseValues) {
    const words = booleanWords(plan).flatMap((list, value) =>
      list.map((word) => [foldText(word, "case"), value] as const),
    );
    wasm.setMembers(column, Match.Case, loadDictionary(kernel, new Map(words)));
  }
  if (plan.aliases) loadAliases(kernel, column, plan.aliases);
  if (type === "date") loadDateFormat(kernel, column, plan);
  // Dates need a number format too, as a date may be written as a count from 1970.
  if (COLUMN_TYPES[type].kind >= Kind.Int) loadNumberFormat(kernel, column, plan);
  return column;
}
