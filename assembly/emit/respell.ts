// `clean`: copies the listed rows with their enum cells spelled as labels, from the index and the decoded ordinals.
import { ByteClass, Edit } from "../abi";
import { byteAt, copyCell, fillAfter, lanesBelow } from "../bytes";
import { Area, reserve } from "../memory";
import { fieldStride, quote, skipInitialSpace } from "../scan/dialect";
import { mayHoldQuote } from "../scan/masks";
import { entryOf, rowAt, rowEnd } from "../scan/rows";
import { fieldEnd, fieldStart, index, indexEnd } from "../scan/scan";
import { editCell } from "./edit-cell";
import { Editor, editorAt, editorCount, fieldCount, Label, labelAt, NEEDS_CARE } from "./editor";
import { roomFor } from "./output";
import { copied, copyLoose, moveTo, written } from "./splice";
import { classOf, findStop } from "./text";

const MAX_BREAK_LENGTH: u32 = 2;
const PLAN_BYTES: u32 = 16;
/** Few enough to stay in the processor's first cache, with the rows that they are for. */
const RUN_PLANS: u32 = 512;

/** For a cell as long as the label. */
// @inline
function endsAlike(label: Label, cell: usize): bool {
  let at: u32 = 32;
  while (
    at < label.length &&
    !(i8x16.bitmask(i8x16.ne(v128.load(label.text + at), v128.load(cell + at))) & lanesBelow(label.length - at))
  )
    at += 16;
  return at >= label.length;
}

/**
 * Plans the cells of one field, `step` bytes apart: the start and the end of the text that goes, and the address and the
 * length of the label that comes. A cell that is not plain gets `NEEDS_CARE` for that length. The flag is a constant where
 * this is inlined.
 */
// @inline
function planLabels(editor: Editor, firstRow: u32, endRow: u32, firstPlan: usize, step: u32, mayBeQuoted: bool): void {
  const quoteByte = quote;
  const fieldOffset = editor.fieldOffset - 4;
  const entries = editor.labels.entries;
  const labelCount = editor.labels.count;
  let ordinals = editor.ordinals + firstRow * editor.width;
  let plan = firstPlan;
  let respelled: u32 = 0;
  for (let row = rowAt(firstRow), end = rowAt(endRow); row < end; row += 4, plan += step, ordinals += editor.width) {
    const field = <usize>load<u32>(row) + fieldOffset;
    const isQuoted = mayBeQuoted ? <u32>(<i32>load<u8>(load<u32>(field), 1) === quoteByte) : 0;
    const start = <usize>load<u32>(field) + 1 + isQuoted;
    const stop = <usize>load<u32>(field, 4) - isQuoted;
    const ordinal = load<u32>(ordinals) & editor.ordinalMask;
    store<u32>(plan, start);
    if (ordinal >= labelCount) {
      store<u32>(plan, start, 4);
      store<u64>(plan, 0, 8);
      continue;
    }
    const label = labelAt(entries, ordinal);
    let length = load<i32>(changetype<usize>(label) + isQuoted * 4, offsetof<Label>("bareLength"));
    if (mayBeQuoted && isQuoted & <u32>(byteAt(stop) !== quoteByte)) length = NEEDS_CARE;
    store<u32>(plan, stop, 4);
    store<u32>(plan, label.text, 8);
    store<i32>(plan, length, 12);
    const fill = fillAfter(min<u32>(<u32>(stop - start), 32));
    const inLow = v128.xor(label.low, v128.or(v128.load(start), v128.load(fill)));
    const inHigh = v128.xor(label.high, v128.or(v128.load(start, 16), v128.load(fill, 16)));
    let differs = <u32>v128.any_true(v128.or(inLow, inHigh));
    if (<u32>length >= 32) {
      if (length === NEEDS_CARE) continue;
      if (<i32>(stop - start) !== length || !endsAlike(label, start)) differs = 1;
    }
    respelled += differs;
  }
  editor.respelled += respelled;
}

function planBareLabels(editor: Editor, firstRow: u32, endRow: u32, firstPlan: usize, step: u32): void {
  planLabels(editor, firstRow, endRow, firstPlan, step, false);
}

function planAnyLabels(editor: Editor, firstRow: u32, endRow: u32, firstPlan: usize, step: u32): void {
  planLabels(editor, firstRow, endRow, firstPlan, step, true);
}

/** As `planLabels`, for a field of which only the odd cell changes. */
function planOthers(editor: Editor, firstRow: u32, endRow: u32, firstPlan: usize, step: u32): void {
  const hasAliases = editor.kind === Edit.Check && editor.column.aliases !== null;
  const needsCare =
    editor.hasFallbacks || hasAliases || editor.emptiesNulls || skipInitialSpace || editor.kind === Edit.RespellItems;
  for (let row = firstRow, plan = firstPlan; row < endRow; row++, plan += step) {
    const entry = entryOf(row, editor.fieldOffset);
    const start = fieldStart(entry);
    const stop = fieldEnd(entry);
    const isQuoted = byteAt(start) === quote;
    let isOdd = needsCare;
    if (editor.kind <= Edit.GuardTrimmed && start < stop && !isOdd) {
      isOdd =
        (classOf(byteAt(start + <usize>isQuoted)) & ByteClass.MayStartFormula) !== 0 ||
        (!isQuoted && findStop(start, stop) < stop);
    }
    store<u32>(plan, start);
    store<u32>(plan, start, 4);
    store<u32>(plan, 0, 8);
    store<i32>(plan, isOdd ? NEEDS_CARE : 0, 12);
  }
}

/** Carries out plans up to the first that needs care, and returns that one. The caller has made room for them. */
function copyPlanned(first: usize, end: usize): usize {
  let out = written;
  let from = copied;
  let plan = first;
  for (; plan < end && load<i32>(plan, 12) !== NEEDS_CARE; plan += PLAN_BYTES) {
    out = copyCell(copyCell(out, from, load<u32>(plan) - <u32>from), load<u32>(plan, 8), load<u32>(plan, 12));
    from = load<u32>(plan, 4);
  }
  moveTo(out, from);
  return plan;
}

/** For rows that follow each other, and end at `cellsEnd`. Planning by field and then copying in order keeps each loop simple. */
function editRun(firstRow: u32, endRow: u32, cellsEnd: usize): void {
  const step = editorCount * PLAN_BYTES;
  const plans = reserve(Area.Spans, (endRow - firstRow) * step);
  const plansEnd = plans + (endRow - firstRow) * step;
  let labelBytes: u64 = 0;
  for (let at: u32 = 0; at < editorCount; at++) {
    const editor = editorAt(at);
    const isPlain = editor.kind === Edit.Respell && !editor.hasFallbacks && !editor.emptiesNulls && !skipInitialSpace;
    if (!isPlain) planOthers(editor, firstRow, endRow, plans + at * PLAN_BYTES, step);
    else if (mayHoldQuote) planAnyLabels(editor, firstRow, endRow, plans + at * PLAN_BYTES, step);
    else planBareLabels(editor, firstRow, endRow, plans + at * PLAN_BYTES, step);
    if (isPlain) labelBytes += <u64>(endRow - firstRow) * editor.labels.longest;
  }
  for (let plan = plans; plan < plansEnd; plan += PLAN_BYTES) {
    moveTo(roomFor(written, <u64>(cellsEnd - copied) + labelBytes), copied);
    plan = copyPlanned(plan, plansEnd);
    const number = <u32>(plan - plans) / PLAN_BYTES;
    if (plan < plansEnd) editCell(editorAt(number % editorCount), firstRow + number / editorCount);
  }
}

/** A short row is a copy outside the index, whose added fields lie beyond its end. */
// @inline
function isPadded(row: u32): bool {
  return entryOf(row, 0) - index >= indexEnd - index;
}

/** Copies the input up to `limit`, which starts a line. Of the `count` listed rows, it goes on from `firstRow`, and returns the next. */
export function respellUpTo(limit: usize, firstRow: u32, count: u32): u32 {
  const lastField = (fieldCount - 1) * fieldStride();
  let rowWeight: u32 = 1;
  // The room for a run is that for its longest labels.
  for (let at: u32 = 0; at < editorCount; at++)
    rowWeight += 1 + (editorAt(at).kind === Edit.Respell ? editorAt(at).labels.longest >> 10 : 0);
  const runRows = 1 + RUN_PLANS / rowWeight;
  let cellsEnd = copied;
  let startsLine = true;
  let row = firstRow;
  while (row < count && fieldStart(entryOf(row, 0)) < limit) {
    const first = row;
    if (fieldStart(entryOf(row, 0)) - cellsEnd > MAX_BREAK_LENGTH)
      copyLoose(cellsEnd, fieldStart(entryOf(row, 0)), startsLine);
    startsLine = false;
    if (isPadded(row)) {
      cellsEnd = rowEnd(entryOf(row++, 0));
      for (let at: u32 = 0; at < editorCount && fieldStart(entryOf(first, editorAt(at).fieldOffset)) <= cellsEnd; at++)
        editCell(editorAt(at), first);
      continue;
    }
    const end = min(count, first + runRows);
    do cellsEnd = fieldEnd(entryOf(row++, lastField));
    while (
      row < end &&
      !isPadded(row) &&
      fieldStart(entryOf(row, 0)) - cellsEnd <= MAX_BREAK_LENGTH &&
      cellsEnd + 1 < limit
    );
    editRun(first, row, cellsEnd);
  }
  copyLoose(cellsEnd, limit, startsLine);
  return row;
}
