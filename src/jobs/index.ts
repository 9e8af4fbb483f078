// The whole jobs. The build also makes this an entry point, which puts them and the writer in a chunk that a bundler can leave out.

export { type InferOptions, inferSchema } from "../infer/infer-schema.js";
export { groupSpellings, type SpellingGroup } from "../infer/members/group-spellings.js";
export { type CheckReport, check, type Problem } from "./check.js";
export { type Cleaning, type CleanOptions, type CleanReport, clean } from "./clean/clean.js";
export { type CountOptions, type CountReport, count } from "./count/count.js";
export type { ColumnCounts } from "./count/counter.js";
export { type Group, type SummariseOptions, summarise } from "./summarise/summarise.js";
