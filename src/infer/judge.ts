// The one judge of a file that has no schema. `infer`, `count` and the page all take its verdict.

import { partsOf } from "../source/several.js";
import type { Source } from "../source/source.js";
import type { JudgeOptions } from "./options.js";
import { profileFile } from "./profile-file.js";
import { judgeSeveral } from "./several-files.js";
import { judgeColumns, type Verdict } from "./verdict.js";

async function judgeFile(source: Source, given: JudgeOptions): Promise<Verdict> {
  const { tolerance, ...asked } = given;
  const fileProfile = await profileFile(source, asked);
  const { rows, skipped, options, decisions, doubts, meta, profiles } = fileProfile;
  const { warnings, dialect } = meta;
  return {
    rows,
    skipped,
    options,
    decisions,
    doubts,
    warnings,
    profiles,
    delimiter: dialect.delimiter,
    columns: judgeColumns(fileProfile, given),
  };
}

/** Several files get the options that all of them need, or with `isByFile` each its own, which no schema can hold. */
export function judge(source: Source, options: JudgeOptions, isByFile = false): Promise<Verdict> {
  return partsOf(source) ? judgeSeveral(source, options, isByFile, judgeFile) : judgeFile(source, options);
}
