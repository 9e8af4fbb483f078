// A bump allocator. Nothing is freed on its own: the host resets the heap between reads.
import { Report } from "./abi";
import { outOfMemory } from "./host";

/** Vector loads and stores may run this far past the end of any allocation. */
const SLACK: u64 = 192;

/** As `build/compile.mjs` sets it. */
const MAX_MEMORY: u64 = 1 << 31;

let top: usize = __heap_base;

export const REPORT: usize = memory.data(Report.Words * 4, 8);

// @inline
export function report(word: Report, value: usize): void {
  store<u32>(REPORT + word * 4, value);
}

// @inline
export function addToReport(word: Report, amount: u32): void {
  report(word, load<u32>(REPORT + word * 4) + amount);
}

export function growTo(end: u64): void {
  if (end > MAX_MEMORY) outOfMemory();
  const missing = <i32>((end + 0xffff) >> 16) - memory.size();
  if (missing <= 0) return;
  if (memory.grow(max(missing, memory.size() >> 1)) < 0 && memory.grow(missing) < 0) outOfMemory();
}

/** Sizes have 64 bits, so that one that is too large fails here, and does not wrap around to a small one. */
export function allocate(size: u64): usize {
  const start = (top + 63) & ~63;
  const end = <u64>start + size + SLACK;
  growTo(end);
  top = <usize>end;
  return start;
}

export function allocateZeroed(size: u64): usize {
  const start = allocate(size);
  memory.fill(start, 0, <usize>size);
  return start;
}

const SMALL_BLOCK: u32 = 1 << 14;
let small: usize = 0;
let smallEnd: usize = 0;

/** For many small pieces, which then lie close together. Only the latest has slack after it. */
export function allocatePacked(size: u32): usize {
  if (small + size >= smallEnd) {
    small = allocate(size + SMALL_BLOCK);
    smallEnd = small + size + SMALL_BLOCK;
  }
  small += size;
  return small - size;
}

export function heapTop(): usize {
  return top;
}

export enum Area {
  Index,
  Rows,
  RowFaults,
  PaddedRows,
  Cell,
  Key,
  Values,
  States,
  Text,
  Output,
  Table,
  Spans,
  EmptyRows,
  Items,
  Joined,
  BadCells,
  BadRows,
  Count,
}

const AREAS: usize = memory.data(Area.Count * 8, 8);

/** A work area of at least `size` bytes. Its content is lost when it has to grow. */
export function reserve(area: Area, size: u64): usize {
  const slot = AREAS + area * 8;
  if (size >= <u64>load<u32>(slot, 4)) enlarge(slot, size);
  return load<u32>(slot);
}

export function capacityOf(area: Area): u32 {
  return load<u32>(AREAS + area * 8, 4);
}

function enlarge(slot: usize, size: u64): void {
  const capacity = size + (size >> 1) + 64;
  store<u32>(slot, allocate(capacity));
  store<u32>(slot, <u32>capacity, 4);
}

export function resetHeap(): void {
  top = __heap_base;
  small = smallEnd = 0;
  memory.fill(AREAS, 0, Area.Count * 8);
}
