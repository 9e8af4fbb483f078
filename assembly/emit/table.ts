// Writes the rows of a table, whose columns the host has copied in. For a few hundred rows at a time, each column
// says where the texts of its cells are, and then one loop copies those spans in order.
import { Emit, NONE, Report } from "../abi";
import { copyCell } from "../bytes";
import { Area, capacityOf, REPORT, report, reserve } from "../memory";
import { Emitter } from "./emitter";
import { restartOutput, startOutput } from "./output";
import { findSpans, MAX_BLOCK_BYTES, spanOf, startSpans } from "./spans";

/** Few enough to stay in the processor's first cache. */
const BLOCK_SPANS: u32 = 2048;

function lengthOfSpans(first: usize, end: usize): u64 {
  let length: u64 = 0;
  for (let span = first; span < end; span += 8) length += load<u32>(span, 4);
  return length;
}

function copySpans(firstOut: usize, first: usize, end: usize): usize {
  let out = firstOut;
  for (let span = first; span < end; span += 8) out = copyCell(out, load<u32>(span), load<u32>(span, 4));
  return out;
}

function repeatSpan(first: usize, end: usize, step: u32, span: u64): void {
  for (let at = first; at < end; at += step) store<u64>(at, span);
}

/** A label brings its prefix along. */
function hasOwnPrefix(emitter: Emitter): bool {
  return emitter.kind !== Emit.Label && emitter.prefixLength > 0;
}

/** Finds the spans of some rows, but not the fixed ones if they are there. Returns their bytes, or too many if it gives up. */
function planRows(first: Emitter | null, row: u32, end: u32, spans: usize, step: u32, hasFixedSpans: bool): u64 {
  let bytes: u64 = 0;
  let span = spans;
  let emitter = first;
  startSpans(restartOutput());
  while (emitter) {
    if (hasOwnPrefix(emitter)) {
      if (!hasFixedSpans)
        repeatSpan(span, spans + (end - row) * step, step, spanOf(emitter.prefix, emitter.prefixLength));
      bytes += <u64>(end - row) * emitter.prefixLength;
      span += 8;
    }
    bytes += findSpans(emitter, row, end, span, step);
    if (isTooLarge(bytes, end - row)) break;
    span += 8;
    emitter = emitter.next;
  }
  return bytes;
}

// @inline
function isTooLarge(bytes: u64, rows: u32): bool {
  return bytes > MAX_BLOCK_BYTES && rows > 1;
}

/**
 * Writes the rows from `firstRow` on until the output is large, and returns the next. A row of only its `blankLength`
 * bytes of separators is replaced by `blankRow`, as a reader would pass over it.
 */
export function emitRows(
  first: Emitter | null,
  firstRow: u32,
  count: u32,
  rowEnd: usize,
  rowEndLength: u32,
  blankLength: i32,
  blankRow: usize,
  blankRowLength: u32,
): u32 {
  let step: u32 = 8;
  let emitter = first;
  while (emitter) {
    step += hasOwnPrefix(emitter) ? 16 : 8;
    emitter = emitter.next;
  }
  let blockRows = max<u32>(16, (BLOCK_SPANS * 8) / step);
  const spans = reserve(Area.Spans, blockRows * step);
  let text = reserve(Area.Text, 0);
  let length: u32 = 0;
  let hasFixedSpans = false;
  startOutput();
  let row = firstRow;
  while (row < count && <u64>length < MAX_BLOCK_BYTES) {
    const end = min(count, row + blockRows);
    const spansEnd = spans + (end - row) * step;
    const guardCounts = load<u64>(REPORT, Report.Guarded * 4);
    const bytes = planRows(first, row, end, spans, step, hasFixedSpans);
    if (isTooLarge(bytes, end - row)) {
      store<u64>(REPORT, guardCounts, Report.Guarded * 4);
      blockRows = (end - row + 7) >> 3;
      continue;
    }
    if (!hasFixedSpans) repeatSpan(spans + step - 8, spansEnd, step, spanOf(rowEnd, rowEndLength));
    hasFixedSpans = true;
    for (let span = spans; blankLength !== NONE && span < spansEnd; span += step) {
      if (load<u32>(span, 4) || lengthOfSpans(span, span + step - 8) !== <u64>blankLength) continue;
      repeatSpan(span, span + step - 8, 8, 0);
      store<u64>(span, spanOf(blankRow, blankRowLength));
      hasFixedSpans = false;
    }

    const needed = <u64>length + bytes + <u64>(end - row) * (rowEndLength + blankRowLength);
    if (needed >= <u64>capacityOf(Area.Text)) {
      const old = text;
      text = reserve(Area.Text, needed + min(needed, MAX_BLOCK_BYTES));
      memory.copy(text, old, length);
    }
    length = <u32>(copySpans(text + length, spans, spansEnd) - text);
    row = end;
  }
  report(Report.Text, text);
  report(Report.TextLength, length);
  return row;
}
