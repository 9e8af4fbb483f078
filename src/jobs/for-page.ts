// What the page uses beside the public API. None of it is promised to users.
export { type Fault, hintsOf, placeOfFault, problemOf, toFault } from "../base/errors.js";
export { type Hint, listenToNotices, type Notice, optionChangesIn, wordHints } from "../base/notice.js";
export { draftSchema } from "../infer/infer-schema.js";
export { mergeSpellings } from "../infer/members/group-spellings.js";
export { notesOnOtherColumns } from "../infer/stored-notes.js";
export { withSuggestions } from "../infer/suggestions.js";
export { columnsOf, entriesOf, enumOf, labelOf } from "../schema/schema-columns.js";
export { findFaults } from "./check/check.js";
export { toProblem } from "./check/problems.js";
export { type Values, type ValueView, valuesOf } from "./column-values.js";
export { convert, csvEncoder } from "./convert.js";
export {
  fieldsOf,
  type PageMapping as Mapping,
  type PageMatch as Match,
  pageMatchColumns as matchColumns,
} from "./page-columns.js";
