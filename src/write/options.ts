import { checkOptions, FLAG, oneOf } from "../base/rules.js";
import { type ColumnPlan, planColumns } from "../schema/column-plan.js";
import { adviseOnForeignOption } from "../schema/foreign-options.js";
import { READ_RULES, settleQuoting } from "../schema/settings.js";
import type { Columns } from "../schema/types.js";

/** How rows are written as CSV. */
export interface WriteOptions {
  /** As for reading. Without it, a table's own columns are written, or the keys of the first row. */
  readonly columns?: Columns | undefined;
  /** Also writes the columns that `columns` leaves out, and all in the order of the table or the first row. */
  readonly keepOtherColumns?: boolean | undefined;
  /** Default `","`. */
  readonly delimiter?: string | undefined;
  /** The character around fields that need it. Default `"`. With null, a value that needs quotes is an error. */
  readonly quote?: string | null | undefined;
  /** What escapes a quote inside quotes. Default: the quote is doubled. */
  readonly escape?: string | undefined;
  /** Quotes every cell but a null. */
  readonly quoteAlways?: boolean | undefined;
  /** Default CRLF. */
  readonly newline?: "\r\n" | "\n" | "\r" | undefined;
  /** `false` for no header row, or the names to write. A name that is a column's key gets that column, and the others rename the rest in order. */
  readonly header?: boolean | "auto" | readonly string[] | undefined;
  /** Starts with a byte-order mark, by which Excel knows UTF-8. Default false. */
  readonly bom?: boolean | undefined;
  /** Puts `'` before text that a spreadsheet would run. Default `true`. */
  readonly escapeFormulas?: boolean | undefined;
  /** Called once for a column that no row has, and for one whose only layout leaves out a part of a date. */
  readonly onWarning?: ((warning: string) => void) | undefined;
}

export interface WriteSettings extends Required<Omit<WriteOptions, "columns" | "escape" | "onWarning">> {
  readonly onWarning: WriteOptions["onWarning"];
  readonly plans: readonly ColumnPlan[] | undefined;
  readonly escape: string | null;
  /** Writes the empty strings of a table's plain string columns without quotes, as such a column has no null to tell them from. */
  readonly leavesEmptyBare?: boolean;
}

/** Read options pass too, unused, so that one schema serves both ways. */
const WRITE_RULES = {
  quoteAlways: FLAG,
  newline: oneOf("\r\n", "\n", "\r"),
  bom: FLAG,
  escapeFormulas: FLAG,
  ...READ_RULES,
};

export function toWriteSettings(options: WriteOptions): WriteSettings {
  checkOptions(options, WRITE_RULES, "bad_option", "the writer", adviseOnForeignOption);
  const {
    delimiter = ",",
    quoteAlways = false,
    newline = "\r\n",
    header = true,
    bom = false,
    escapeFormulas = true,
  } = options;
  const quoting = settleQuoting({ delimiter, quote: options.quote, escape: options.escape });
  return {
    plans: options.columns && planColumns(options.columns),
    keepOtherColumns: options.keepOtherColumns ?? false,
    delimiter,
    ...quoting,
    quoteAlways,
    newline,
    header: header === "auto" || header,
    bom,
    escapeFormulas,
    onWarning: options.onWarning,
  };
}
