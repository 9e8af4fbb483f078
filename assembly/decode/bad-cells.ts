// Counts the bad cells of a column by their bytes. A dirty file has many of them, but few different ones.
import { Report } from "../abi";
import { sameBytes } from "../bytes";
import { Area, REPORT, reserve } from "../memory";
import { fieldStride } from "../scan/dialect";
import { entryOf } from "../scan/rows";
import { fieldEnd, fieldStart } from "../scan/scan";
import { hashBytes } from "./dictionary";
import { findFault } from "./outcomes";

const MAX_SLOTS: u32 = 1 << 14;
/** A cell that finds no slot within so many takes the last of them, so a crafted file makes no long chain. */
const MAX_PROBES: u32 = 8;

@unmanaged
class Slot {
  start: usize;
  length: u32;
  /** How many cells with these bytes are in the list, and where the last of them is. */
  listed: u32;
  last: usize;
}

/** The slot of these bytes, or else a free one. */
// @inline
function findSlot(slots: usize, slotCount: u32, start: usize, length: u32): Slot {
  const hash = hashBytes(start, length, 0);
  let slot = changetype<Slot>(slots);
  for (let probe: u32 = 0; probe < MAX_PROBES; probe++) {
    slot = changetype<Slot>(slots + ((hash + probe) & (slotCount - 1)) * offsetof<Slot>());
    if (slot.listed === 0 || (slot.length === length && sameBytes(slot.start, start, length))) return slot;
  }
  slot.listed = 0;
  return slot;
}

/**
 * Lists the bad cells of the column last decoded, but no more than `maxAlike` with the same bytes: the last of those stands
 * for the rest too. Gives the address of the number of entries, after which each has its row and the cells that it stands for.
 */
export function listBadCells(field: u32, rowCount: u32, maxAlike: u32): usize {
  const cellCount = load<u32>(REPORT, Report.CellFaultCount * 4);
  const slotCount = min(MAX_SLOTS, (<u32>4) << (32 - clz(cellCount)));
  const slotBytes = slotCount * offsetof<Slot>();
  const slots = reserve(Area.BadCells, <u64>slotBytes + <u64>cellCount * 8 + 4);
  memory.fill(slots, 0, slotBytes);
  const list = slots + slotBytes;
  const fieldOffset = field * fieldStride();
  let end = list + 4;
  for (let row = findFault(0, rowCount); row < rowCount; row = findFault(row + 1, rowCount)) {
    const entry = entryOf(row, fieldOffset);
    const start = fieldStart(entry);
    const length = <u32>(fieldEnd(entry) - start);
    const slot = findSlot(slots, slotCount, start, length);
    if (slot.listed === maxAlike) {
      store<u32>(slot.last, load<u32>(slot.last, 4) + 1, 4);
      continue;
    }
    slot.start = start;
    slot.length = length;
    slot.listed++;
    slot.last = end;
    store<u32>(end, row);
    store<u32>(end, 1, 4);
    end += 8;
  }
  store<u32>(list, <u32>(end - list) >> 3);
  return list;
}
