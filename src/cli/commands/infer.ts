import { statSync } from "node:fs";
import { notice } from "../../base/notice.js";
import { draftSchema } from "../../infer/infer-schema.js";
import type { Draft } from "../../infer/stored-notes.js";
import { lastingNotes } from "../../infer/stored-notes.js";
import { acceptSuggestions } from "../../infer/suggestions.js";
import type { Schema } from "../../schema/load-schema.js";
import { toTypeScript } from "../../typescript/index.js";
import { withInput } from "../files/input.js";
import { checkDistinct, openOutput } from "../files/output.js";
import { checkCanWrite } from "../files/output-file.js";
import { readSchemaFile } from "../files/schema-file.js";
import { type ReadFlags, toReadOptions, withFileColumn } from "../read-flags.js";
import { counted, safeJson, tell, tellNotes, warn } from "../terminal/terminal.js";
import { requireTerminal, review } from "./review.js";

export interface InferFlags extends ReadFlags {
  readonly to?: "json" | "ts";
  readonly tolerance?: number;
  readonly asConst?: boolean;
  readonly sample?: number;
  readonly output?: string;
  readonly mergeSuggested?: boolean;
  readonly review?: boolean;
}

const MAX_SCHEMA_BYTES = 2 ** 26;

/** The schema that stands where the output is to go, if one does. */
function schemaAt(path: string | undefined): Schema | undefined {
  try {
    const stats = statSync(path ?? "");
    return stats.isFile() && stats.size < MAX_SCHEMA_BYTES ? readSchemaFile(path as string).schema : undefined;
  } catch {
    return undefined;
  }
}

function saySame(...schemas: [Schema, Schema]): boolean {
  const [left, right] = schemas.map(({ notes, suggestions, ...rest }) => JSON.stringify(rest));
  return left === right;
}

function tellNewNotes({ schema, notices }: Draft, old: Schema | undefined, isReviewed: boolean): void {
  const { notes = [], suggestions = [] } = schema;
  const known = new Set(old && lastingNotes(old));
  tellNotes(notes.flatMap((text) => (known.has(text) ? [] : (notices.get(text) ?? notice("remark", text)))));
  if (suggestions.length === 0) return;
  const cure = isReviewed ? "" : " Run this again with --review to decide on each, or with --merge-suggested.";
  tell(`note: The schema lists ${counted(suggestions.length, "suggestion")}, not merged.${cure}`);
}

export async function inferCommand(paths: string[], flags: InferFlags): Promise<void> {
  const { schema: oldPath, tolerance, mergeSuggested, fileColumn, ...readFlags } = flags;
  const isTypeScript = flags.to ? flags.to === "ts" : flags.asConst || /\.[cm]?ts$/i.test(flags.output ?? "");
  // A schema file may be updated in its place, but not be lost under source code.
  checkDistinct([...paths, isTypeScript ? oldPath : undefined], [flags.output]);
  if (flags.review) requireTerminal(paths);
  const old = oldPath === undefined ? undefined : readSchemaFile(oldPath).schema;
  const replaced = old ? undefined : schemaAt(flags.output);
  if (flags.output !== undefined && flags.output !== "-") checkCanWrite(flags.output);
  const options = {
    ...toReadOptions(readFlags),
    schema: old,
    tolerance,
    limit: flags.sample ?? flags.limit,
  };
  // The warnings are among the notes.
  const { schema: inferred, notices } = await withInput(
    paths,
    (source, hooks) => draftSchema(source, { ...options, ...hooks }),
    false,
  );
  const proposed =
    fileColumn === undefined ? inferred : { ...inferred, columns: withFileColumn(inferred.columns, fileColumn) };
  const schema = flags.review ? await review(proposed) : mergeSuggested ? acceptSuggestions(proposed) : proposed;
  const text = isTypeScript ? toTypeScript(schema, { asConst: flags.asConst }) : safeJson(schema);
  const output = openOutput(flags.output);
  await output.write(text);
  await output.commit();
  tellNewNotes({ schema, notices }, old, flags.review === true);
  if (replaced?.columns && !saySame(replaced, proposed) && !saySame(replaced, schema))
    warn(
      `${flags.output} held another schema, and any edits to it are gone. To update a schema and keep them, give it with --schema.`,
    );
}
