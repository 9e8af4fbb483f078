// What the page uses beside the public API. None of it is promised to users.
export { type Fault, hintsOf, placeOfFault, problemOf, toFault } from "../base/errors.js";
export { foldText } from "../base/fold.js";
export { type Hint, listenToNotices, type Notice, optionChangesIn, wordHints } from "../base/notice.js";
export { draftSchema } from "../infer/infer-schema.js";
export { mergeSpellings } from "../infer/members/group-spellings.js";
export { notesOnOtherColumns } from "../infer/stored-notes.js";
export { withSuggestions } from "../infer/suggestions.js";
export type { ChosenFields, Mapper } from "../infer/target/mapping.js";
export { fieldsOf, type Match } from "../infer/target/match-columns.js";
export { openMapper } from "../infer/target/open-mapper.js";
export { parserOfValues } from "../schema/formats.js";
export { columnsOf, entriesOf, enumOf, labelOf } from "../schema/schema-columns.js";
export { findFaults } from "./check/check.js";
export { type FaultGroup, toProblem } from "./check/problems.js";
export { type ValueRow, type Values, valuesOf } from "./column-values.js";
export { convert } from "./convert.js";
export { fitToTarget } from "./target/fit-schema.js";
export { PASSING_OVER, TargetCsvEncoder } from "./target/target-encoder.js";
