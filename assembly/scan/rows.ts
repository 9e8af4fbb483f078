// Stage two: cut the index into rows. A row is the address of its first index entry.
import { Anomaly, CR, ExtraFields, LF, MAX_ROWS, Report, RowFault, Status, TAB } from "../abi";
import { byteAt, isBreak } from "../bytes";
import { Area, growTo, report, reserve } from "../memory";
import { forgetAnomalies, isHeader, mayBeHeader, noteAnomaly, skipsRepeatedHeaders, swallowsRows } from "./anomalies";
import { cellEnd, cellStart, readCell, trimCell } from "./cell";
import { delimiter, delimiterLength, fieldStride, isCommentAt, skipPadding } from "./dialect";
import { DOUBTFUL_STARTS, resetDoubtfulStarts } from "./doubtful-starts";
import { fieldFaultAt, fieldFaultSeenAt, fieldStatus, findFieldEnd } from "./field";
import { breakCount, mayHoldNonAscii } from "./masks";
import { countScannedLines, mayHoldQuotedBreak } from "./quoted-breaks";
import { fieldEnd, fieldStart, index, indexEnd, quoteFaults } from "./scan";
import { findBadUtf8 } from "./utf8";

const PADDED_BYTES: u32 = 1 << 20;
const RARE_RUN_ROWS: u32 = 128;

let width: u32 = 0;
let minWidth: u32 = 0;
/** The usual number of fields, which is more than the width where rows end with a delimiter. */
let usualWidth: u32 = 0;
let extraFields: ExtraFields = ExtraFields.Note;
let keepsBlankRows: bool = false;
let stopsAtFault: bool = true;
export let maxRecordBytes: u32 = 0;
let maxColumns: u32 = 0;

let rows: usize = 0;
let rowsEnd: usize = 0;
let faults: usize = 0;
let faultCount: u32 = 0;
let paddedBytes: u32 = 0;
/** The first entry of the next row. */
let cursor: usize = 0;
let breaksPassed: u32 = 0;
let linesPassed: u32 = 0;
let badByte: usize = 0;

/** Rows of `fewest` to `fields` fields are good, and longer ones as `extraFieldsRule` says. The dialect is set first. */
export function setRowRules(
  fields: u32,
  fewest: u32,
  usual: u32,
  extraFieldsRule: ExtraFields,
  keepBlank: bool,
  stop: bool,
  bytes: u32,
  columns: u32,
): void {
  width = fields;
  minWidth = fewest;
  usualWidth = usual;
  extraFields = extraFieldsRule;
  keepsBlankRows = keepBlank;
  stopsAtFault = stop;
  maxRecordBytes = bytes;
  maxColumns = columns;
  resetDoubtfulStarts();
}

/** The address of a row's entry in the list of rows. */
// @inline
export function rowAt(row: u32): usize {
  return rows + row * 4;
}

// @inline
export function numberOf(rowAddress: usize): u32 {
  return <u32>(rowAddress - rows) >> 2;
}

const EMPTY_FIELD: usize = memory.data(16, 4);
store<u32>(EMPTY_FIELD, EMPTY_FIELD + 7);
store<u32>(EMPTY_FIELD, EMPTY_FIELD + 8, 4);

/** A list of rows of one empty field each. */
export function emptyRows(count: u32): usize {
  const list = reserve(Area.EmptyRows, count * 4);
  for (let row: u32 = 0; row < count; row++) store<u32>(list + row * 4, EMPTY_FIELD + 4);
  return list;
}

/** Switches to another list of rows, and returns the one that it replaces. */
export function useRows(list: usize): usize {
  const old = rows;
  rows = list;
  return old;
}

/** The index entry of a field of a listed row. */
// @inline
export function entryOf(row: u32, fieldOffset: usize): usize {
  return <usize>load<u32>(rowAt(row)) + fieldOffset;
}

/** The entry that ends the row starting at `first`, or `limit` if the row is not complete. */
function findRowEnd(first: usize, limit: usize): usize {
  let entry = first;
  while (entry < limit && !isBreak(byteAt(fieldEnd(entry)))) entry += 4;
  return entry;
}

/** The line break that ends a listed row. */
export function rowEnd(row: usize): usize {
  return fieldEnd(findRowEnd(row, usize.MAX_VALUE));
}

// @inline
function isCrLf(at: usize, end: usize): bool {
  return load<u16>(at) === <u16>(CR | (LF << 8)) && at + 1 < end;
}

/** Lists rows up to the first that needs a closer look, and returns the list's end. Inlining makes `comparesHeader` a constant. */
// @inline
function listRegular(
  first: usize,
  firstOut: usize,
  outEnd: usize,
  lastField: usize,
  step: usize,
  lineBreak: u32,
  breakMask: u32,
  comparesHeader: bool,
): usize {
  const longest = maxRecordBytes;
  const lastGood = badByte - 1;
  let out = firstOut;
  for (let row = first; out < outEnd; out += 4, row += step) {
    const start = fieldStart(row);
    const stop = fieldEnd(row + lastField);
    let doubt = byteAt(DOUBTFUL_STARTS + byteAt(start));
    if (comparesHeader) doubt = (doubt & 1) | mayBeHeader(start);
    // One branch for all doubts. The two differences turn negative past their limits.
    const isPastLimit = ((longest - <u32>(stop - start)) | <u32>(lastGood - stop)) >> 31;
    if (((load<u32>(stop) & breakMask) ^ lineBreak) | isPastLimit | doubt) break;
    store<u32>(out, row);
  }
  return out;
}

/** Of the rows just listed, the first that ends in a CRLF among lone CRs, or has text beyond the last column. */
function findRareDoubt(listEnd: usize, end: usize, isLoneCr: bool): usize {
  let at = rowsEnd;
  for (; at < listEnd; at += 4) {
    const stop = fieldEnd(load<u32>(at) + (usualWidth - 1) * fieldStride());
    const surplusBytes = <u32>(stop - fieldEnd(load<u32>(at) + (width - 1) * fieldStride()));
    if ((isLoneCr && isCrLf(stop, end)) || surplusBytes !== (usualWidth - width) * delimiterLength) break;
  }
  return at;
}

/**
 * Takes rows for as long as each has the first one's line break exactly where its last field should end.
 * Two short rows can pass as one, which the caller finds out by counting the breaks.
 */
function takeRegularRows(end: usize, rowsLimit: usize): void {
  const lastField = (usualWidth - 1) * fieldStride();
  if (cursor + lastField >= indexEnd) return;
  const firstStop = fieldEnd(cursor + lastField);
  if (!isBreak(byteAt(firstStop))) return;
  // With a fixed step from row to row, no load has to wait for the one before it.
  const breakLength: u32 = isCrLf(firstStop, end) ? 2 : 1;
  const step = lastField + breakLength * 4;
  const breakMask: u32 = breakLength === 2 ? 0xffff : 0xff;
  const lineBreak = load<u32>(firstStop) & breakMask;
  // Rows that may be taken back are listed a few at a time, which keeps the time linear.
  const most = lineBreak === <u32>CR || usualWidth > width ? RARE_RUN_ROWS : <u32>MAX_ROWS;
  const outEnd = min(rowsLimit, rowsEnd + min<usize>((indexEnd - cursor) / step, most) * 4);
  let out = listRegular(cursor, rowsEnd, outEnd, lastField, step, lineBreak, breakMask, false);
  // The header is compared only in this second run, as in many files no row starts with a quote or with the header's first byte.
  out = listRegular(cursor + ((out - rowsEnd) >> 2) * step, out, outEnd, lastField, step, lineBreak, breakMask, true);
  if (most === RARE_RUN_ROWS) out = findRareDoubt(out, end, lineBreak === <u32>CR);
  const taken = <u32>(out - rowsEnd) >> 2;
  linesPassed += taken;
  breaksPassed += taken * breakLength;
  cursor += taken * step;
  rowsEnd = out;
}

export function isBlank(first: usize, last: usize): bool {
  for (let entry = first; entry <= last; entry += fieldStride()) {
    if (skipPadding(fieldStart(entry), fieldEnd(entry)) < fieldEnd(entry)) return false;
  }
  return true;
}

function areEmpty(first: usize, last: usize): bool {
  for (let entry = first; entry <= last; entry += fieldStride()) {
    readCell(fieldStart(entry), fieldEnd(entry));
    trimCell();
    if (cellStart < cellEnd) return false;
  }
  return true;
}

/** Copies a short row's entries and adds empty fields. Returns 0 when there is no room left. */
function padRow(first: usize, last: usize): usize {
  const size = width * fieldStride() + 4;
  if (paddedBytes > PADDED_BYTES) return 0;
  const row = reserve(Area.PaddedRows, PADDED_BYTES + size) + paddedBytes + 4;
  paddedBytes += size;
  memory.copy(row - 4, first - 4, last - first + 8);
  for (let entry = row + (last - first) + 4; entry < row + size - 4; entry += 4) store<u32>(entry, fieldStart(entry));
  // The empty fields lie one byte apart beyond the row, and decoders load from there.
  growTo(<u64>fieldEnd(last) + size + 192);
  return row;
}

function refuse(status: Status, last: usize, at: usize, field: u32): Status {
  const fault = faults + faultCount++ * RowFault.Words * 4;
  store<u32>(fault, status, RowFault.Status * 4);
  store<u32>(fault, fieldStart(cursor), RowFault.Start * 4);
  store<u32>(fault, fieldEnd(last), RowFault.End * 4);
  store<u32>(fault, at, RowFault.At * 4);
  store<u32>(fault, field, RowFault.Field * 4);
  return status;
}

/** Records what is wrong with the size, the quotes or the bytes of the row at the cursor. */
function checkSyntax(last: usize, fields: u32, end: usize, isFinal: bool): Status {
  const start = fieldStart(cursor);
  if (fieldEnd(last) - start > maxRecordBytes) return refuse(Status.RecordTooLong, last, start, 0);
  let status = Status.Ok;
  let blamedByte: usize = 0;
  let blamedField: u32 = 0;
  for (let field: u32 = 0; field < fields && (quoteFaults || badByte <= fieldEnd(last)); field++) {
    const entry = cursor + field * fieldStride();
    findFieldEnd(fieldStart(entry), end, isFinal);
    // With smaller chunks, the size limit would be hit before this fault is seen. The result must not depend on the chunks.
    if (fieldStatus !== Status.Ok && fieldFaultSeenAt - start > maxRecordBytes) {
      return refuse(Status.RecordTooLong, last, start, 0);
    }
    if (status !== Status.Ok) continue;
    if (fieldStatus !== Status.Ok) status = fieldStatus;
    else if (badByte <= fieldEnd(entry)) status = Status.BadEncoding;
    blamedByte = status === Status.BadEncoding ? badByte : fieldFaultAt;
    blamedField = field;
  }
  if (fields > maxColumns) return refuse(Status.TooManyColumns, last, start, fields);
  return status === Status.Ok ? status : refuse(status, last, blamedByte, blamedField);
}

/** For a row at the cursor whose syntax is sound. Returns `Ok` if it is to be listed, and `Null` if it is passed over. */
function checkFields(last: usize, fields: u32): Status {
  const start = fieldStart(cursor);
  const hasText = !areEmpty(cursor + width * fieldStride(), last);
  if (fields >= width && !hasText && isHeader(cursor, width)) {
    noteAnomaly(Anomaly.RepeatedHeader, start);
    if (skipsRepeatedHeaders) return Status.Null;
  }
  if (extraFields === ExtraFields.Cut) {
    if (hasText) noteAnomaly(Anomaly.Cut, start);
    return Status.Ok;
  }
  const isOdd = fields >= width && fields !== usualWidth;
  if (fields < minWidth || hasText || (isOdd && extraFields !== ExtraFields.Note))
    return refuse(Status.FieldCount, last, start, fields);
  if (isOdd) noteAnomaly(Anomaly.Width, start);
  return Status.Ok;
}

/** Lists, passes over or refuses the row at the cursor. Returns false when the pass must stop. */
function takeAnyRow(end: usize, isFinal: bool): bool {
  // A huge row that has no line break yet is not walked, as it cannot be complete.
  if (breakCount === 0) return false;
  const last = findRowEnd(cursor, indexEnd);
  if (last === indexEnd) return false;
  const start = fieldStart(cursor);
  const stop = fieldEnd(last);
  const fields = <u32>(last - cursor) / fieldStride() + 1;
  const isComment = isCommentAt(start, stop) && stop - start <= maxRecordBytes;
  let status = isComment ? Status.Ok : checkSyntax(last, fields, end, isFinal);

  const blank = isBlank(cursor, last);
  if (status === Status.Ok && !isComment && (keepsBlankRows || !blank)) {
    if (!blank) status = checkFields(last, fields);
    if (status === Status.Ok) {
      const row = fields < width ? padRow(cursor, last) : cursor;
      if (!row) return false;
      store<u32>(rowsEnd, row);
      rowsEnd += 4;
    }
  }

  const breaks: u32 = isCrLf(stop, end) ? 2 : 1;
  cursor = last + breaks * 4;
  breaksPassed += breaks;
  linesPassed++;
  if (badByte <= stop) badByte = findBadUtf8(stop + 1, end);
  return status <= Status.Null || (!stopsAtFault && status < Status.RecordTooLong);
}

function takeRows(end: usize, isFinal: bool, maxRows: u32, expectRegular: bool): void {
  cursor = index;
  rowsEnd = rows;
  faultCount = paddedBytes = breaksPassed = linesPassed = 0;
  forgetAnomalies();
  badByte = mayHoldNonAscii ? findBadUtf8(fieldStart(index), end) : end;
  const rowsLimit = rows + maxRows * 4;
  do {
    if (expectRegular) takeRegularRows(end, rowsLimit);
  } while (rowsEnd < rowsLimit && faultCount < <u32>MAX_ROWS && takeAnyRow(end, isFinal));
}

/** Lists up to `maxRows` good rows of the last scan and the faults among them. Returns the number of good rows. */
export function findRows(end: usize, isFinal: bool, maxRows: u32): u32 {
  const most = <u64>min<u32>(breakCount, MAX_ROWS);
  rows = reserve(Area.Rows, most * 4);
  faults = reserve(Area.RowFaults, most * RowFault.Words * 4);
  const expectRegular = quoteFaults === 0 && usualWidth <= maxColumns;
  takeRows(end, isFinal, maxRows, expectRegular);
  if (expectRegular && breaksPassed !== breakCount) takeRows(end, isFinal, maxRows, false);

  for (let row = rows; mayHoldQuotedBreak() && delimiter === TAB && width > 1 && row < rowsEnd; row += 4) {
    const start = fieldStart(load<u32>(row));
    if (swallowsRows(start, rowEnd(load<u32>(row)), usualWidth)) noteAnomaly(Anomaly.SwallowedRows, start);
  }
  const consumed = fieldStart(cursor);
  report(Report.Rows, rows);
  report(Report.RowFaults, faults);
  report(Report.RowFaultCount, faultCount);
  report(Report.Consumed, consumed);
  report(Report.Lines, countScannedLines(fieldStart(index), consumed, linesPassed));
  return <u32>(rowsEnd - rows) >> 2;
}
