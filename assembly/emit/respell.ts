// `clean`: copies the listed rows with their enum cells spelled as labels, from the index and the decoded ordinals.
import { ByteClass, Edit, Fallback, Kind, NONE, Status } from "../abi";
import { byteAt, copyCell, sameBytes } from "../bytes";
import { Column } from "../decode/column";
import { parseCell } from "../decode/decode";
import { matchCell } from "../decode/members";
import { allocate, allocateZeroed } from "../memory";
import { cellEnd, cellLength, cellStart, cellWasQuoted, readCell, trimCell } from "../scan/cell";
import { fieldStride, quote, skipInitialSpace, skipPadding } from "../scan/dialect";
import { fieldEnd, fieldStart, rowAt, rowEnd } from "../scan/rows";
import { index, indexEnd } from "../scan/scan";
import { roomFor } from "./output";
import { copied, copyLoose, dropField, guardField, moveTo, needsGuard, replaceField, written } from "./splice";
import { classesIn, classOf, findStop, hasFragileEdge } from "./text";

/** Its address, its length, and a byte each for whether it goes as it is into a bare cell and into a quoted one. */
const LABEL_BYTES: u32 = 12;

@unmanaged
export class Labels {
  entries: usize;
  count: u32;
  capacity: u32;
}

@unmanaged
export class Editor {
  /** The first two words are for the host. */
  respelled: u32;
  fallbacks: u32;
  next: Editor | null;
  kind: Edit;
  field: u32;
  fieldOffset: usize;
  column: Column;
  labels: Labels;
  /** How the fallback is written. The length is `NONE` where the cell is to stay. */
  fallbackText: usize;
  fallbackLength: i32;
  ordinals: usize;
  width: u32;
  ordinalMask: u32;
  /** Some cell of this window has taken the fallback. */
  hasFallbacks: bool;
}

let editors: Editor | null = null;
let fieldCount: u32 = 0;
let nextRow: u32 = 0;

export function createLabels(): Labels {
  return changetype<Labels>(allocateZeroed(offsetof<Labels>()));
}

/** The text style is set first. */
export function addLabel(labels: Labels, text: usize, length: u32): void {
  if (labels.count === labels.capacity) {
    labels.capacity = labels.capacity * 2 + 16;
    const entries = allocate(labels.capacity * LABEL_BYTES);
    memory.copy(entries, labels.entries, labels.count * LABEL_BYTES);
    labels.entries = entries;
  }
  const label = labels.entries + labels.count++ * LABEL_BYTES;
  const end = text + length;
  let needsEscape = 0;
  for (let at = text; at < end; at++) needsEscape |= classOf(byteAt(at)) & ByteClass.NeedsEscape;
  const needsQuotes = hasFragileEdge(text, end) || (classesIn(text, end) & ByteClass.NeedsQuotes) !== 0;
  store<u32>(label, text);
  store<u32>(label, length, 4);
  store<bool>(label, !needsQuotes && !needsGuard(text, end, false), 8);
  store<bool>(label, !needsEscape && !needsGuard(text, end, true), 9);
}

/** Editors are made in the order of their fields. */
export function createEditor(
  previous: Editor | null,
  kind: Edit,
  field: u32,
  column: Column,
  labels: Labels,
  fallbackText: usize,
  fallbackLength: i32,
): Editor {
  const editor = changetype<Editor>(allocateZeroed(offsetof<Editor>()));
  editor.kind = kind;
  editor.field = field;
  editor.fieldOffset = field * fieldStride();
  editor.column = column;
  editor.labels = labels;
  editor.fallbackText = fallbackText;
  editor.fallbackLength = fallbackLength;
  if (previous) previous.next = editor;
  return editor;
}

export function setEditData(editor: Editor, ordinals: usize, width: u32, hasFallbacks: bool): void {
  editor.respelled = editor.fallbacks = 0;
  editor.ordinals = ordinals;
  editor.width = width;
  editor.ordinalMask = u32.MAX_VALUE >> (32 - min<u32>(width, 4) * 8);
  editor.hasFallbacks = hasFallbacks;
}

export function startRespelling(first: Editor | null, fields: u32): void {
  editors = first;
  fieldCount = fields;
  nextRow = 0;
}

// @inline
function ordinalIn(editor: Editor, row: u32): u32 {
  return load<u32>(editor.ordinals + row * editor.width) & editor.ordinalMask;
}

/** For the cell last read. */
function takesFallback(column: Column): bool {
  if (column.kind <= Kind.Category) return matchCell(column) > Status.Null;
  if (column.kind !== Kind.String) return parseCell(column) > Status.Null;
  if (column.trims && !cellWasQuoted) trimCell();
  return !column.nullable && (cellLength() === 0 ? !cellWasQuoted : column.listsAsNull());
}

/** Whether a row is sure to keep some text, without which a reader would pass over it. */
function keepsText(row: usize): bool {
  let editor = editors;
  for (let field: u32 = 0; field < fieldCount; field++) {
    while (editor && editor.field < field) editor = editor.next;
    if (editor && editor.field === field && editor.hasFallbacks && editor.column.fallback === Fallback.Null) continue;
    const entry = row + field * fieldStride();
    if (skipPadding(fieldStart(entry), fieldEnd(entry)) < fieldEnd(entry)) return true;
  }
  return false;
}

/** For the cell last read. */
function putFallback(editor: Editor, row: usize, start: usize, end: usize): void {
  const length = editor.fallbackLength;
  if (length === NONE || (length === 0 && cellLength() === 0)) return;
  const isText = editor.column.kind <= Kind.String;
  if (length === 0 && !cellWasQuoted && keepsText(row)) dropField(start, end);
  else if (length === 0 && quote === NONE) return;
  else replaceField(start, end, editor.fallbackText, editor.fallbackText + length, isText);
  editor.fallbacks++;
}

function editCell(editor: Editor, row: usize, start: usize, end: usize): void {
  if (editor.hasFallbacks) {
    readCell(start, end);
    const fallsBack = takesFallback(editor.column);
    readCell(start, end);
    if (fallsBack) {
      putFallback(editor, row, start, end);
      return;
    }
  }
  if (editor.kind === Edit.Guard) guardField(start, end);
  if (editor.kind !== Edit.Respell || ordinalIn(editor, nextRow) >= editor.labels.count) return;
  const label = editor.labels.entries + ordinalIn(editor, nextRow) * LABEL_BYTES;
  const text = <usize>load<u32>(label);
  const length = load<u32>(label, 4);
  readCell(start, end);
  const isSame = cellLength() === length && sameBytes(cellStart, text, length);
  if (!isSame || needsGuard(cellStart, cellEnd, cellWasQuoted)) replaceField(start, end, text, text + length, true);
  editor.respelled += <u32>!isSame;
}

/** Edits cells for as long as they are plain, and returns the editor of the first that is not. It makes no call but to grow. */
// @inline
function editPlainCells(first: Editor | null, row: usize): Editor | null {
  const quoteByte = quote;
  let out = written;
  let from = copied;
  let editor = first;
  while (editor) {
    const start = fieldStart(row + editor.fieldOffset);
    const end = fieldEnd(row + editor.fieldOffset);
    const isQuoted = <u32>(byteAt(start) === quoteByte);
    const text = start + isQuoted;
    if (editor.hasFallbacks || (skipInitialSpace && byteAt(start) <= 0x20)) break;
    if (editor.kind === Edit.Guard) {
      if (
        start < end &&
        (classOf(byteAt(text)) & ByteClass.MayStartFormula || (!isQuoted && findStop(start, end) < end))
      )
        break;
    } else if (editor.kind === Edit.Respell && ordinalIn(editor, nextRow) < editor.labels.count) {
      const label = editor.labels.entries + ordinalIn(editor, nextRow) * LABEL_BYTES;
      if (!load<bool>(label + isQuoted, 8) || isQuoted & <u32>(byteAt(end - 1) !== quoteByte)) break;
      const length = load<u32>(label, 4);
      out = copyCell(roomFor(out, <u32>(text - from) + length), from, <u32>(text - from));
      from = end - isQuoted;
      let differs = <u64>(<u32>(from - text) ^ length);
      let at: u32 = 0;
      do {
        const low = v128.load(load<u32>(label) + at);
        const high = v128.load(load<u32>(label) + at, 16);
        v128.store(out + at, low);
        v128.store(out + at, high, 16);
        const same =
          i8x16.bitmask(i8x16.eq(low, v128.load(text + at))) |
          (i8x16.bitmask(i8x16.eq(high, v128.load(text + at, 16))) << 16);
        differs |= <u64>(<u32>~same) & (((<u64>1) << (<u64>min<u32>(length - at, 32))) - 1);
        at += 32;
      } while (at < length);
      out += length;
      editor.respelled += <u32>(differs !== 0);
    }
    editor = editor.next;
  }
  moveTo(out, from);
  return editor;
}

/** Copies the input up to `limit`, which starts a line. The first `count` listed rows are those of the table. */
export function respellUpTo(limit: usize, count: u32): void {
  const lastField = (fieldCount - 1) * fieldStride();
  let cellsEnd = copied;
  let startsLine = true;
  for (; nextRow < count; nextRow++) {
    const row = <usize>load<u32>(rowAt(nextRow));
    if (fieldStart(row) >= limit) break;
    // More than a line break lies between two rows.
    if (fieldStart(row) - cellsEnd > 2) copyLoose(cellsEnd, fieldStart(row), startsLine);
    // A short row is a copy outside the index, whose added fields lie beyond its end.
    const isPadded = row - index >= indexEnd - index;
    cellsEnd = isPadded ? rowEnd(row) : fieldEnd(row + lastField);
    startsLine = false;
    let editor = editors;
    while (editor) {
      if (!isPadded) editor = editPlainCells(editor, row);
      if (!editor || fieldStart(row + editor.fieldOffset) > cellsEnd) break;
      editCell(editor, row, fieldStart(row + editor.fieldOffset), fieldEnd(row + editor.fieldOffset));
      editor = editor.next;
    }
  }
  copyLoose(cellsEnd, limit, startsLine);
}
