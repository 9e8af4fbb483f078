// `clean` for a cell that is a list: each item gets its label, and the separators and the padding stay.
import { NONE, Status } from "../abi";
import { copyCell, sameBytes } from "../bytes";
import { Column } from "../decode/column";
import { isNullList, itemEnd, matchItem } from "../decode/items";
import { ordinal } from "../decode/members";
import { Area, capacityOf, reserve } from "../memory";
import { cellEnd, cellLength, cellStart, cellWasQuoted, readCell } from "../scan/cell";
import { Editor, labelAt } from "./editor";
import { needsGuard, replaceField } from "./splice";

let joined: usize = 0;
let joinedLength: u32 = 0;

function append(text: usize, length: u32): void {
  if (joinedLength + length >= capacityOf(Area.Joined)) {
    const old = joined;
    joined = reserve(Area.Joined, joinedLength + length);
    memory.copy(joined, old, joinedLength);
  }
  copyCell(joined + joinedLength, text, length);
  joinedLength += length;
}

/** For the cell last read. */
export function hasBadItem(column: Column): bool {
  if (isNullList(column)) return false;
  for (let at = cellStart, end = cellEnd; at < end; at = itemEnd + column.separatorLength)
    if (matchItem(column, at, end) > Status.Null) return true;
  return false;
}

export function respellItems(editor: Editor, start: usize, end: usize): void {
  const column = editor.column;
  readCell(start, end);
  const text = cellStart;
  const textEnd = cellEnd;
  let kept = text;
  let isRespelled = false;
  let hasFallenBack = false;
  let firstItem = NONE;
  if (isNullList(column)) return;
  joined = reserve(Area.Joined, 0);
  joinedLength = 0;
  for (let at = text; at < textEnd; at = itemEnd + column.separatorLength) {
    const status = matchItem(column, at, textEnd);
    if (status === Status.Null) continue;
    append(kept, <u32>(cellStart - kept));
    kept = cellEnd;
    if (firstItem === NONE) firstItem = joinedLength;
    if (status === Status.Ok) {
      const label = labelAt(editor.labels.entries, ordinal);
      if (cellLength() !== label.length || !sameBytes(cellStart, label.text, label.length)) isRespelled = true;
      append(label.text, label.length);
    } else {
      hasFallenBack = true;
      append(editor.fallbackText, editor.fallbackLength);
    }
  }
  if (firstItem === NONE) return;
  append(kept, <u32>(textEnd - kept));
  // An apostrophe before an empty or null first item would be an item itself, so what stands before the first goes.
  const dropped = needsGuard(joined, joined + joinedLength, true) ? firstItem : 0;
  if (dropped) isRespelled = true;
  editor.respelled += <u32>isRespelled;
  editor.fallbacks += <u32>hasFallenBack;
  if (isRespelled || hasFallenBack || needsGuard(text, textEnd, cellWasQuoted))
    replaceField(start, end, joined + dropped, joined + joinedLength, true);
}
