import { statSync } from "node:fs";
import { resolve } from "node:path";
import { CsvError } from "../../base/errors.js";
import type { Draft } from "../../infer/stored-notes.js";
import { withSuggestions } from "../../infer/suggestions.js";
import { findFaults } from "../../jobs/check/check.js";
import { draftSchema, mergeAnswers, type OpenDraft } from "../../mapping/draft-schema.js";
import { idOfValue } from "../../mapping/questions.js";
import type { Schema } from "../../schema/load-schema.js";
import { loadSchema } from "../../schema/load-schema.js";
import { toSettings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import type { Source } from "../../source/source.js";
import { toTypeScript } from "../../typescript/index.js";
import { withInput } from "../files/input.js";
import { checkDistinct, writeWhole } from "../files/output.js";
import { checkCanWrite } from "../files/output-file.js";
import { readMappingFile, readSchemaFile, readTargetFile } from "../files/schema-file.js";
import { applySheet, readSheet, writeSheet } from "../files/sheet.js";
import { withReplay } from "../files/spool-input.js";
import { type ReadFlags, toReadOptions, withFileColumn } from "../read-flags.js";
import { tellFindings, tellSheetWritten, tellWritten } from "../terminal/infer-report.js";
import { clearProgress } from "../terminal/progress.js";
import { canAsk } from "../terminal/prompt.js";
import { INTERRUPTED, review } from "../terminal/review.js";
import { counted, grouped, safeJson, tell, warn } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";

export interface InferFlags extends ReadFlags {
  readonly to?: "json" | "ts";
  readonly tolerance?: number;
  readonly asConst?: boolean;
  readonly sample?: number;
  readonly output?: string;
  readonly mergeSuggested?: boolean;
  readonly review?: boolean;
  readonly target?: string;
  readonly unknown?: string;
  readonly aliases?: string;
}

const MAX_SCHEMA_BYTES = 2 ** 26;

/** The schema already in the output file, if there is one. */
function schemaAt(path: string | undefined): Schema | undefined {
  try {
    const stats = statSync(path ?? "");
    return stats.isFile() && stats.size < MAX_SCHEMA_BYTES ? readSchemaFile(path as string).schema : undefined;
  } catch {
    return undefined;
  }
}

function saySame(...schemas: [Schema, Schema]): boolean {
  const [left, right] = schemas.map(({ notes, generatedNotes, suggestions, unknown, seen, unconfirmed, ...rest }) =>
    JSON.stringify(rest),
  );
  return left === right;
}

/** Applies the sheet, and then the review or the suggestions. */
async function decide(
  draft: OpenDraft,
  flags: InferFlags,
  sheet: ReturnType<typeof readSheet> | undefined,
): Promise<Schema> {
  await applySheet(draft, sheet);
  if (flags.mergeSuggested) await draft.answer(mergeAnswers(draft.schema));
  if (!flags.review) return draft.schema;
  if (draft.questions.length === 0) tell(`There are no ${flags.target ? "unknown values" : "suggestions"} to review.`);
  const { left, isInterrupted } = await review(draft);
  if (isInterrupted) process.exitCode = INTERRUPTED;
  const { schema } = draft;
  // Drops the suggestions that the person has declined in the review.
  const open = schema.suggestions?.filter(({ column, value }) => !left.has(idOfValue(column, value)));
  return flags.target ? schema : withSuggestions(schema, open ?? []);
}

/** Why the source does not pass its mapping yet, if it does not. */
async function findShortfall(
  source: Source,
  schema: Schema,
  { threads, limit, onProgress }: ReadOptions,
): Promise<string | undefined> {
  try {
    const { rows, badRows } = await findFaults(
      source,
      {
        header: "auto",
        ...loadSchema(schema),
        threads,
        limit,
        onProgress,
      },
      0,
    );
    if (badRows === 0) return undefined;
    const cure = schema.unknown?.length
      ? " Decide on its unknown values with --review, or on a sheet with --unknown and --aliases."
      : "";
    return `${grouped(badRows)} of ${counted(rows, "row")} would be refused; check lists why.${cure}`;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return error.problem;
  }
}

export async function inferCommand(paths: string[], flags: InferFlags): Promise<void> {
  const { schema: oldPath, tolerance, fileColumn, ...readFlags } = flags;
  const isTypeScript = flags.to ? flags.to === "ts" : flags.asConst || /\.[cm]?ts$/i.test(flags.output ?? "");
  // The output may overwrite the input schema to update it, but not with TypeScript.
  checkDistinct([...paths, flags.target, flags.aliases, isTypeScript ? oldPath : undefined], [flags.output]);
  if (flags.unknown !== undefined) {
    checkDistinct([...paths, flags.target, oldPath], [flags.unknown]);
    checkDistinct([], [flags.unknown, flags.output ?? "-"]);
  }
  if (flags.review && !canAsk(paths))
    throw new UsageError(
      "--review needs a terminal to ask in, and a file to read. Use --merge-suggested to accept every suggestion, " +
        'or leave both out and edit the schema by its list of "suggestions". To decide in a spreadsheet, write it with --unknown FILE, and read it back with --aliases FILE.',
    );
  const target = flags.target === undefined ? undefined : readTargetFile(flags.target).schema;
  const old = oldPath === undefined ? undefined : target ? readMappingFile(oldPath) : readSchemaFile(oldPath).schema;
  const sheet = flags.aliases === undefined ? undefined : readSheet(flags.aliases);
  const replaced = old ? undefined : schemaAt(flags.output);
  for (const path of [flags.output, flags.unknown]) if (path !== undefined && path !== "-") checkCanWrite(path);
  const options = { ...toReadOptions(readFlags), schema: old, target, tolerance, limit: flags.sample ?? flags.limit };
  const run = async (
    source: Source,
    hooks: ReadOptions,
  ): Promise<{ proposed: Schema; draft: Draft; shortfall?: string | undefined }> => {
    const draft = await draftSchema(source, { ...options, ...hooks });
    const proposed = draft.schema;
    clearProgress();
    const schema = await decide(draft, flags, sheet);
    const isChecked = target !== undefined && process.exitCode !== INTERRUPTED;
    const shortfall = isChecked
      ? (draft.open[0]?.text ?? (await findShortfall(source, schema, { ...options, ...hooks })))
      : undefined;
    return { proposed, draft: { schema, notices: draft.notices }, shortfall };
  };
  // `false` turns off printing the read's warnings, because the schema's notes include them.
  const { proposed, draft, shortfall } = await withInput(
    paths,
    (given, hooks) => (target ? withReplay(given, (source) => run(source, hooks)) : run(given, hooks)),
    false,
  );
  const { notices, schema: decided } = draft;
  const schema =
    fileColumn === undefined ? decided : { ...decided, columns: withFileColumn(decided.columns, fileColumn) };
  const text = isTypeScript ? toTypeScript(schema, { asConst: flags.asConst }) : safeJson(schema);
  await writeWhole(flags.output, text);
  if (shortfall) process.exitCode = 1;
  const isInPlace = !target && oldPath !== undefined && resolve(oldPath) === resolve(flags.output ?? "-");
  tellFindings({ schema, notices }, { old, isInPlace, isReviewed: flags.review === true });
  for (const warning of target ? toSettings(loadSchema(schema)).warnings : []) warn(warning);
  tellWritten(schema, flags.output);
  if (flags.unknown !== undefined) {
    await writeSheet(flags.unknown, schema);
    tellSheetWritten(flags.unknown);
  }
  if (target && process.exitCode !== INTERRUPTED)
    tell(
      shortfall
        ? `The file does not pass the mapping yet. ${shortfall}`
        : schema.unconfirmed
          ? "Every row passes the mapping, if its guesses are right."
          : "Every row passes the mapping.",
    );
  if (replaced?.columns && !saySame(replaced, proposed) && !saySame(replaced, schema))
    warn(
      `${flags.output} held another schema, and any edits to it are gone. To update a schema and keep them, give it with --schema.`,
    );
}
