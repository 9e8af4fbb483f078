// Works out the options and column types of a file that has no schema. `infer`, `count` and the page all use this verdict.

import type { Source } from "../source/source.js";
import type { JudgeOptions } from "./options.js";
import { surveySource } from "./survey.js";
import { judgeProfiled, toProfiled, type Verdict } from "./verdict.js";

/** Several files share one set of read options. With `isByFile` each gets its own, which a schema cannot store. */
export async function judge(source: Source, given: JudgeOptions, isByFile = false): Promise<Verdict> {
  const { tolerance, ...asked } = given;
  const survey = await surveySource(source, asked);
  const { rows, skipped, options, decisions, files, warnings, doubts } = survey;
  const byFile = isByFile &&
    files && {
      options: {},
      optionsByFile: files.map((file) => file.options),
      decisions: files.flatMap((file) => file.decisions.map((note) => ({ ...note, file: file.name }))),
    };
  const columns = survey.columns.map((column) => toProfiled(column, survey));
  return {
    rows,
    skipped,
    options,
    decisions,
    ...byFile,
    warnings,
    doubts,
    columns: judgeProfiled(columns, survey.delimiter, given),
    ...(!files && { profiles: columns.map(({ profile }) => profile) }),
  };
}
