import { tellWarning, wordNotice } from "../base/notice.js";
import { SCHEMA_VERSION } from "../schema/load-schema.js";
import type { Source } from "../source/source.js";
import { judge } from "./judge.js";
import { carriedOptions, type JudgeOptions, knowing } from "./options.js";
import { type Draft, toNote } from "./stored-notes.js";
import { suggestFor, withSuggestions } from "./suggestions.js";
import { notesOnColumn, notesOnUnseen, specOf } from "./verdict.js";

export async function proposeSchema(source: Source, options: JudgeOptions): Promise<Draft> {
  const verdict = await judge(source, options);
  const { warnings, decisions, doubts, columns } = verdict;
  for (const doubt of doubts) tellWarning(options.onWarning, doubt);
  const notices = [
    ...warnings,
    ...decisions,
    ...doubts,
    ...notesOnUnseen(verdict, options.limit),
    ...columns.flatMap(notesOnColumn),
  ];
  const carried = carriedOptions({ ...options, ...verdict.options });
  const specs = Object.fromEntries(columns.map((column) => [column.key, specOf(column)]));
  const schema = withSuggestions(
    { version: SCHEMA_VERSION, ...carried, ...knowing(warnings, carried), columns: specs },
    columns.flatMap(({ key, members }) => suggestFor(key, members)),
    notices.map(toNote),
  );
  return { schema, notices: new Map(notices.map((one) => [wordNotice(one), one])) };
}
