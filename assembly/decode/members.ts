// From the text of a cell to an ordinal, for a spelling that is not in the cache.
import { Kind, Match, NONE, Status } from "../abi";
import { addCategory, foldText } from "../host";
import { cellLength, cellStart, cellWasQuoted, trimCell } from "../scan/cell";
import { Column } from "./column";
import { ABSENT } from "./dictionary";
import { normalise, reserveKey } from "./normalise";

const FOLDED_TEXT_BYTES: u32 = 1 << 20;

/** The ordinal that the last call with status `Ok` found. */
export let ordinal: i32 = NONE;

export function findKey(column: Column, key: usize, length: u32): Status {
  ordinal = column.members.find(key, length);
  if (ordinal !== ABSENT) return Status.Ok;
  if (length === 0) return column.statusOfEmpty();
  if (column.kind !== Kind.Category) return Status.UnknownMember;
  ordinal = column.members.count;
  if (<u32>ordinal === column.maxMembers) return Status.Ok;
  if (!addCategory(cellStart, cellLength())) return Status.TooManyCategories;
  column.members = column.members.add(key, length, ordinal);
  return Status.Ok;
}

function findNonAsciiText(column: Column): Status {
  ordinal = column.foldedTexts.find(cellStart, cellLength());
  if (ordinal !== ABSENT) return ordinal === NONE ? Status.UnknownMember : Status.Ok;
  const length = foldText(cellStart, cellLength(), column.match);
  const status = findKey(column, reserveKey(0), length);
  const isSettled = status === Status.Ok || status === Status.UnknownMember;
  if (isSettled && column.foldedTexts.used + cellLength() < FOLDED_TEXT_BYTES) {
    column.foldedTexts = column.foldedTexts.add(cellStart, cellLength(), status === Status.Ok ? ordinal : NONE);
  }
  return status;
}

/** Finds the member for the cell last read, as it stands. A category column gains one if need be. */
export function findMember(column: Column): Status {
  if (column.match !== Match.Exact) trimCell();
  const textLength = <u32>(column.endOfDigits() - cellStart);
  if (column.match === Match.Exact) return findKey(column, cellStart, textLength);
  const length = normalise(cellStart, textLength, column.match);
  return length === NONE ? findNonAsciiText(column) : findKey(column, reserveKey(0), length);
}

/** As `findMember`, minding null values: a declared member beats them, and they beat a new category. */
export function matchCell(column: Column): Status {
  if (column.match !== Match.Exact || (column.trims && !cellWasQuoted)) trimCell();
  if (column.kind === Kind.Category && column.listsAsNull()) return column.statusOfEmpty();
  const status = findMember(column);
  return status === Status.UnknownMember && column.listsAsNull() ? column.statusOfEmpty() : status;
}

/** Makes the categories found so far safe from `forgetCategories`. */
export function keepCategories(column: Column): void {
  column.members.kept = column.members.used;
  column.foldedTexts.kept = column.foldedTexts.used;
  column.spellings.kept = column.spellings.count;
}

/** Forgets the categories found since `keepCategories`, or all of them. */
export function forgetCategories(column: Column, all: bool): void {
  if (all) {
    column.members.kept = column.foldedTexts.kept = column.spellings.kept = 0;
  }
  const knownLists = column.knownLists;
  if (knownLists && column.members.used > column.members.kept) knownLists.clear();
  column.members.rollBack();
  column.foldedTexts.rollBack();
  column.spellings.rollBack();
}
