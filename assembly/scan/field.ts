// The grammar of one field, a byte at a time. The block scan comes here for what masks cannot settle.
import { Status } from "../abi";
import { byteAt, findBreak, isBreak } from "../bytes";
import { escapeByte, hasSpaceRuns, isDelimiterAt, quote, skipInitialSpace, skipPadding } from "./dialect";

/** `Ok`, `BadQuote` or `UnclosedQuote`, for the field last walked. */
export let fieldStatus: Status = Status.Ok;
export let fieldFaultAt: usize = 0;
/** How far the walk had to look before it knew of the fault. */
export let fieldFaultSeenAt: usize = 0;

function findSeparator(start: usize, end: usize): usize {
  let at = start;
  while (at < end && !isBreak(byteAt(at)) && !isDelimiterAt(at, end)) at++;
  if (!hasSpaceRuns || at === end) return at;
  // Spaces at the end of a line open no field.
  const next = skipPadding(at, end);
  return next === end || isBreak(byteAt(next)) ? next : at;
}

function findClosingQuote(start: usize, end: usize): usize {
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte !== quote && byte !== escapeByte) continue;
    if (at + 1 === end) break;
    const next = byteAt(at + 1);
    if (next === quote || (byte === escapeByte && next === escapeByte)) at++;
    else if (byte === quote) return at;
  }
  return end;
}

/**
 * The separator that ends the field at `start`, or `end` if more input is needed to tell.
 * A broken quoted field ends with the line on which it opened, so the rows that it
 * would have swallowed are read as rows. Final input ends with a line break.
 */
export function findFieldEnd(start: usize, end: usize, isFinal: bool): usize {
  fieldStatus = Status.Ok;
  const opening = skipInitialSpace ? skipPadding(start, end) : start;
  if (opening >= end || byteAt(opening) !== quote) return findSeparator(opening, end);

  const closing = findClosingQuote(opening + 1, end);
  if (closing === end) {
    if (!isFinal) return end;
    fieldStatus = Status.UnclosedQuote;
    fieldFaultAt = opening;
    fieldFaultSeenAt = end - 1;
    return findBreak(opening, end);
  }
  const after = hasSpaceRuns ? closing + 1 : skipPadding(closing + 1, end);
  const separator = findSeparator(after, end);
  if (separator === after || separator === end || isDelimiterAt(after, end)) return separator;

  const firstBreak = findBreak(opening, closing);
  fieldStatus = Status.BadQuote;
  fieldFaultSeenAt = separator;
  fieldFaultAt = firstBreak < closing ? opening : after;
  return firstBreak < closing ? firstBreak : separator;
}
