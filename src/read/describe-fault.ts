// Says what is wrong with a row, where, and what would mend it.
import { Status } from "../../assembly/abi.js";
import type { Fault } from "../base/errors.js";
import { plural, printable } from "../base/text.js";
import type { Input } from "../kernel/input.js";
import type { Refusal } from "../kernel/scanner.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { Settings } from "../schema/settings.js";
import type { Intake } from "../source/intake.js";
import type { Shape } from "../table/batch.js";
import { describeCell } from "./describe-cell.js";

/** A thousand errors are kept, and each may be about a huge row. */
const LONGEST_KEPT = 16384;
const EXCERPT_REACH = 60;

export interface FaultContext {
  readonly input: Input;
  readonly intake: Intake;
  readonly settings: Settings;
  /** Absent while the header is read. */
  readonly shape?: Shape;
}

export interface CellRefusal extends Refusal {
  readonly plan: ColumnPlan;
  readonly text: (mostBytes: number) => string;
}

function excerpt(input: Input, { rowStart, rowEnd, at }: Refusal): string {
  const reach = EXCERPT_REACH * 4;
  const before = Array.from(input.text(Math.max(rowStart, at - reach), at).replace(/^.*[\r\n]/s, ""));
  const after = Array.from(input.text(at, Math.min(rowEnd, at + reach)).replace(/[\r\n].*/s, ""));
  const head = (before.length > EXCERPT_REACH ? "…" : "") + printable(before.slice(-EXCERPT_REACH).join(""));
  const tail = printable(after.slice(0, EXCERPT_REACH).join("")) + (after.length > EXCERPT_REACH ? "…" : "");
  return `${head}${tail}\n${" ".repeat(Array.from(head).length)}^`;
}

/** For the record at `start`, which need not be complete. So it tells only what is known either way. */
export function overlongRecord({ input, settings }: FaultContext, start = 0, line: number = input.line): Fault {
  const end = Math.min(input.length, start + settings.maxRecordBytes);
  const cause =
    input.findBreak(start, end) < end
      ? "A quote in it is probably never closed. If not, raise"
      : "If that is right, raise";
  return {
    code: "limit_exceeded",
    reason: `The row is longer than ${settings.maxRecordBytes} bytes. ${cause} maxRecordBytes.`,
    line,
  };
}

function wrongFieldCount(fields: number, { shape, settings }: FaultContext): string {
  const width = shape?.width ?? 0;
  const model = settings.header === false ? "the first row" : "the header";
  const cure =
    fields < width
      ? 'Set ragged to "pad" to fill short rows, or onInvalid to "skip" to drop them.'
      : "A value that holds the delimiter needs quotes. If the delimiter or the header is wrong, set delimiter or skipLines.";
  return `The row has ${plural(fields, "field")}, but ${model} has ${width}. ${cure}`;
}

function describeRow({ status, field }: Refusal, context: FaultContext): Fault {
  const { settings, shape, intake } = context;
  if (status === Status.FieldCount) return { code: "field_count", reason: wrongFieldCount(field, context) };
  if (status === Status.TooManyColumns) {
    return {
      code: "limit_exceeded",
      reason: `The row has ${field} fields, more than ${settings.maxColumns}. If that is right, raise maxColumns.`,
    };
  }
  const column = shape?.plans[shape.fields.indexOf(field)]?.key ?? shape?.headers[field];
  if (status === Status.BadEncoding) {
    const reason = `These bytes are not valid ${intake.encoding ?? "utf-8"}. If the whole file has another encoding, such as "windows-1252", set encoding.`;
    return { code: "bad_encoding", reason, column };
  }
  if (status === Status.UnclosedQuote) {
    return {
      code: "unclosed_quote",
      reason: "The quote opened here is never closed. If quotes are plain text in this file, set quote to null.",
      column,
    };
  }
  const cure =
    'A quote inside quotes must be doubled. If this file writes \\", set escape; if quotes are plain text in it, set quote to null.';
  return { code: "bad_quote", reason: `A quoted field has text after its closing quote. ${cure}`, column };
}

/** `line` is the line of the byte to blame. */
export function describeRefusal(refusal: Refusal | CellRefusal, line: number, context: FaultContext): Fault {
  const { input, intake, settings } = context;
  const { status, rowStart, rowEnd } = refusal;
  if (status === Status.RecordTooLong) return overlongRecord(context, rowStart, line);
  return {
    ...("plan" in refusal
      ? describeCell(status, refusal.text(LONGEST_KEPT), refusal.plan, settings.maxCategories)
      : describeRow(refusal, context)),
    line,
    offset: intake.isVerbatim ? input.offset + rowStart : undefined,
    raw: input.text(rowStart, Math.min(rowEnd, rowStart + LONGEST_KEPT)),
    excerpt: excerpt(input, refusal),
  };
}
