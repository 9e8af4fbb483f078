// Warnings, notes and hints as data. They are worded last: here in terms of options, in the command in terms of flags, and on the
// page as buttons.
import { printable, show } from "./text.js";

/** A change to an option of a read or a job. Without a value, the user has to choose one. */
export interface OptionChange {
  readonly option: string;
  readonly value?: unknown;
  /** The option is set already, but too low. */
  readonly raises?: boolean;
}

/** Settings to give to a column, and the words that say so. A column has no flags, so the words are the same everywhere. */
export interface ColumnChange {
  readonly words: string;
  readonly settings: object;
}

/** One sentence of advice, as pieces of text mixed with the changes that it advises. */
export type Hint = readonly (string | OptionChange | ColumnChange)[];

/** A convenient way to list hints: a plain string is a hint with no change, and falsy items are left out. */
export type HintList = readonly (Hint | string | false | undefined)[];

export type NoticeCode =
  // Of a read.
  | "doubtful_source"
  | "unused_delimiter"
  | "other_delimiter"
  | "other_quote"
  | "space_after_delimiter"
  | "unnamed_first_column"
  | "doubtful_header"
  | "title_lines"
  | "encoding_fallback"
  | "encoding_contradicted"
  | "near_column_name"
  | "odd_width"
  | "cut_cells"
  | "repeated_header"
  | "swallowed_rows"
  | "repeated_hour"
  | "no_threads"
  | "uneven_files"
  | "warnings_left_out"
  | "already_worded"
  // Of a job.
  | "reads_back_otherwise"
  | "objection"
  | "option_chosen"
  | "option_not_set"
  | "rows_skipped"
  | "bad_rows"
  | "sampled"
  | "doubtful_total"
  | "columns_left_out"
  | "nothing_new"
  | "suggestions_lapsed"
  // Of a column's type and format.
  | "doubtful_type"
  | "misfits"
  | "mixed_formats"
  | "tolerated_cells"
  | "nulls_found"
  | "unit"
  | "money"
  | "maybe_list"
  | "rewrites"
  // Of a column's members.
  | "merges"
  | "kept_apart"
  | "codes_and_words"
  | "too_many_members"
  | "list"
  | "suggestion"
  | "value_decided"
  | "match_relaxed"
  // Of a declared column, in an update or a mapping.
  | "new_column"
  | "column_absent"
  | "new_members"
  | "new_aliases"
  | "unknown_values"
  | "fallback_used"
  | "null_words"
  | "null_not_allowed"
  | "not_checked"
  | "read_from"
  | "question"
  | "unconfirmed"
  | "free_text"
  | "aliases_dropped"
  // Of a column that is counted.
  | "same_header"
  | "groups_overlap";

/** A warning or a note. */
export interface Notice {
  readonly code: NoticeCode;
  /** What was found, with no advice. */
  readonly text: string;
  readonly hints?: readonly Hint[] | undefined;
  /** The key of the column that it is about. The text then completes "The column … ". */
  readonly column?: string | undefined;
  /** The file that it is about, where a read has several. */
  readonly file?: string | undefined;
  /** The option that `infer` has set because of this. With `rows_skipped`, the text completes "… passes over ". */
  readonly chosen?: string | undefined;
  /** With `title_lines`: the texts of those lines, ready to be shown. */
  readonly quoted?: string | undefined;
  /** How many lines, rows or cells it is about. */
  readonly count?: number | undefined;
  /** The texts that it is about, such as spellings, a unit or headers. The sentence may show only the first few. */
  readonly values?: readonly string[] | undefined;
  /** The label of the member that the `values` are, or may be. */
  readonly member?: string | undefined;
  /** With `rows_skipped`: the cells of the first few skipped rows. */
  readonly rows?: readonly (readonly string[])[] | undefined;
}

/** A template tag that builds a hint, keeping the interpolated changes as data. */
export function hint(texts: TemplateStringsArray, ...parts: (Hint[number] | number)[]): Hint {
  return texts.flatMap((text, at) => [text, typeof parts[at] === "number" ? String(parts[at]) : (parts[at] ?? "")]);
}

export function set(option: string, value?: unknown): OptionChange {
  return { option, value };
}

export function raise(option: string): OptionChange {
  return { option, raises: true };
}

/** The value of `header` in advice to name the columns. */
export const A_LIST_OF_NAMES: readonly string[] = [];

export function toHints(list: HintList): Hint[] {
  return list.flatMap((item) => (item ? [typeof item === "string" ? [item] : item] : []));
}

export function notice(code: NoticeCode, text: string, ...hints: HintList): Notice {
  return { code, text, hints: toHints(hints) };
}

export function optionChangesIn(hints: readonly Hint[] = []): OptionChange[] {
  return hints.flat().filter((part) => typeof part === "object" && "option" in part);
}

/** Puts a change to an option into words. */
export type Wording = (change: OptionChange) => string;

export const inOptions: Wording = ({ option, value, raises }) => {
  const isImplied = value === undefined || (value === true && option !== "header");
  return `${raises ? "raise" : "set"} ${option}${isImplied ? "" : ` to ${Array.isArray(value) ? "a list of names" : show(value)}`}`;
};

export function wordHints(hints: readonly Hint[] = [], wording: Wording = inOptions): string {
  const wordPart = (part: Hint[number]): string =>
    typeof part === "string" ? part : "words" in part ? part.words : wording(part);
  return hints.map((parts) => parts.map(wordPart).join("")).join(" ");
}

export function wordNotice({ code, text, hints, column, file, chosen }: Notice, wording?: Wording): string {
  const subject =
    column !== undefined ? `The column ${show(column)} ` : code === "rows_skipped" ? `${chosen} passes over ` : "";
  const advice = wordHints(hints, wording);
  return `${file === undefined ? "" : `${printable(file)}: `}${subject}${text}${advice && ` ${advice}`}`;
}

/** Words the notices in terms of the library's options. */
export function wordNotices(notices: readonly Notice[]): string[] {
  return notices.map((one) => wordNotice(one));
}

type WarningListener = (warning: string) => void;

const HEAR_NOTICE = Symbol.for("enumcsv.notice");

/** A value for the options `onWarning` and `onNote` that gets the notices themselves, for the command and the page. */
export function listenToNotices(listener: (notice: Notice) => void): WarningListener {
  return Object.assign((text: string) => listener({ code: "already_worded", text }), { [HEAR_NOTICE]: listener });
}

export function tellWarning(onWarning: WarningListener | undefined, warning: Notice): void {
  const listener = onWarning && (Reflect.get(onWarning, HEAR_NOTICE) as ((notice: Notice) => void) | undefined);
  if (listener) listener(warning);
  else onWarning?.(wordNotice(warning));
}
