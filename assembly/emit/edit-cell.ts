// The general path by which `clean` edits one cell: one with a fallback, with padding, or with a label that needs quotes or the
// guard.
import { Edit, Kind, NONE, Status } from "../abi";
import { sameBytes } from "../bytes";
import { Column } from "../decode/column";
import { isNullList } from "../decode/items";
import { matchCell } from "../decode/members";
import { alias, parseCell } from "../decode/parse-cell";
import { cellEnd, cellLength, cellStart, cellWasQuoted, readCell, trimCell } from "../scan/cell";
import { fieldStride, hasSpaceRuns, quote, skipPadding } from "../scan/dialect";
import { entryOf, isBlank, rowEnd } from "../scan/rows";
import { fieldEnd, fieldStart } from "../scan/scan";
import { hasBadItem, respellItems } from "./edit-list";
import { Editor, editorAt, editorCount, fieldCount, labelAt } from "./editor";
import { addedFields, dropField, guardField, needsGuard, replaceField } from "./splice";

/** Whether the cell last read is bad, so that the fallback stands in for it. */
function takesFallback(column: Column): bool {
  if (column.separatorLength) return hasBadItem(column);
  if (column.kind <= Kind.Category) return matchCell(column) > Status.Null;
  if (column.kind !== Kind.String) return parseCell(column) > Status.Null;
  if (column.trims && !cellWasQuoted) trimCell();
  return !column.nullable && (cellLength() === 0 ? !cellWasQuoted : column.listsAsNull());
}

/** Whether the cell last read is null. The column must not be a string column. */
function isNull(column: Column): bool {
  if (column.separatorLength) return isNullList(column);
  return (column.kind <= Kind.Category ? matchCell(column) : parseCell(column)) === Status.Null;
}

/** The alias that the cell last read is to be replaced by, as `parseCell` gives it, or 0. */
function aliasFor(editor: Editor): usize {
  if (editor.kind !== Edit.Check || editor.column.aliases === null) return 0;
  return parseCell(editor.column) <= Status.Null ? alias : 0;
}

/** The number of fields in a row, including any beyond the last column. */
function fieldsIn(row: usize): u32 {
  let count = fieldCount;
  while (fieldEnd(row + (count - 1) * fieldStride()) < rowEnd(row)) count++;
  return count;
}

/** Whether a row is sure to keep some text, without which a reader would pass over it. */
function keepsText(row: usize): bool {
  for (let field: u32 = 0, next: u32 = 0, count = fieldsIn(row); field < count; field++) {
    const start = fieldStart(row + field * fieldStride());
    const end = fieldEnd(row + field * fieldStride());
    let isEmpty = skipPadding(start, end) >= end;
    if (next < editorCount && editorAt(next).field === field) {
      const editor = editorAt(next++);
      readCell(start, end);
      // A field that was added to a short row is not written.
      const isReplaced = editor.fallbackLength !== NONE && start <= rowEnd(row) && takesFallback(editor.column);
      if (isReplaced) isEmpty = editor.fallbackLength === 0;
      else if (isEmpty && editor.kind === Edit.Guard && !isNullText(editor, start, end)) {
        // The guard gives a lone tab an apostrophe.
        readCell(start, end);
        isEmpty = !needsGuard(cellStart, cellEnd, cellWasQuoted);
      } else if (isEmpty && editor.kind === Edit.Respell && start < end) {
        readCell(start, end);
        const isLabel = matchCell(editor.column) === Status.Ok;
        readCell(start, end);
        isEmpty = !isLabel || !needsGuard(cellStart, cellEnd, cellWasQuoted);
      }
      readCell(start, end);
      const other = aliasFor(editor);
      if (other) isEmpty = load<u32>(other) === 0 || start > rowEnd(row);
      readCell(start, end);
      if (editor.emptiesNulls && isNull(editor.column)) isEmpty = true;
    } else if (isEmpty && field >= fieldCount && field < fieldCount + addedFields) {
      readCell(start, end);
      isEmpty = !needsGuard(cellStart, cellEnd, cellWasQuoted);
    }
    if (!isEmpty) return true;
  }
  return false;
}

/** Replaces the cell last read with a text. Returns false if the cell is left as it is. */
function putText(editor: Editor, text: usize, length: i32, row: usize, start: usize, end: usize): bool {
  if (length === NONE || (length === 0 && cellLength() === 0)) return false;
  // A blank line is left alone: it may have any number of fields, but with a value in it the wrong number would be a fault.
  if (isBlank(row, row + (fieldsIn(row) - 1) * fieldStride())) return false;
  const isText = editor.column.kind <= Kind.String;
  const mayBeBlank = length === 0 && !cellWasQuoted && !hasSpaceRuns && keepsText(row);
  readCell(start, end);
  if (mayBeBlank) dropField(start, end);
  else if (length === 0 && quote === NONE) return false;
  else replaceField(start, end, text, text + length, isText);
  return true;
}

/** Whether a field is a null value. Such a field is not guarded, as an apostrophe would turn a null such as `--` into text. */
function isNullText(editor: Editor, start: usize, end: usize): bool {
  if (!changetype<usize>(editor.column)) return false;
  readCell(start, end);
  if (editor.column.trims && !cellWasQuoted) trimCell();
  return editor.column.listsAsNull();
}

export function editCell(editor: Editor, row: u32): void {
  const start = fieldStart(entryOf(row, editor.fieldOffset));
  const end = fieldEnd(entryOf(row, editor.fieldOffset));
  if (editor.hasFallbacks && (editor.kind !== Edit.RespellItems || editor.fallbackLength <= 0)) {
    readCell(start, end);
    const fallsBack = takesFallback(editor.column);
    readCell(start, end);
    if (fallsBack) {
      editor.fallbacks += <u32>putText(editor, editor.fallbackText, editor.fallbackLength, entryOf(row, 0), start, end);
      return;
    }
  }
  if (editor.emptiesNulls) {
    readCell(start, end);
    const meansNothing = isNull(editor.column);
    readCell(start, end);
    if (meansNothing) {
      editor.respelled += <u32>putText(editor, 0, 0, entryOf(row, 0), start, end);
      return;
    }
  }
  readCell(start, end);
  const other = aliasFor(editor);
  if (other) {
    readCell(start, end);
    editor.respelled += <u32>putText(editor, other + 4, load<i32>(other), entryOf(row, 0), start, end);
  }
  if (editor.kind === Edit.RespellItems) respellItems(editor, start, end);
  if (editor.kind <= Edit.GuardTrimmed && !isNullText(editor, start, end))
    guardField(start, end, editor.kind === Edit.GuardTrimmed);
  const ordinal = load<u32>(editor.ordinals + row * editor.width) & editor.ordinalMask;
  if (editor.kind !== Edit.Respell || ordinal >= editor.labels.count) return;
  const label = labelAt(editor.labels.entries, ordinal);
  const text = label.text;
  const length = label.length;
  readCell(start, end);
  const isSame = cellLength() === length && sameBytes(cellStart, text, length);
  if (!isSame || needsGuard(cellStart, cellEnd, cellWasQuoted)) replaceField(start, end, text, text + length, true);
  editor.respelled += <u32>!isSame;
}
