// Copies the input with some of its cells replaced. This file has the general case, a cell at a time.
import { NONE, SPACE, Status } from "../abi";
import { byteAt, copyCell, findBreak, isBreak } from "../bytes";
import { cellEnd, cellStart, cellWasQuoted, readCell, trimCell } from "../scan/cell";
import { delimiterLength, hasSpaceRuns, isCommentAt, isPadding, skipInitialSpace, skipPadding } from "../scan/dialect";
import { fieldStatus, findFieldEnd } from "../scan/field";
import { hidesFormula, isFormula } from "./guard";
import { finishOutput, roomFor, startOutput } from "./output";
import { emitText, guards, quoteMark } from "./text";

export let written: usize = 0;
/** The input up to here is in the output, or is left out of it. */
export let copied: usize = 0;

// @inline
export function moveTo(out: usize, at: usize): void {
  written = out;
  copied = at;
}

export function startSplice(at: usize): void {
  moveTo(startOutput(), at);
}

export function leaveOutUpTo(at: usize): void {
  copied = at;
}

export function finishSplice(): void {
  finishOutput(written);
}

export function copyUpTo(at: usize): void {
  const length = <u32>(at - copied);
  moveTo(copyCell(roomFor(written, length), copied, length), at);
}

/** Leaves out the field last read, but for the padding that is no part of its text. */
export function dropField(start: usize, end: usize): void {
  copyUpTo(skipInitialSpace ? skipPadding(start, end) : start);
  let after = end;
  // Where runs of spaces are the delimiter, a trailing tab is dropped with an unquoted field, as it could not follow a closing
  // quote.
  while (after > copied && (cellWasQuoted ? isPadding(byteAt(after - 1)) : hasSpaceRuns && byteAt(after - 1) === SPACE))
    after--;
  copied = after;
}

export function replaceField(start: usize, end: usize, text: usize, textEnd: usize, mayGuard: bool): void {
  dropField(start, end);
  written = emitText(written, text, textEnd, mayGuard, cellWasQuoted);
}

/** Whether the guard would change this text, in a cell that is quoted or not. */
export function needsGuard(start: usize, end: usize, isQuoted: bool): bool {
  if (!guards) return false;
  return isFormula(start, end) || (!isQuoted && quoteMark !== NONE && hidesFormula(start, end));
}

export function guardField(start: usize, end: usize, trims: bool): void {
  readCell(start, end);
  if (!needsGuard(cellStart, cellEnd, cellWasQuoted)) return;
  // Inside quotes, or after an apostrophe, padding would become text.
  if (trims && !cellWasQuoted) trimCell();
  replaceField(start, end, cellStart, cellEnd, true);
}

/** How many fields beyond the last column will be cells when the output is read. */
export let addedFields: u32 = 0;

export function setAddedFields(count: u32): void {
  addedFields = count;
}

/** Copies text outside the table's cells, such as titles and the header, and guards its fields. A comment stays as it is. */
export function copyLoose(start: usize, end: usize, startsLine: bool): void {
  let isLineStart = startsLine;
  // The end of the last column counts as a field here.
  let cellsLeft = startsLine ? 0 : addedFields + 1;
  for (let at = start; guards && at < end; ) {
    const isComment = isLineStart && isCommentAt(at, end);
    const stop = isComment ? findBreak(at, end) : findFieldEnd(at, end, true);
    // A field of only padding cannot run as a formula, and guarding it would turn a blank line into a row.
    const mayRun = cellsLeft > 0 || skipPadding(at, stop) < stop;
    if (!isComment && fieldStatus === Status.Ok && mayRun) guardField(at, stop, false);
    isLineStart = isBreak(byteAt(stop));
    cellsLeft = isLineStart || cellsLeft === 0 ? 0 : cellsLeft - 1;
    at = stop + (isLineStart ? 1 : delimiterLength);
  }
  copyUpTo(end);
}
