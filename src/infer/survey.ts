// Reads each file of a source once, and joins what it finds. `infer`, `count`, an update and a mapping all start here.

import { type Notice, tellWarning } from "../base/notice.js";
import { printable } from "../base/text.js";
import { fieldFinder, type Sought } from "../read/header/bind-columns.js";
import { EMPTY_FILE, JointColumns } from "../read/joint-columns.js";
import type { Cells } from "../read/not-data.js";
import type { ColumnLocator } from "../schema/column-plan.js";
import type { Progress, ReadOptions } from "../schema/types.js";
import { partsOf } from "../source/several.js";
import { nameOf, type Source } from "../source/source.js";
import type { TableMeta } from "../table/batch.js";
import { ProfileJoiner } from "./profile/join-profiles.js";
import { valuesAmong } from "./profile/null-words.js";
import type { EnumFinder } from "./profile/profile-stage.js";
import type { ColumnProfile } from "./profile/samples.js";
import { type FileProfile, profileFile, type UnsureRows } from "./profile-file.js";
import { type FileOptions, sharedOptions } from "./shared-options.js";
import { doubtOfMark } from "./types/numbers.js";

export interface SourceColumn {
  /** Its header, made distinct. In a file with no header, its index. */
  readonly key: string;
  readonly locator: ColumnLocator;
  readonly profile: ColumnProfile;
  /** The number of rows in the files that lack this column. Undefined if every file has it. */
  readonly rowsWithout: number | undefined;
  /**
   * Why its numbers are ambiguous in one of the files. `1.5` in a comma-separated file does not settle what `1.200` means in a
   * semicolon-separated one.
   */
  readonly doubtOfFile: string | undefined;
}

/** A header that one file or more have. */
export interface Header {
  /** The first of those files, where there are several. */
  readonly file: string | undefined;
  readonly meta: TableMeta;
  /** The indexes of the survey's columns that match `sought` in a file with this header. */
  find(sought: Sought): number[];
}

export interface Survey {
  readonly rows: number;
  /** The bad rows that were left out. */
  readonly skipped: number;
  readonly delimiter: string;
  readonly hasNames: boolean;
  readonly columns: readonly SourceColumn[];
  readonly headers: readonly Header[];
  /** The first rows of the first file, whose columns come first. */
  readonly head: readonly Cells[];
  /** The read options that were found and suit every file, and the notes on them. */
  readonly options: ReadOptions;
  readonly decisions: readonly Notice[];
  /** The same for each file, where there are several. */
  readonly files: readonly FileOptions[] | undefined;
  /** The reader's warnings, which any read of the files gives. */
  readonly warnings: readonly Notice[];
  /** Warnings about rows that are read as data, although they may be totals. */
  readonly doubts: readonly Notice[];
  readonly unsure: readonly UnsureRows[];
}

export interface SurveyRules {
  /** The declared enums, each with its number of spellings. Every text in them is counted, unless they prove to be free text. */
  readonly enums?: readonly { readonly sought: Sought; readonly spellings: number }[] | undefined;
  readonly isCautious?: boolean | undefined;
  /** Called before each file is profiled. Returns the file, ready to be read from its start, and options for that file alone. */
  readonly prepare?: ((file: Source) => Promise<[Source, ReadOptions]>) | undefined;
}

const MAX_NOTICES = 1000;

interface Joined {
  readonly joiner: ProfileJoiner;
  rows: number;
  doubt: string | undefined;
}

function finderFor({ names, headers, width }: TableMeta): ReturnType<typeof fieldFinder> {
  return fieldFinder(names.length > 0 ? names : headers, width);
}

/** Gives each file's profile, with the limit and the progress counted over all of them. */
async function* profileFiles(
  source: Source,
  asked: ReadOptions,
  { enums = [], isCautious, prepare }: SurveyRules,
): AsyncGenerator<FileProfile & { readonly name: string }> {
  const parts = partsOf(source);
  const sizes = parts?.sizes() ?? [];
  const totalBytes = sizes.reduce((total, size) => total + size, 0);
  const fewestFirst = enums.toSorted((left, right) => left.spellings - right.spellings);
  const findEnums: EnumFinder = (meta) => {
    const find = finderFor(meta);
    return new Map(fewestFirst.flatMap(({ sought, spellings }) => find(sought).map((field) => [field, spellings])));
  };
  let [rows, bytes] = [0, 0];
  for (const [at, given] of (parts?.files ?? [source]).entries()) {
    const onProgress = (own: Progress): void =>
      asked.onProgress?.({ bytesRead: bytes + own.bytesRead, totalBytes, rows: rows + own.rows });
    const ofSeveral = parts && { onProgress, onWarning: undefined, limit: (asked.limit ?? Infinity) - rows };
    const [file, own] = (await prepare?.(given)) ?? [given];
    const profile = await profileFile(file, { ...asked, ...own, ...ofSeveral }, { findEnums, isCautious });
    yield { ...profile, name: nameOf(given) ?? "" };
    [rows, bytes] = [rows + profile.rows, bytes + sizes[at]];
  }
}

export async function surveySource(source: Source, asked: ReadOptions, rules: SurveyRules = {}): Promise<Survey> {
  const isSeveral = partsOf(source) !== undefined;
  const [joint, joined]: [JointColumns, Joined[]] = [new JointColumns(), []];
  const [headers, delimiters] = [new Map<string, Header>(), new Set<string>()];
  const [files, warnings, doubts, unsure]: [FileOptions[], Notice[], Notice[], UnsureRows[]] = [[], [], [], []];
  let [rows, skipped] = [0, 0];
  let first: Pick<FileProfile, "meta" | "head"> | undefined;
  for await (const { meta, profiles, name, ...found } of profileFiles(source, asked, rules)) {
    const file = isSeveral ? name : undefined;
    const note = (list: Notice[], notices: readonly Notice[]): unknown =>
      list.length < MAX_NOTICES && list.push(...notices.map((one) => (isSeveral ? { ...one, file } : one)));
    if (!first?.meta.width) first = { meta, head: found.head };
    files.push({ name, rows: found.rows, options: found.options, decisions: found.decisions });
    [rows, skipped] = [rows + found.rows, skipped + found.skipped];
    note(warnings, meta.width === 0 && isSeveral ? [EMPTY_FILE] : meta.warnings);
    note(doubts, found.doubts);
    unsure.push(...found.unsure);
    if (meta.width === 0) continue;

    const { delimiter } = meta.dialect;
    delimiters.add(delimiter);
    joint.add(meta.plans, name);
    const columnAt: number[] = [];
    for (const [column, field] of joint.indexesIn(meta.plans, name).entries()) {
      if (field < 0) continue;
      const profile = profiles[field];
      joined[column]?.joiner.add(profile);
      joined[column] ??= { joiner: new ProfileJoiner(profile), rows: 0, doubt: undefined };
      joined[column].rows += found.rows;
      const doubt = isSeveral && !joined[column].doubt && doubtOfMark(valuesAmong(profile.samples), delimiter);
      if (doubt) joined[column].doubt = `in ${printable(name)}, ${doubt}`;
      columnAt[field] = column;
    }
    const id = JSON.stringify([meta.headers, meta.width]);
    const findFields = headers.has(id) ? undefined : finderFor(meta);
    if (findFields) headers.set(id, { file, meta, find: (sought) => findFields(sought).map((at) => columnAt[at]) });
  }
  warnings.push(...joint.settle());
  for (const warning of isSeveral ? warnings : []) tellWarning(asked.onWarning, warning);
  const { meta, head } = first as Pick<FileProfile, "meta" | "head">;
  const { options, decisions } = isSeveral ? sharedOptions(files) : files[0];
  const columns = joint.plans.map(({ key, from, occurrence, optional }, at) => ({
    key,
    locator: { from, occurrence },
    profile: joined[at].joiner.profile,
    rowsWithout: optional ? rows - joined[at].rows : undefined,
    doubtOfFile: delimiters.size > 1 ? joined[at].doubt : undefined,
  }));
  return {
    rows,
    skipped,
    delimiter: meta.dialect.delimiter,
    hasNames: !meta.rowsAreArrays,
    columns,
    headers: [...headers.values()],
    head,
    options,
    decisions,
    files: isSeveral ? files : undefined,
    warnings,
    doubts,
    unsure,
  };
}
