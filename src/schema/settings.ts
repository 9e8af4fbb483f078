// Checks read options and fills in their defaults.

import { ExtraFields } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { createDecoder, isEncodingLabel } from "../base/host.js";
import type { Notice } from "../base/notice.js";
import {
  CALLBACK,
  checkOptions,
  FLAG,
  isRecord,
  isTextList,
  matching,
  oneOf,
  type Rules,
  rule,
  TEXT_LIST,
  wholeNumberFrom,
  wholeNumberUpTo,
} from "../base/rules.js";
import { show } from "../base/text.js";
import { type ColumnPlan, planColumns } from "./column-plan.js";
import { adviseOnForeignOption } from "./foreign-options.js";
import type { StoredPosition } from "./position.js";
import { POSITION_RULE } from "./position.js";
import type { ReadOptions } from "./types.js";
import { warnOfGuesses } from "./unconfirmed.js";

/** Checked options as plain data, without the callbacks, so that they can pass to a worker. */
export interface Settings {
  readonly plans: readonly ColumnPlan[] | undefined;
  /** The columns that read no cell, which are not among the plans. */
  readonly origins: readonly ColumnPlan[];
  readonly keepOtherColumns: boolean;
  readonly delimiter: string | undefined;
  readonly quote: string | null;
  readonly escape: string | null;
  /** The quote and the escape were not given. */
  readonly detectsQuoting: boolean;
  /** Undefined is `true`, with a warning if the first row is plainly data. */
  readonly header: ReadOptions["header"];
  readonly skipRows: number;
  readonly skipFooter: number;
  readonly skipRowsLike: ReadOptions["skipRowsLike"];
  readonly skipFooterLike: ReadOptions["skipFooterLike"];
  /** Undefined keeps repeated headers, as `false` does, but warns about them. */
  readonly skipsRepeatedHeaders: boolean | undefined;
  /** Warnings about the mapping's unconfirmed guesses. */
  readonly warnings: readonly Notice[];
  readonly keepsLineNumbers: boolean;
  readonly extraFields: ExtraFields;
  readonly encoding: string | undefined;
  readonly skipLines: number | undefined;
  readonly trim: boolean;
  readonly skipInitialSpace: boolean | undefined;
  readonly comment: string | undefined;
  readonly nullValues: readonly string[];
  readonly limit: number;
  readonly keepsBlankRows: boolean;
  readonly padsShortRows: boolean;
  readonly skipsInvalid: boolean;
  /** Every skipped row is described in full, not just the first `MAX_ERRORS`. */
  readonly reportsEverySkip: boolean;
  /** Only the first few bad cells with each text are described. The batches have `badCounts` for the rest. */
  readonly talliesBadCells?: boolean | undefined;
  readonly maxRecordBytes: number;
  readonly maxColumns: number;
  readonly maxCategories: number;
  readonly threads: number | "auto";
  readonly resume: StoredPosition | undefined;
  /** The only setting that may be a function. A worker gets the list of new names instead, if it needs them. */
  readonly transformHeader: ReadOptions["transformHeader"] | readonly string[];
  /** The batches will be cut after every `size` rows, counting `rowsBefore` from earlier files. */
  readonly cutting?: { readonly size: number; readonly rowsBefore: number };
  /** Why the source may not be the file that was meant, such as a string that looks like a path. */
  readonly sourceWarning?: string;
  /** `skipFooter` only holds rows back for `infer` to look at. */
  readonly seeksFooter?: boolean;
  readonly keepsPreamble?: boolean;
  readonly keepsRawRows?: boolean;
  /** For `clean`: writes null words, such as `NA`, as empty cells. */
  readonly emptiesNulls?: boolean;
  /** The consumer is done with a batch when it asks for the next, so the values may stay in the kernel's memory. */
  readonly reusesBuffers?: boolean;
}

export type Hooks = Pick<ReadOptions, "signal" | "onProgress">;

export const MAX_ERRORS = 1000;
/** Footer rows are limited because they are held in memory, and scanned again with each window. */
const MAX_FOOTER_ROWS = 10_000;

const MARK = matching("one visible ASCII character", /^[!-~]$/);

const SEEN_ROWS = rule(
  "a list of one or more rows, each a list of strings",
  (value) => Array.isArray(value) && value.length > 0 && value.every(isTextList),
);

export const ONLY_FOR_READS = rule("left out, as only a read of tables or rows takes it", () => false);

export const READ_RULES: Rules<ReadOptions> = {
  columns: rule("an object of column specs (a header is read by default, and header takes a list of names)", isRecord),
  keepOtherColumns: FLAG,
  delimiter: matching("up to 16 characters, with no line break", /^[^\r\n\ud800-\udfff]{1,16}$/u),
  quote: rule(`${MARK.expected} or null`, (value) => value === null || MARK.test(value)),
  escape: rule(MARK.expected, (value) => value === null || MARK.test(value)),
  header: rule(
    'true, false, "auto" or a list of names',
    (value) => FLAG.test(value) || value === "auto" || (isTextList(value) && value.length > 0),
  ),
  encoding: rule('an encoding that this runtime knows, such as "windows-1252"', isEncodingLabel),
  skipLines: wholeNumberFrom(0),
  skipRows: wholeNumberFrom(0),
  skipFooter: wholeNumberUpTo(MAX_FOOTER_ROWS),
  skipRowsLike: SEEN_ROWS,
  skipFooterLike: SEEN_ROWS,
  knownWarnings: rule(
    "an object from kinds of warning to counts",
    (value) => isRecord(value) && Object.values(value).every(wholeNumberFrom(0).test),
  ),
  unconfirmed: rule(
    "a list of objects, each with a column and its settings",
    (value) => Array.isArray(value) && value.every((one) => typeof one?.column === "string" && isRecord(one.settings)),
  ),
  repeatedHeaders: oneOf("keep", "skip"),
  lineNumbers: FLAG,
  trim: FLAG,
  skipInitialSpace: FLAG,
  comment: matching('the text that starts a comment line, such as "#"', /^\S[^\r\n]*$/),
  nullValues: TEXT_LIST,
  batchSize: wholeNumberFrom(1),
  limit: wholeNumberFrom(0),
  resume: POSITION_RULE,
  transformHeader: CALLBACK,
  blankRows: oneOf("skip", "keep"),
  ragged: oneOf("error", "strict", "pad", "cut"),
  onInvalid: oneOf("throw", "skip"),
  maxRecordBytes: wholeNumberFrom(1),
  maxColumns: wholeNumberFrom(1),
  maxCategories: wholeNumberFrom(1),
  threads: rule(
    '"auto" or a whole number from 1',
    (value) => value === "auto" || (Number.isInteger(value) && (value as number) >= 1),
  ),
  signal: rule("an AbortSignal", (value) => isRecord(value) && typeof value.aborted === "boolean"),
  onProgress: CALLBACK,
  onSkip: CALLBACK,
  onWarning: CALLBACK,
  onNote: CALLBACK,
};

type Marks = Pick<ReadOptions, "delimiter" | "quote" | "escape" | "comment">;

/** Returns the quote and escape characters. Throws if two of the delimiter, quote, escape and comment share a character. */
export function settleQuoting({
  delimiter,
  quote = '"',
  escape: given,
  comment,
}: Marks): Pick<Settings, "quote" | "escape"> {
  const escapeMark = quote === null ? null : (given ?? quote);
  const marks = Object.entries({
    delimiter,
    quote,
    escape: escapeMark === quote ? null : escapeMark,
    comment: comment?.[0],
  });
  for (const [name, mark] of marks) {
    const [other] =
      marks.find(([, earlier]) => earlier === mark || (name !== "comment" && earlier?.includes(mark as string))) ?? [];
    if (mark && other !== name)
      throw new CsvError("bad_option", `The options ${other} and ${name} cannot both use ${show(mark)}.`);
  }
  return { quote, escape: escapeMark };
}

export function toSettings(options: ReadOptions, sourceWarning?: string): Settings {
  if (isRecord(options) && options.validate)
    throw new CsvError("bad_option", "Only readRows takes the option validate, as a validator works on rows.");
  checkOptions(options, READ_RULES, "bad_option", "the reader", adviseOnForeignOption);
  const declared = options.columns && planColumns(options.columns, options);
  const origins = declared?.filter(({ origin }) => origin) ?? [];
  const plans = origins.length > 0 ? declared?.filter(({ origin }) => !origin) : declared;
  const readsAllAsText = origins.length > 0 && plans?.length === 0 && options.keepOtherColumns;
  const quoting = settleQuoting(options);
  return {
    plans: readsAllAsText ? undefined : plans,
    origins,
    keepOtherColumns: options.keepOtherColumns ?? false,
    delimiter: options.delimiter,
    quote: quoting.quote,
    escape: quoting.escape,
    detectsQuoting: options.quote === undefined && options.escape === undefined,
    header: options.header,
    skipRows: options.skipRows ?? 0,
    skipFooter: options.skipFooter ?? 0,
    skipRowsLike: options.skipRowsLike,
    skipFooterLike: options.skipFooterLike,
    skipsRepeatedHeaders: options.repeatedHeaders && options.repeatedHeaders === "skip",
    warnings: warnOfGuesses(options.unconfirmed, plans),
    keepsLineNumbers: options.lineNumbers === true || origins.some(({ origin }) => origin === "line"),
    extraFields:
      options.ragged === "strict" ? ExtraFields.Refuse : options.ragged === "cut" ? ExtraFields.Cut : ExtraFields.Note,
    encoding: options.encoding && createDecoder(options.encoding).encoding,
    skipLines: options.skipLines,
    trim: options.trim ?? false,
    // `trim` implies this, unless the delimiter is a space: then it would merge runs of delimiters.
    skipInitialSpace: options.skipInitialSpace ?? (options.trim ? options.delimiter !== " " : undefined),
    comment: options.comment,
    nullValues: options.nullValues ?? [],
    limit: options.limit ?? Infinity,
    keepsBlankRows: options.blankRows === "keep",
    padsShortRows: options.ragged === "pad" || options.ragged === "cut",
    skipsInvalid: options.onInvalid === "skip",
    reportsEverySkip: options.onSkip !== undefined,
    maxRecordBytes: options.maxRecordBytes ?? 2 ** 24,
    maxColumns: options.maxColumns ?? 100_000,
    maxCategories: options.maxCategories ?? 1_000_000,
    threads: options.threads ?? 1,
    resume: (options.resume ?? undefined) as StoredPosition | undefined,
    transformHeader: options.transformHeader,
    sourceWarning,
  };
}
