import { check, loadSchema, type Schema } from "../../index.js";
import type { Findings } from "../protocol.js";
import type { Hooks } from "./census.js";

const MOST_PROBLEMS = 200;

export async function findProblems(hooks: Hooks, file: File, schema: Schema): Promise<Findings> {
  const { badRows, problems, unlisted } = await check(file, { ...loadSchema(schema), ...hooks });
  const notShown = problems.slice(MOST_PROBLEMS).reduce((total, { count }) => total + count, unlisted);
  return { badRows, unlisted: notShown, problems: problems.slice(0, MOST_PROBLEMS) };
}
