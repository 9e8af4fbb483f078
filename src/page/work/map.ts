// Maps a file onto a schema. The file is read again only if it is read in another way.
import type { Schema } from "../../index.js";
import {
  applyAnswers,
  columnsOf,
  foldText,
  idOfColumn,
  type Mapper,
  mapByGuessing,
  notesOnSource,
  openMapper,
} from "../../jobs/for-page.js";
import type { ChosenFields, Mapping, Reading } from "../protocol.js";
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
  const { target: wanted, placer, survey } = mapper;
  const isOptional = new Map(wanted.columns.map(({ plan }) => [plan.key, plan.optional === true]));
  // A column that is needed, and for which the person has picked none, stays open.
  const isCleared = (key: string): boolean => chosen.has(key) && chosen.get(key) === undefined && !isOptional.get(key);
  const picks = Array.from(chosen).flatMap(([key, field]) =>
    isCleared(key) ? [] : [[idOfColumn(key), field ?? null] as const],
  );
  const draft = mapper.map(
    decided && { columns: decided.columns, notes: decided.notes, generatedNotes: decided.generatedNotes },
  );
  const answered = applyAnswers(draft.schema, draft.doubts, new Map(picks)).schema;
  const mapping = mapByGuessing(mapper, answered, notesOnSource(survey, undefined), false, (key) => !isCleared(key));
  const matches = mapping.placements.map(({ key, field: found, choices }) => {
    const field = isCleared(key) ? undefined : found;
    const isOwnName = field !== undefined && foldText(placer.fields[field].label, "loose") === foldText(key, "loose");
    const isKnown =
      chosen.has(key) ||
      (decided?.columns?.[key] !== undefined && draft.placements.some((one) => one.key === key && one.field === field));
    return {
      key,
      field,
      choices,
      isGuess: field !== undefined && !isOwnName && !isKnown,
      isOptional: isOptional.get(key) === true,
    };
  });
  const missing = columnsOf(mapping.schema).flatMap(([key, column], at) =>
    matches[at].field === undefined && !matches[at].isOptional ? [[key, { ...column, optional: true }]] : [],
  );
  // These would be out of date after the first decision.
  const { notes, generatedNotes, suggestions, unknown, seen, unconfirmed, ...schema } = mapping.schema;
  return {
    headers: placer.fields.map(({ label }) => label),
    matches,
    schema: { ...schema, columns: { ...schema.columns, ...Object.fromEntries(missing) } },
    notices: [...mapping.notices.values()].filter(isDecision),
  };
}
