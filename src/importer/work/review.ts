// Works out all that is shown of a file from the file and a person's edits. No edit is ever lost to a later one.
import { ForeignLines } from "../../guess/index.js";
import { loadSchema, type Schema } from "../../index.js";
import {
  checkMapping,
  columnsOf,
  enumOf,
  optionsIn,
  overridden,
  parserFor,
  type TargetSpec,
  toTarget,
} from "../../jobs/for-page.js";
import type { Basis, ColumnView, Hooks, Mend, Preview, Reading, Recipe, Review, Work } from "../protocol.js";
import { describeFailure, Refusal } from "./failure.js";
import { Log } from "./log.js";
import { type Mapped, mapFile } from "./map.js";
import { mendFile } from "./mend.js";
import type { OpenFile } from "./open-file.js";
import { editSchema, type FirstSchema, inferFirst } from "./own-schema.js";
import { isDecision, preview } from "./preview.js";
import { withoutCellAliases } from "./replacements.js";
import { answerValues } from "./target-values.js";

/** A review before its cells are mended. */
interface ReviewDraft extends Pick<Review, "reading" | "warnings" | "rows" | "matching" | "columns"> {
  readonly recipe?: Pick<Recipe, "schema" | "enforced"> | undefined;
  readonly emptyings?: readonly Mend[];
}

/** Makes plain data of a target, which may be a validator. Throws if it or the mapping is wrong. */
export function toBasis(target: TargetSpec | undefined, loaded: Schema | undefined): Basis {
  if (loaded) checkMapping(loaded);
  return { target: target && JSON.parse(JSON.stringify(toTarget(target).schema)), loaded };
}

async function guessEncoding(file: File): Promise<string | undefined> {
  const foreign = new ForeignLines();
  foreign.add(new Uint8Array(await file.slice(0, 2 ** 23).arrayBuffer()));
  return foreign.guessEncoding();
}

/** The read options, with the dialect made explicit: the header was found by the columns' names, which other reads do not have. */
function readingOf({ session }: Mapped): Reading {
  const { options, headers } = session.mapper.survey;
  const { delimiter, skipLines, header } = headers[0]?.meta.dialect ?? {};
  return { ...(options as Reading), delimiter, skipLines, header, ...optionsIn(session.mapping) };
}

function draftOf(mapped: Mapped): ReviewDraft & { isOpen: boolean } {
  const { session, matching } = mapped;
  const { warnings, decisions, rows, skipped } = session.mapper.survey;
  return {
    reading: readingOf(mapped),
    warnings: [...warnings, ...decisions.filter(isDecision)],
    rows: rows + skipped,
    matching,
    columns: [],
    isOpen: matching.questions.some(({ answer }) => answer === undefined),
  };
}

/** Turns a mapping onto a loaded schema back into a plain, editable schema. */
function toFirstSchema(mapped: Mapped): FirstSchema {
  const { session, matching } = mapped;
  const { questions, suggestions, unknown, seen, unconfirmed, ...schema } = session.schema;
  const sources = new Map(matching.matches.map(({ key, source }) => [key, source]));
  const absent = columnsOf(schema).flatMap(([key, column], at) =>
    sources.get(key) === undefined && session.draft.placements[at].status !== "answered" && !column.optional
      ? [[key, { ...column, from: null, occurrence: undefined, optional: true }]]
      : [],
  );
  return {
    schema: { ...schema, columns: { ...schema.columns, ...Object.fromEntries(absent) } },
    reading: readingOf(mapped),
    sources,
  };
}

async function draftFor(
  hooks: Hooks,
  open: OpenFile,
  { target, loaded }: Basis,
  log: Log,
  reading: Reading,
): Promise<ReviewDraft> {
  if (target) {
    const mapped = await mapFile(hooks, open, { target, mapping: loaded, isFixed: true }, log);
    const { mapping, columns } = await answerValues(mapped, log);
    const { isOpen, ...draft } = draftOf(mapped);
    return { ...draft, columns, recipe: isOpen ? undefined : { schema: mapping, enforced: "all" } };
  }
  const hasColumns = loaded && columnsOf(loaded).length > 0;
  const mapped =
    hasColumns &&
    (await mapFile(hooks, open, { target: withoutCellAliases(loaded), mapping: loaded, isFixed: false }, log));
  const { isOpen = false, ...draft } = mapped ? draftOf(mapped) : {};
  if (isOpen) return draft as ReviewDraft;
  const start = mapped ? toFirstSchema(mapped) : await inferFirst(hooks, open, reading);
  const { schema, enforced, warnings, ...own } = await editSchema(hooks, open, start, log);
  const leftOut = [...enforced, ...log.of("enforce").map(({ key }) => key)];
  return {
    warnings: [...warnings, ...[...(start.notices?.values() ?? [])].filter(isDecision)],
    ...draft,
    ...own,
    reading: start.reading,
    recipe: { schema, enforced: mapped ? "all" : leftOut },
  };
}

const isFractional = ({ type }: ColumnView["spec"]): boolean => type === "float" || type === "decimal";

function checkMend({ replacement }: Mend, { spec, examples }: ColumnView): void {
  if (/[\r\n]/.test(replacement)) throw new Refusal("A mended cell cannot have a line break.");
  if (spec.type === "string" || spec.type === "category") return;
  if (replacement === "" && !spec.nullable) throw new Refusal("This column needs a value in every row.");
  const parse = spec.type === "enum" ? enumOf(spec).tryParse : parserFor({ ...spec, aliases: undefined });
  const reads = (cell: string): boolean =>
    (spec.separator ? cell.split(spec.separator) : [cell]).every((item) => parse(item.trim()) !== undefined);
  const hasMark = spec.decimal ?? spec.thousands ?? examples.find((text) => text.includes("."));
  if (isFractional(spec) && !hasMark && /^\D*[1-9]\d{0,2}\.\d{3}\D*$/.test(replacement))
    throw new Refusal(
      `"${replacement}" could be read in two ways. Write ${replacement.replace(".", "")} for the whole number, or ${replacement.replace(/\.\d+/, "$&0")} for the fraction.`,
    );
  if (replacement === "" || reads(replacement)) return;
  const withOtherMark = replacement.replace(/[.,](?=\d\d?\D*$)/, (mark) => (mark === "," ? "." : ","));
  if (isFractional(spec) && reads(withOtherMark)) throw new Refusal(`In this column, write that as ${withOtherMark}.`);
  const example = examples.find(reads);
  throw new Refusal(
    `"${replacement}" cannot be read either.${example ? ` Write it as the file writes the others, such as ${example}.` : ""}`,
  );
}

/**
 * What the findings depend on, for the recipe's id. If every value of a column is a member, merging members changes no finding,
 * except that a label starting with a symbol may need the formula guard.
 */
function findingsDependOn(
  { schema, enforced }: NonNullable<ReviewDraft["recipe"]>,
  columns: readonly ColumnView[],
): unknown {
  if (enforced === "all") return schema;
  const specs = columns.map(({ key, spec, values }) => {
    const { members, aliases, match, ...others } = spec;
    const marked = values.filter(({ member }) => typeof member === "string" && !/^[\p{L}\p{N}]/u.test(member));
    const isClosed = spec.type === "enum" && !spec.separator && values.every(({ member }) => member !== undefined);
    return [key, isClosed ? [others, marked.map(({ text }) => text)] : spec];
  });
  return [optionsIn(schema), enforced, specs];
}

async function withMends(hooks: Hooks, open: OpenFile, draft: ReviewDraft, log: Log, { target }: Basis, width: number) {
  const gone = new Set(log.of("unmend").map(({ at }) => at));
  const entries = log.of("mend").filter(({ serial }) => !gone.has(serial));
  for (const entry of entries) {
    const column = entry.isNew && draft.columns.find(({ key }) => key === entry.key);
    if (column) checkMend(entry, column);
  }
  const typed = entries.map(({ key, field, line, text, replacement, serial: at }) => ({
    key,
    field,
    line,
    text,
    replacement,
    at,
  }));
  const all = [...typed, ...(draft.emptyings ?? [])];
  const { file, cells } = await mendFile(hooks, open, draft.reading, all, width);
  if (entries.some(({ isNew }, at) => isNew && cells[at] === 0)) throw new Refusal("That cell cannot be mended here.");
  const mends = all.map((mend, at) => ({ ...mend, cells: cells[at] })).filter((mend) => mend.cells > 0);
  const id = JSON.stringify([draft.recipe && findingsDependOn(draft.recipe, draft.columns), mends]);
  return { mends, recipe: draft.recipe && { ...draft.recipe, file, target, id } };
}

export async function review(hooks: Hooks, open: OpenFile, work: Work): Promise<Review> {
  const log = new Log(work);
  const { chosen } = log;
  const reading = overridden(optionsIn(work.basis.loaded ?? {}), chosen);
  const look = (how: Reading): Promise<Preview> => open.remember("preview", how, () => preview(hooks, open.file, how));
  let first: Preview | undefined;
  try {
    first = await look(reading);
    if (first.width === 0) throw new Refusal("This file is empty.");
    const draft = await draftFor(hooks, open, work.basis, log, reading);
    if (draft.rows === 0) throw new Refusal("This file has no rows.");
    if (draft.recipe) loadSchema(draft.recipe.schema);
    const lines = await look(draft.reading);
    const { emptyings, ...shown } = draft;
    const hasFallenBack = draft.warnings.some(({ code }) => code === "encoding_fallback");
    return {
      ...shown,
      ...(await withMends(hooks, open, draft, log, work.basis, lines.width)),
      chosen,
      preview: lines,
      likelyEncoding: hasFallenBack ? await open.remember("encoding", 0, () => guessEncoding(open.file)) : undefined,
    };
  } catch (error) {
    // Read options that fail are kept and shown with the failure, so that the person can correct them.
    const isOfReading = work.news === 0 || log.of("read").some(({ isNew }) => isNew);
    if (!isOfReading || hooks.signal?.aborted || error instanceof ReferenceError) throw error;
    const failure = describeFailure(error);
    return {
      failure,
      chosen,
      reading,
      preview: first?.width ? first : undefined,
      warnings: first?.warnings ?? [],
      columns: [],
      mends: [],
    };
  }
}
