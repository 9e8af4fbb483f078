// Rows that are read, but that the user should hear of.
import { Anomaly, CR, LF, Report, SPACE, TAB } from "../abi";
import { byteAt, countLines, sameBytes } from "../bytes";
import { REPORT } from "../memory";
import { cellLength, cellStart, findEscape, NO_BREAK_SPACE, readCell, trimCell } from "./cell";
import { fieldStride, quote } from "./dialect";
import { DOUBTFUL_STARTS, doubtHeaderStart } from "./doubtful-starts";
import { fieldEnd, fieldStart } from "./scan";

const ANOMALIES: usize = REPORT + Report.Anomalies * 4;
const BYTE_ORDER_MARK: u32 = 0xbf_bb_ef;

/** The header's names, each after its length, or 0. */
let names: usize = 0;
export let skipsRepeatedHeaders: bool = false;
// The lead is up to four bytes from the start of the header's first name. `leadMask` selects that many bytes of a word.
let lead: u32 = 1;
let leadMask: u32 = 0;
let leadLength: u32 = 0;
let isLeadWholeName: bool = false;

/** Call it after `setRowRules`. If `list` is 0, no row is taken for a repeated header. */
export function setHeader(list: usize, skips: bool): void {
  names = list;
  skipsRepeatedHeaders = skips;
  lead = 1;
  leadMask = leadLength = 0;
  if (!list) return;
  const name = list + 4;
  // The lead stops at a quote or escape character, which is written differently in quoted and unquoted fields.
  leadLength = <u32>(findEscape(name, name + min<u32>(load<u32>(list), 4)) - name);
  leadMask = <u32>(((<u64>1) << (leadLength * 8)) - 1);
  lead = load<u32>(name) & leadMask;
  isLeadWholeName = leadLength === load<u32>(list);
  doubtHeaderStart(byteAt(name));
  doubtHeaderStart(quote & 0xff);
  doubtHeaderStart(NO_BREAK_SPACE & 0xff);
}

/**
 * A quick test that every repeated header passes, and few other rows. After an optional opening quote, the row must start with
 * padding or with the lead. If the lead is the whole first name, the field must also be able to end there.
 */
// @inline
export function mayBeHeader(start: usize): i32 {
  const text = start + <usize>(byteAt(start) === quote);
  const mayEnd = <i32>!isLeadWholeName | <i32>(byteAt(DOUBTFUL_STARTS + byteAt(text + leadLength)) !== 0);
  const isPadded = <i32>(byteAt(text) <= SPACE) | <i32>(load<u16>(text) === NO_BREAK_SPACE);
  return (<i32>((load<u32>(text) & leadMask) === lead) & mayEnd) | isPadded;
}

export function forgetAnomalies(): void {
  for (let anomaly = 0; anomaly < Anomaly.Scanned; anomaly++) store<u64>(ANOMALIES + anomaly * 8, 0);
}

export function noteAnomaly(anomaly: Anomaly, rowStart: usize): void {
  const entry = ANOMALIES + anomaly * 8;
  if (!load<u32>(entry)) store<u32>(entry, rowStart, 4);
  store<u32>(entry, load<u32>(entry) + 1);
}

/** Whether a row, of at least `width` fields, repeats the header. In joined files it may start with a byte-order mark. */
export function isHeader(row: usize, width: u32): bool {
  let start = fieldStart(row);
  if ((load<u32>(start) & 0xffffff) === BYTE_ORDER_MARK) start += 3;
  if (!names) return false;
  for (let field: u32 = 0, name = names; field < width; field++, name += 4 + load<u32>(name)) {
    const entry = row + field * fieldStride();
    readCell(field ? fieldStart(entry) : start, fieldEnd(entry));
    trimCell();
    if (cellLength() !== load<u32>(name) || !sameBytes(cellStart, name + 4, cellLength())) return false;
  }
  return true;
}

/** Whether a row runs over several lines that would each be a row, with all its tabs. */
export function swallowsRows(start: usize, end: usize, width: u32): bool {
  if (!countLines(start, end)) return false;
  let tabs: u32 = 0;
  for (let at = start; at < end; at++) {
    const byte = byteAt(at);
    if (byte === TAB) tabs++;
    else if (byte === LF || (byte === CR && byteAt(at + 1) !== LF)) {
      if (tabs !== width - 1) return false;
      tabs = 0;
    }
  }
  return tabs === width - 1;
}
