import { existsSync } from "node:fs";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import { notesOnSource } from "../../infer/verdict.js";
import type { Answers } from "../../mapping/answers.js";
import { idOfColumn } from "../../mapping/columns/place-columns.js";
import { type Answer, booleanLabels } from "../../mapping/questions.js";
import { acceptSuggested, MappingSession } from "../../mapping/session.js";
import { loadSchema, type Schema, type SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf } from "../../schema/schema-columns.js";
import type { ReadOptions } from "../../schema/types.js";
import type { Source } from "../../source/source.js";
import { withInput } from "../files/input.js";
import { checkDistinct, writeWhole } from "../files/output.js";
import { checkCanWrite } from "../files/output-file.js";
import { readMappingFile, readTargetFile } from "../files/schema-file.js";
import { applySheet, readSheet, writeSheet } from "../files/sheet.js";
import { withReplay } from "../files/spool-input.js";
import { toReadOptions } from "../read-flags.js";
import { tellColumns, tellQuestions } from "../terminal/mapping-report.js";
import { clearProgress } from "../terminal/progress.js";
import { canAsk } from "../terminal/prompt.js";
import { INTERRUPTED, review } from "../terminal/review.js";
import { safeJson, tell, tellNotes } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";
import { type ConvertFlags, formatFor, writeConverted } from "./convert.js";

export interface MapFlags extends ConvertFlags {
  readonly target: string;
  readonly mapping?: string;
  readonly from?: string[];
  readonly set?: string[];
  readonly answer?: string[];
  readonly yes?: boolean;
  readonly unknown?: string;
  readonly aliases?: string;
}

/** Splits `NAME=TEXT`. A name may itself contain `=`, so the longest match among `names` wins. */
function splitPair(flag: string, pair: string, names: ReadonlySet<string>): [name: string, text: string] {
  const signs = Array.from(pair.matchAll(/=/g), ({ index }) => index);
  const at = signs.findLast((index) => names.has(pair.slice(0, index))) ?? signs[0];
  if (at === undefined) throw new UsageError(`${flag} takes a name, "=" and a text, not ${show(pair)}.`);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

function answersOnColumns({ from = [], set = [] }: MapFlags, target: Schema): Answers {
  const keys = columnsOf(target).map(([key]) => key);
  const answers = new Map<string, Answer>();
  for (const [flag, pair] of [...from.map((one) => ["--from", one]), ...set.map((one) => ["--set", one])]) {
    const [key, text] = splitPair(flag, pair, new Set(keys));
    if (!keys.includes(key))
      throw new UsageError(
        `The target has no column ${show(key)}.${didYouMean(nearestName(key, keys)) || ` It has ${showList(keys, 20)}.`}`,
      );
    if (answers.has(idOfColumn(key))) throw new UsageError(`--from and --set name the column ${show(key)} twice.`);
    answers.set(idOfColumn(key), flag === "--set" ? { value: text } : text || null);
  }
  return answers;
}

/** Stops undecided values from getting the fallback: in a column that has any, the fallback applies only to empty cells. */
function refusingUnknown(mapping: Schema): Schema {
  const undecided = new Set(mapping.unknown?.map(({ column }) => column));
  const strict = columnsOf(mapping).flatMap(([key, { fallback, ...column }]): [string, SchemaColumn][] => {
    if (!undecided.has(key) || fallback === undefined) return [];
    const forEmpty = typeof fallback === "boolean" ? booleanLabels(column)[Number(!fallback)] : fallback;
    const hasEmpty = column.nullable || column.separator;
    return [
      [
        key,
        forEmpty === null
          ? { ...column, nullable: true }
          : hasEmpty
            ? column
            : { ...column, aliases: { "": forEmpty, ...column.aliases } },
      ],
    ];
  });
  return { ...mapping, columns: { ...mapping.columns, ...Object.fromEntries(strict) } };
}

export async function mapCommand(paths: string[], flags: MapFlags): Promise<void> {
  const format = formatFor(paths, flags);
  const { mapping: mappingPath, unknown: sheetPath } = flags;
  if (mappingPath === "-" || sheetPath === "-") throw new UsageError("--mapping and --unknown each need a file name.");
  const outputs = [flags.output ?? "-", flags.rejects, mappingPath];
  checkDistinct([...paths, flags.target, flags.aliases], outputs);
  checkDistinct([...paths, flags.target], [...outputs, sheetPath]);
  for (const path of [...outputs, sheetPath]) if (path !== undefined && path !== "-") checkCanWrite(path);
  const target = readTargetFile(flags.target);
  const earlier = mappingPath !== undefined && existsSync(mappingPath) ? readMappingFile(mappingPath) : undefined;
  const sheet = flags.aliases === undefined ? undefined : readSheet(flags.aliases);
  const onColumns = answersOnColumns(flags, target.schema);
  const skipsInvalid = flags.skipInvalid === true || flags.rejects !== undefined;
  const given = toReadOptions({ ...flags, skipInvalid: skipsInvalid });

  /** Returns whether the person has pressed Ctrl-C. */
  const collectAnswers = async (session: MappingSession): Promise<boolean> => {
    await session.answer(onColumns);
    const ids = new Set(session.questions.map(({ id }) => id));
    const pairs = (flags.answer ?? []).map((pair) => splitPair("--answer", pair, ids));
    await session.answer(new Map(pairs.map(([id, text]) => [id, text || null])));
    await applySheet(session, sheet);
    if (flags.yes) await acceptSuggested(session);
    const headers = session.mapper.placer.fields.map(({ label }) => label);
    return canAsk(paths) && (await review(session, headers)).isInterrupted;
  };

  const run = async (source: Source, hooks: ReadOptions): Promise<void> => {
    const session = await MappingSession.open(
      source,
      target.schema,
      { ...given, onProgress: hooks.onProgress },
      earlier,
    );
    clearProgress();
    const isInterrupted = await collectAnswers(session);
    const { mapping, questions, mapper } = session;
    if (mappingPath !== undefined && safeJson(mapping) !== safeJson(earlier ?? {}))
      await writeWhole(mappingPath, safeJson(mapping));
    if (sheetPath !== undefined) await writeSheet(sheetPath, mapping);
    if (isInterrupted) {
      process.exitCode = INTERRUPTED;
      return tell(
        mappingPath === undefined
          ? "Stopped. With --mapping, answers are kept."
          : `Stopped. Your answers are in ${mappingPath}.`,
      );
    }
    tellColumns(session, earlier?.seen?.headers);
    const open = questions.filter(({ kind }) => kind !== "value" || !skipsInvalid);
    if (open.length === 0) {
      const options = toReadOptions(flags, loadSchema(refusingUnknown(mapping)));
      return writeConverted(source, { ...options, ...hooks }, target.options, format, flags, paths);
    }
    process.exitCode = 1;
    tellNotes(notesOnSource({ ...mapper.survey, doubts: [], skipped: 0 }, flags.limit));
    tellNotes(session.draft.notices.filter(({ code }) => code === "free_text"));
    tellQuestions(open, mappingPath !== undefined, sheetPath);
  };
  await withInput(paths, (input, hooks) => withReplay(input, (source) => run(source, hooks)));
}
