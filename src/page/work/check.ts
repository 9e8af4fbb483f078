import { type CsvError, loadSchema, readBatches, type Schema } from "../../index.js";
import type { Findings, Problem } from "../protocol.js";
import type { Hooks } from "./census.js";

const MOST_PROBLEMS = 200;
const MOST_LINES = 5;

export async function check(hooks: Hooks, file: File, schema: Schema): Promise<Findings> {
  const problems = new Map<string, Problem>();
  let unlisted = 0;
  const note = ({ column, value, code, reason, line = 0 }: CsvError): void => {
    const id = JSON.stringify([column, value ?? reason]);
    const isTyped = code === "invalid_value" || code === "missing_value";
    if (!problems.has(id) && problems.size < MOST_PROBLEMS)
      problems.set(id, { column, value, isTyped, reason, count: 0, lines: [] });
    const problem = problems.get(id);
    if (!problem) unlisted++;
    else if (problem.count++ < MOST_LINES) problem.lines.push(line);
  };
  let badRows = 0;
  for await (const batch of readBatches(file, {
    ...loadSchema(schema),
    ...hooks,
    onInvalid: "skip",
    onSkip: (errors) => errors.forEach(note),
  })) {
    badRows += batch.errorCount;
  }
  return { badRows, unlisted, problems: [...problems.values()].sort((left, right) => right.count - left.count) };
}
