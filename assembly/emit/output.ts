// The output buffer. A writer keeps its write address in a local, `out`, which changes when the buffer grows.
import { Report } from "../abi";
import { Area, capacityOf, report, reserve } from "../memory";

let start: usize = 0;
let limit: usize = 0;

function moveToNewBuffer(size: u64): void {
  start = reserve(Area.Output, size);
  limit = start + capacityOf(Area.Output);
}

export function startOutput(): usize {
  moveToNewBuffer(1 << 16);
  report(Report.Guarded, 0);
  report(Report.GuardQuoted, 0);
  return start;
}

/** Returns the start of the buffer, so that the output so far is overwritten. */
export function restartOutput(): usize {
  return start;
}

function grow(out: usize, size: u64): usize {
  const old = start;
  moveToNewBuffer(<u64>(out - old) * 2 + size);
  memory.copy(start, old, out - old);
  return start + (out - old);
}

/** Makes room for `size` bytes, beyond which whole vectors may be stored, and returns `out`. */
// @inline
export function roomFor(out: usize, size: u64): usize {
  return <u64>out + size > <u64>limit ? grow(out, size) : out;
}

// @inline
export function lengthOf(out: usize): u32 {
  return <u32>(out - start);
}

export function finishOutput(out: usize): void {
  report(Report.Text, start);
  report(Report.TextLength, lengthOf(out));
}
