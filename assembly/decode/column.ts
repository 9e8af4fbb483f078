// What the kernel knows of one column, and the calls with which the host describes it.
import { DateKind, Fallback, Kind, Match, NONE, Status } from "../abi";
import { byteAt, isDigit } from "../bytes";
import { allocateZeroed } from "../memory";
import { cellEnd, cellLength, cellStart } from "../scan/cell";
import { ABSENT, Dictionary } from "./dictionary";
import { KnownLists } from "./known-lists";
import { Spellings } from "./spellings";
import { Zone } from "./zone";

const MINUS = 0x2d;
const ZERO = 0x30;

function skipDigits(start: usize): usize {
  let at = start;
  while (at < cellEnd && isDigit(byteAt(at))) at++;
  return at;
}

export enum FastPath {
  Plain,
  Amounts,
  LongFloats,
}

// @inline
export function nullHintOf(start: usize, length: u32): u64 {
  return (<u64>1) << (<u64>(byteAt(start) + length * 13));
}

@unmanaged
export class Column {
  kind: Kind;
  /** `NONE` if the file lacks the column. */
  field: i32;
  nullable: bool;
  trims: bool;
  /** Numbers are only checked, and their values are not worked out. */
  checksOnly: bool;
  nullValues: Dictionary | null;
  /** Some null value contains a digit, so a fast path must not take a cell for a number or a date without checking for nulls. */
  hasNumericNulls: bool;
  /** One bit for each null value, by `nullHintOf`. A string whose bit is not set is none of them. */
  nullHints: u64;
  /** The fast path that suits the cells seen so far. */
  path: FastPath;
  /** Where `1.0` is to match a member or a null value `1`: the decimal mark. Otherwise 0. */
  markBeforeZeros: i32;
  fallback: Fallback;
  /** The fallback as the column stores it, or a category's as text. */
  fallbackBytes: usize;
  fallbackLength: u32;
  /** For a number, date or boolean: maps a text to the address of its replacement, stored as a length and then the bytes. */
  aliases: Dictionary | null;

  match: Match;
  members: Dictionary;
  /** Caches the ordinals of non-ASCII texts, as folding one costs a call to the host. */
  foldedTexts: Dictionary;
  spellings: Spellings;
  /** One bit for each status that `spellings` holds in place of an ordinal: see `misses.ts`. */
  cachedMisses: u32;
  /** The address of the tally of bad texts for `check`, or 0 until a cell is bad: see `bad-cells.ts`. */
  badTexts: usize;
  seldomRepeats: bool;
  /** For an enum, its number of members. For a category, the limit: further texts share the next ordinal, which has no label. */
  maxMembers: u32;
  /** Cells are grouped by their patterns: see `patterns.ts`. The probes are date columns. */
  groupsByPattern: bool;
  probes: usize;
  probeCount: u32;
  firstPatternRow: u32;
  /** A cache for the patterns of long numbers, or 0 until one is met. */
  longPatterns: usize;

  /** The separator of a list column. Its length is 0 for any other column. */
  separator: usize;
  separatorLength: u32;
  /** The most parts into which the separator would split one member or null value. */
  maxParts: u32;
  /** A cache of whole lists. Null once the cells have proved too varied for it. */
  knownLists: KnownLists | null;

  /** The address of the units, or 0 if there are none. Each is a length byte and its text, longest first, and a 0 ends the list. */
  units: usize;
  isAccounting: bool;
  scale: i32;
  decimal: i32;
  /** A code point, or `NONE`. */
  thousands: i32;
  /** The column does not say what `.` means, so a whole number written `1.000` is in doubt. */
  decimalIsAssumed: bool;
  /** The address of the compiled layouts, or 0 for ISO 8601. */
  layout: usize;
  /** Lists for `takeName`. */
  months: usize;
  weekdays: usize;
  zone: Zone | null;
  dateKind: DateKind;
  /** See `plain-dates.ts`. */
  template: usize;

  /** Whether the cell last read is one of the null values. */
  listsAsNull(): bool {
    const nullValues = this.nullValues;
    return nullValues !== null && nullValues.find(cellStart, <u32>(this.endOfDigits() - cellStart)) !== ABSENT;
  }

  /**
   * The end of the cell last read, without a number's trailing fraction zeros, and without the decimal mark if no fraction is left.
   */
  endOfDigits(): usize {
    if (!this.markBeforeZeros || cellLength() < 3 || byteAt(cellEnd - 1) !== ZERO) return cellEnd;
    const first = cellStart + <usize>(byteAt(cellStart) === MINUS);
    const mark = skipDigits(first);
    if (mark === first || mark === cellEnd || byteAt(mark) !== this.markBeforeZeros || skipDigits(mark + 1) < cellEnd)
      return cellEnd;
    let end = cellEnd;
    while (byteAt(end - 1) === ZERO) end--;
    return end === mark + 1 ? mark : end;
  }

  statusOfEmpty(): Status {
    return this.nullable ? Status.Null : Status.Missing;
  }
}

export function createColumn(kind: Kind, field: i32, nullable: bool, trims: bool, checksOnly: bool): Column {
  const column = changetype<Column>(allocateZeroed(offsetof<Column>()));
  column.kind = kind;
  column.field = field;
  column.nullable = nullable;
  column.trims = trims;
  column.checksOnly = checksOnly;
  return column;
}

export function ignoreEndZeros(column: Column, decimal: i32): void {
  column.markBeforeZeros = decimal;
}

export function addNullValue(column: Column, text: usize, length: u32): void {
  const known = column.nullValues;
  column.nullValues = (known ? known : Dictionary.create()).add(text, length, 0);
  column.nullHints |= nullHintOf(text, length);
  for (let at = text; at < text + length; at++) if (isDigit(byteAt(at))) column.hasNumericNulls = true;
}

export function setAliases(column: Column, aliases: Dictionary): void {
  column.aliases = aliases;
}

export function setFallback(column: Column, fallback: Fallback, bytes: usize, length: u32): void {
  column.fallback = fallback;
  column.fallbackBytes = bytes;
  column.fallbackLength = length;
}

/** Call it after `addNullValue`. */
export function setMembers(column: Column, match: Match, members: Dictionary): void {
  column.maxMembers = u32.MAX_VALUE;
  column.match = match;
  column.members = members;
  column.foldedTexts = Dictionary.create();
  // Null values and the first letter of an identifier depend on case.
  const ignoresCase = match !== Match.Exact && match !== Match.Ident && column.nullValues === null;
  column.spellings = Spellings.create(ignoresCase, members.count > 4096 ? 1 << 18 : 1 << 16);
}

export function setMaxMembers(column: Column, maxMembers: u32): void {
  column.maxMembers = maxMembers;
}

/** Nothing sets this in the kernel that only reads, so the compiler leaves the code for patterns out of that. */
export let hasPatterns: bool = false;

export function groupByPattern(column: Column, probes: usize, probeCount: u32, firstRow: u32): void {
  hasPatterns = true;
  column.firstPatternRow = firstRow;
  if (!column.groupsByPattern && probeCount === 0 && !column.hasNumericNulls) column.spellings.foldDigits();
  column.groupsByPattern = true;
  column.probes = probes;
  column.probeCount = probeCount;
}

export function setSeparator(column: Column, text: usize, length: u32, maxParts: u32): void {
  column.separator = text;
  column.separatorLength = length;
  column.maxParts = maxParts;
  column.knownLists = KnownLists.create();
}

export function setNumberFormat(
  column: Column,
  decimal: i32,
  thousands: i32,
  decimalIsAssumed: bool,
  scale: i32,
  units: usize,
  isAccounting: bool,
): void {
  column.scale = scale;
  column.units = units;
  column.isAccounting = isAccounting;
  column.decimal = decimal;
  column.thousands = thousands;
  column.decimalIsAssumed = decimalIsAssumed;
  if (units || isAccounting || thousands !== NONE) column.path = FastPath.Amounts;
}

export function setDateFormat(
  column: Column,
  layout: usize,
  months: usize,
  weekdays: usize,
  zone: Zone | null,
  kind: DateKind,
): void {
  column.dateKind = kind;
  column.layout = layout;
  column.months = months;
  column.weekdays = weekdays;
  column.zone = zone;
}
