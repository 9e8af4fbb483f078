// What `clean` knows of the fields that it edits, and the calls with which the host describes them.
import { ByteClass, Edit } from "../abi";
import { byteAt, fillAfter } from "../bytes";
import { Column } from "../decode/column";
import { allocate, allocateZeroed } from "../memory";
import { fieldStride } from "../scan/dialect";
import { needsGuard } from "./splice";
import { classesIn, classOf, hasFragileEdge } from "./text";

@unmanaged
export class Label {
  // Its first 32 bytes, filled with 0xFF.
  low: v128;
  high: v128;
  text: usize;
  length: u32;
  // The length again, or `NEEDS_CARE` if the label cannot go as it is into a bare cell, or into a quoted one.
  bareLength: i32;
  quotedLength: i32;
}

export const LABEL_BYTES: u32 = 48;
export const NEEDS_CARE = -1;

@unmanaged
export class Labels {
  entries: usize;
  count: u32;
  capacity: u32;
  longest: u32;
}

@unmanaged
export class Editor {
  /** The host reads the first two fields by their offsets, so they must stay first. */
  respelled: u32;
  fallbacks: u32;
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
  /** Some cell of this window is null, and such cells are to be emptied. */
  emptiesNulls: bool;
}

let editors: usize = 0;
export let editorCount: u32 = 0;
export let fieldCount: u32 = 0;

// @inline
export function labelAt(entries: usize, ordinal: u32): Label {
  return changetype<Label>(entries + ordinal * LABEL_BYTES);
}

export function createLabels(): Labels {
  return changetype<Labels>(allocateZeroed(offsetof<Labels>()));
}

/** The text style is set first. */
export function addLabel(labels: Labels, text: usize, length: u32): void {
  if (labels.count === labels.capacity) {
    labels.capacity = labels.capacity * 2 + 16;
    const entries = allocate(<u64>labels.capacity * LABEL_BYTES);
    memory.copy(entries, labels.entries, labels.count * LABEL_BYTES);
    labels.entries = entries;
  }
  const label = labelAt(labels.entries, labels.count++);
  const end = text + length;
  let needsEscape = 0;
  for (let at = text; at < end; at++) needsEscape |= classOf(byteAt(at)) & ByteClass.NeedsEscape;
  const needsQuotes = hasFragileEdge(text, end) || (classesIn(text, end) & ByteClass.NeedsQuotes) !== 0;
  label.low = v128.or(v128.load(text), v128.load(fillAfter(min<u32>(length, 32))));
  label.high = v128.or(v128.load(text, 16), v128.load(fillAfter(min<u32>(length, 32)), 16));
  label.text = length > 32 ? text : changetype<usize>(label);
  label.length = length;
  labels.longest = max(labels.longest, length);
  label.bareLength = needsQuotes || needsGuard(text, end, false) ? NEEDS_CARE : <i32>length;
  label.quotedLength = needsEscape || needsGuard(text, end, true) ? NEEDS_CARE : <i32>length;
}

export function createEditor(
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
  return editor;
}

export function setEditData(editor: Editor, ordinals: usize, width: u32, hasFallbacks: bool, emptiesNulls: bool): void {
  editor.respelled = editor.fallbacks = 0;
  editor.ordinals = ordinals;
  editor.width = width;
  editor.ordinalMask = u32.MAX_VALUE >> (32 - min<u32>(width, 4) * 8);
  editor.hasFallbacks = hasFallbacks;
  editor.emptiesNulls = emptiesNulls;
}

/** `list` has the editors in the order of their fields. */
export function setEditors(list: usize, count: u32, fields: u32): void {
  editors = list;
  editorCount = count;
  fieldCount = fields;
}

// @inline
export function editorAt(at: u32): Editor {
  return load<Editor>(editors + at * 4);
}
