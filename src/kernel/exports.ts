import type { Addend, Edit, Emit, ExtraFields, Fallback, Kind, Match, Status } from "../../assembly/abi.js";

/** What `assembly/index.ts` exports. Columns, dictionaries and positions are addresses. */
export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  reportAddress(): number;
  allocate(size: number): number;
  allocateZeroed(size: number): number;
  heapTop(): number;
  resetHeap(): void;
  reserveKey(length: number): number;
  reserveCell(length: number): number;

  setDialect(delimiter: number, length: number, quote: number, escapeByte: number, skipInitialSpace: boolean): void;
  setComment(text: number, length: number): void;
  setRowRules(
    fields: number,
    fewest: number,
    usual: number,
    surplus: ExtraFields,
    keepBlank: boolean,
    stop: boolean,
    bytes: number,
    columns: number,
  ): void;
  scan(start: number, end: number, isFinal: boolean): void;
  setHeader(names: number, skips: boolean): void;
  holdBack(count: number, end: number, isFinal: boolean): number;
  findRows(end: number, isFinal: boolean, maxRows: number): number;
  rowEnd(row: number): number;
  readField(start: number, end: number): void;
  countLines(start: number, end: number): number;
  findBreak(start: number, end: number): number;
  findNonAscii(start: number, end: number): number;
  findBadUtf8(start: number, end: number): number;

  widenBytes(start: number, end: number, out: number, table: number): number;
  narrowUnits(start: number, end: number, out: number, isBigEndian: boolean): number;

  setSeed(seed: number): void;
  createDictionary(): number;
  addKey(dictionary: number, key: number, length: number, value: number): number;
  dictionaryBytes(dictionary: number): number;

  createColumn(kind: Kind, field: number, nullable: boolean, trims: boolean, checksOnly: boolean): number;
  ignoreEndZeros(column: number, decimal: number): void;
  setAliases(column: number, aliases: number): void;
  addNullValue(column: number, text: number, length: number): void;
  hashBefore(start: number, end: number): number;
  listCuts(end: number, lines: number, first: number, step: number, count: number, out: number): void;
  sketchTexts(field: number, firstRow: number, rowCount: number, sketch: number): void;
  setFallback(column: number, fallback: Fallback, bytes: number, length: number): void;
  setMembers(column: number, match: Match, dictionary: number): void;
  setMaxMembers(column: number, maxMembers: number): void;
  groupByPattern(column: number, probes: number, probeCount: number, firstRow: number): void;
  setNumberFormat(
    column: number,
    decimal: number,
    thousands: number,
    decimalIsAssumed: boolean,
    scale: number,
    units: number,
    isAccounting: boolean,
  ): void;
  setSeparator(column: number, text: number, length: number, maxParts: number): void;
  createZone(id: number): number;
  setDateFormat(column: number, layouts: number, months: number, weekdays: number, zone: number, kind: number): void;
  reserveValues(size: number): number;
  decodeColumn(column: number, count: number, values: number, width: number): void;
  tallyBadCells(column: number, rowCount: number): number;
  clearBadRows(rowCount: number): void;
  markBadRows(rowCount: number): void;
  listBadRows(rowCount: number): number;
  dropBadRows(rowCount: number): number;
  forgetBadTexts(column: number): void;
  countOrdinals(values: number, width: number, count: number, counts: number, labelCount: number): void;
  keepCategories(column: number): void;
  forgetCategories(column: number, all: boolean): void;
  matchText(column: number, start: number, length: number): number;
  matchExample(column: number, start: number, length: number): number;
  parseText(column: number, start: number, length: number): Status;

  splitSlot(cache: number, group: number, ordinal: number): number;
  splitGroups(groups: number, ordinals: number, width: number, cache: number, first: number, count: number): number;
  splitByBytes(groups: number, ordinals: number, table: number, first: number, count: number): number;
  addByGroup(totals: number, groups: number, values: number, addend: Addend, count: number): void;

  setTextStyle(
    classes: number,
    isJson: boolean,
    quote: number,
    escapeByte: number,
    quotesAlways: boolean,
    guards: boolean,
  ): void;
  createEmitter(previous: number, prefix: number, prefixLength: number): number;
  setEmitFormat(
    emitter: number,
    kind: Emit,
    scale: number,
    decimal: number,
    layout: number,
    names: number,
    zone: number,
    grain: number,
    passesAsText: boolean,
  ): void;
  reserveTable(size: number): number;
  setEmitData(emitter: number, values: number, width: number, nulls: number, text: number, labelCount: number): void;
  emitRows(
    first: number,
    firstRow: number,
    count: number,
    rowEnd: number,
    rowEndLength: number,
    blankLength: number,
    blankRow: number,
    blankRowLength: number,
  ): number;

  createLabels(): number;
  addLabel(labels: number, text: number, length: number): void;
  createEditor(kind: Edit, field: number, column: number, labels: number, fallback: number, length: number): number;
  setEditData(editor: number, ordinals: number, width: number, hasFallbacks: boolean, emptiesNulls: boolean): void;
  setEditors(editors: number, count: number, fields: number): void;
  setAddedFields(count: number): void;
  startSplice(at: number): void;
  respellUpTo(limit: number, firstRow: number, count: number): number;
  leaveOutUpTo(at: number): void;
  copyLoose(start: number, end: number, startsLine: boolean): void;
  finishSplice(): void;
}
