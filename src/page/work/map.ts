// Maps a file onto a schema. The file is read again only if it is read in another way.
import type { Schema } from "../../index.js";
import { type ChosenFields, columnsOf, type Mapper, openMapper } from "../../jobs/for-page.js";
import type { Mapping, Reading } from "../protocol.js";
import { type Hooks, idOfFile, isDecision, optionsOf } from "./preview.js";

let latest: { id: string; mapper: Mapper } | undefined;

export async function map(
  hooks: Hooks,
  file: File,
  target: Schema,
  reading: Reading,
  decided: Schema | undefined,
  chosen: ChosenFields,
): Promise<Mapping> {
  const id = idOfFile(file, target, reading);
  if (latest?.id !== id) latest = { id, mapper: await openMapper(file, target, optionsOf(reading, hooks)) };
  const { mapper } = latest;
  const mapping = mapper.map(decided, chosen);
  const matches = mapping.matches.map((match, at) => ({
    ...match,
    isOptional: mapper.target.columns[at].plan.optional === true,
  }));
  const missing = columnsOf(mapping.schema).flatMap(([key, column], at) =>
    matches[at].field === undefined && !matches[at].isOptional ? [[key, { ...column, optional: true }]] : [],
  );
  // These would be out of date after the first decision.
  const { notes, generatedNotes, suggestions, unknown, ...schema } = mapping.schema;
  return {
    headers: mapper.survey.columns.map(({ name }) => name),
    matches,
    schema: { ...schema, columns: { ...schema.columns, ...Object.fromEntries(missing) } },
    notices: [...mapping.notices.values()].filter(isDecision),
  };
}
