// The whole jobs. The build also makes this an entry point, which puts them and the writer in a chunk that a bundler can leave out.

export { acceptSuggestions, type Decision } from "../infer/decisions.js";
export { groupSpellings, type SpellingGroup } from "../infer/members/group-spellings.js";
export { inferMapping, type MappingOptions, type MappingResult } from "../mapping/infer-mapping.js";
export type { InferOptions } from "../mapping/infer-options.js";
export { inferSchema } from "../mapping/infer-schema.js";
export type { Answer, Question } from "../mapping/questions.js";
export { type CheckOptions, type CheckReport, check } from "./check/check.js";
export type { Problem } from "./check/problems.js";
export { type Cleaning, type CleanOptions, clean } from "./clean/clean.js";
export type { CleanReport } from "./clean/report.js";
export { count } from "./count/count.js";
export type { ColumnCounts, CountOptions, CountReport } from "./count/types.js";
export { type Group, type SummariseOptions, summarise } from "./summarise/summarise.js";
