// What the kernel knows of one column, and the calls with which the host describes it.
import { Fallback, Kind, Match, Status } from "../abi";
import { allocateZeroed } from "../memory";
import { cellLength, cellStart } from "../scan/cell";
import { ABSENT, Dictionary } from "./dictionary";
import { Spellings } from "./spellings";

@unmanaged
export class Column {
  kind: Kind;
  field: u32;
  nullable: bool;
  trims: bool;
  nullValues: Dictionary | null;
  fallback: Fallback;
  /** The fallback as the column stores it, or a category's as text. */
  fallbackBytes: usize;
  fallbackLength: u32;

  match: Match;
  members: Dictionary;
  /** The ordinals of non-ASCII texts, which cost a call to the host. */
  foldedTexts: Dictionary;
  spellings: Spellings;
  seldomRepeats: bool;

  decimal: i32;
  /** A code point, or `NONE`. */
  thousands: i32;
  /** Nobody said what `.` means, so a whole number written `1.000` is in doubt. */
  decimalIsAssumed: bool;
  /** 0 for ISO 8601. */
  layout: usize;

  /** Whether the cell last read is one of the null values. */
  listsAsNull(): bool {
    const nullValues = this.nullValues;
    return nullValues !== null && nullValues.find(cellStart, cellLength()) !== ABSENT;
  }

  statusOfEmpty(): Status {
    return this.nullable ? Status.Null : Status.Missing;
  }
}

export function createColumn(kind: Kind, field: u32, nullable: bool, trims: bool): Column {
  const column = changetype<Column>(allocateZeroed(offsetof<Column>()));
  column.kind = kind;
  column.field = field;
  column.nullable = nullable;
  column.trims = trims;
  return column;
}

export function setNullValues(column: Column, texts: Dictionary): void {
  column.nullValues = texts;
}

export function setFallback(column: Column, fallback: Fallback, bytes: usize, length: u32): void {
  column.fallback = fallback;
  column.fallbackBytes = bytes;
  column.fallbackLength = length;
}

/** Call it after `setNullValues`. */
export function setMembers(column: Column, match: Match, members: Dictionary): void {
  column.match = match;
  column.members = members;
  column.foldedTexts = Dictionary.create();
  // Null values and the first letter of an identifier depend on case.
  const ignoresCase = match !== Match.Exact && match !== Match.Ident && column.nullValues === null;
  column.spellings = Spellings.create(ignoresCase, members.count > 4096 ? 1 << 18 : 1 << 14);
}

export function setNumberFormat(column: Column, decimal: i32, thousands: i32, decimalIsAssumed: bool): void {
  column.decimal = decimal;
  column.thousands = thousands;
  column.decimalIsAssumed = decimalIsAssumed;
}

export function setLayout(column: Column, layout: usize): void {
  column.layout = layout;
}
