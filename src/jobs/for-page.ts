// What the page uses beside the public API. None of it is promised to users.
export { mergeSpellings } from "../infer/members/group-spellings.js";
export { withSuggestions } from "../infer/suggestions.js";
export { columnsOf, entriesOf, enumOf, labelOf } from "../schema/schema-columns.js";
export { type Values, type ValueView, valuesOf } from "./column-values.js";
export { convert, csvEncoder } from "./convert.js";
export { fieldsOf, type Mapping, type Match, matchColumns } from "./match-columns.js";
