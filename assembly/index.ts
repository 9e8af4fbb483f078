// The exports of the whole kernel: those for reading, and those for writing, profiling and summing.
export { groupByPattern } from "./decode/column";
export { addLabel, createEditor, createLabels, setEditData, setEditors } from "./emit/editor";
export { createEmitter, setEmitData, setEmitFormat } from "./emit/emitter";
export { writeDeltas } from "./emit/parquet/deltas";
export { indexNumbers, indexOrdinals, indexTexts } from "./emit/parquet/dictionaries";
export { addToWords, countUp, dropNulls, listLevels, markNulls, toIntegers, widenToWords } from "./emit/parquet/gather";
export {
  finishPage,
  putBooleans,
  putBytes,
  putIndexes,
  putLevels,
  putNumbers,
  putTexts,
  startPage,
} from "./emit/parquet/page";
export { rangeOfFloats, rangeOfIntegers, rangeOfTexts } from "./emit/parquet/ranges";
export { respellUpTo } from "./emit/respell";
export { copyLoose, finishSplice, leaveOutUpTo, setAddedFields, startSplice } from "./emit/splice";
export { emitRows } from "./emit/table";
export { setTextStyle } from "./emit/text";
export * from "./reading";
export { sketchTexts } from "./sum/distinct";
export { addByGroup, splitByBytes, splitGroups, splitSlot } from "./sum/groups";
