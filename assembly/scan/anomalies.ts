// Rows that are read, but that the user should hear of.
import { Anomaly, CR, LF, Report, TAB } from "../abi";
import { byteAt, countLines, sameBytes } from "../bytes";
import { REPORT } from "../memory";
import { cellLength, cellStart, readCell, trimCell } from "./cell";
import { fieldStride } from "./dialect";
import { doubtHeaderStart } from "./doubtful-starts";
import { fieldEnd, fieldStart } from "./scan";

const ANOMALIES: usize = REPORT + Report.Anomalies * 4;
const BYTE_ORDER_MARK: u32 = 0xbf_bb_ef;

/** The header's names, each after its length, or 0. */
let names: usize = 0;
export let skipsRepeatedHeaders: bool = false;
// The first four bytes of the header as it stands, and as it would be with the other quoting, each with the mask of its length.
export let ownStart: u32 = 1;
export let ownMask: u32 = 0;
export let otherStart: u32 = 1;
export let otherMask: u32 = 0;

/** Call it after `setRowRules`. With start 1 and mask 0, no row matches the header. */
export function setHeader(list: usize, skips: bool, own: u32, ownBits: u32, other: u32, otherBits: u32): void {
  names = list;
  doubtHeaderStart(own & 0xff);
  doubtHeaderStart(other & 0xff);
  skipsRepeatedHeaders = skips;
  ownStart = own;
  ownMask = ownBits;
  otherStart = other;
  otherMask = otherBits;
}

export function forgetAnomalies(): void {
  for (let anomaly = 0; anomaly < Anomaly.Scanned; anomaly++) store<u64>(ANOMALIES + anomaly * 8, 0);
}

export function noteAnomaly(anomaly: Anomaly, rowStart: usize): void {
  const entry = ANOMALIES + anomaly * 8;
  if (!load<u32>(entry)) store<u32>(entry, rowStart, 4);
  store<u32>(entry, load<u32>(entry) + 1);
}

/** For a row with the table's width or more. A joined file may have brought its byte-order mark along. */
export function isHeader(row: usize, width: u32): bool {
  let start = fieldStart(row);
  if ((load<u32>(start) & 0xffffff) === BYTE_ORDER_MARK) start += 3;
  if (!names || ((load<u32>(start) & ownMask) !== ownStart && (load<u32>(start) & otherMask) !== otherStart))
    return false;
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
