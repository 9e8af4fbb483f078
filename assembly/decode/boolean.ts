import { Status } from "../abi";
import { byteAt, toLower } from "../bytes";
import { REPORT } from "../memory";
import { cellEnd, cellLength, cellStart } from "../scan/cell";
import { Column } from "./column";
import { findMember, ordinal } from "./members";

// Each word as its lower-case bytes, after a leading 1 that fixes its length.
const TRUE: u64 = 0x01_74_72_75_65;
const YES: u64 = 0x01_79_65_73;
const Y: u64 = 0x01_79;
const T: u64 = 0x01_74;
const F: u64 = 0x01_66;
const ON: u64 = 0x01_6f_6e;
const ONE: u64 = 0x01_31;
const FALSE: u64 = 0x01_66_61_6c_73_65;
const NO: u64 = 0x01_6e_6f;
const N: u64 = 0x01_6e;
const OFF: u64 = 0x01_6f_66_66;
const ZERO: u64 = 0x01_30;

/** Reads the cell last read and leaves 1 or 0 at `Report.Value`. */
export function parseBoolean(column: Column): Status {
  if (changetype<usize>(column.members)) {
    const status = findMember(column);
    store<u64>(REPORT, ordinal);
    return status === Status.Ok ? status : Status.Malformed;
  }
  if (cellLength() > 5) return Status.Malformed;
  let word: u64 = 1;
  for (let at = cellStart; at < cellEnd; at++) word = (word << 8) | <u64>toLower(byteAt(at));
  const isTrue = word === TRUE || word === YES || word === Y || word === T || word === ON || word === ONE;
  const isFalse = word === FALSE || word === NO || word === N || word === F || word === OFF || word === ZERO;
  store<u64>(REPORT, <u64>isTrue);
  return isTrue || isFalse ? Status.Ok : Status.Malformed;
}
