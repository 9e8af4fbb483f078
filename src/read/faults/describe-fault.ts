// Says what is wrong with a row, where, and what would mend it.

import { Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import { faultOf, located } from "../../base/errors.js";
import type { Hint, OptionChange } from "../../base/notice.js";
import { A_LIST_OF_NAMES, hint, raise, set } from "../../base/notice.js";
import { plural, show, visible } from "../../base/text.js";
import { isData } from "../../detect/sample.js";
import { nearestMember } from "../../enum/nearest-member.js";
import type { BadCell } from "../../kernel/column-decoder.js";
import type { Input } from "../../kernel/input.js";
import type { RawFault } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { TOTAL } from "../../schema/formats.js";
import type { Settings } from "../../schema/settings.js";
import type { SourceDecoder } from "../../source/source-decoder.js";
import type { TableMeta, TalliedCell } from "../../table/batch.js";
import { badTextsIn, describeCell } from "./describe-cell.js";

/** Caps the text that an error keeps, as a thousand errors are kept and each may be about a huge row. */
export const MAX_KEPT_LENGTH = 16384;
const EXCERPT_REACH = 60;

export interface FaultContext {
  readonly input: Input;
  readonly sourceDecoder: SourceDecoder;
  readonly settings: Settings;
  /** Absent while the header is read. */
  readonly meta?: TableMeta;
}

export interface RawCellFault extends RawFault, Pick<BadCell, "textId" | "isRepeat"> {
  readonly plan: ColumnPlan;
  readonly text: (maxBytes: number) => string;
}

export function excerpt(
  input: Pick<Input, "text">,
  { rowStart, rowEnd, at }: Omit<RawFault, "status" | "field">,
  raw: string,
): string {
  if (raw.length === rowEnd - rowStart && !/[^ -~]/.test(raw)) {
    const from = at - rowStart - EXCERPT_REACH;
    const to = at - rowStart + EXCERPT_REACH;
    const caret = " ".repeat(Math.min(at - rowStart, EXCERPT_REACH + 1));
    return `${from > 0 ? "…" : ""}${raw.slice(Math.max(0, from), to)}${to < raw.length ? "…" : ""}\n${caret}^`;
  }
  const reach = EXCERPT_REACH * 4;
  const before = Array.from(input.text(Math.max(rowStart, at - reach), at).replace(/^.*[\r\n]/s, ""));
  const after = Array.from(input.text(at, Math.min(rowEnd, at + reach)).replace(/[\r\n].*/s, ""));
  const head = (before.length > EXCERPT_REACH ? "…" : "") + visible(before.slice(-EXCERPT_REACH).join(""));
  const tail = visible(after.slice(0, EXCERPT_REACH).join("")) + (after.length > EXCERPT_REACH ? "…" : "");
  return `${head}${tail}\n${" ".repeat(Array.from(head).length)}^`;
}

/** The fault of the overlong record at `start`. The record may be incomplete, so the fault says only what holds in both cases. */
export function overlongRecord({ input, settings }: FaultContext, start = 0, line: number = input.line): Fault {
  const end = Math.min(input.length, start + settings.maxRecordBytes);
  const cause = input.findBreak(start, end) < end ? " A quote in it is probably never closed." : "";
  return faultOf(
    "limit_exceeded",
    `The row is longer than ${settings.maxRecordBytes} bytes.${cause}`,
    [hint`If it is meant to be so long, ${raise("maxRecordBytes")}.`],
    { line },
  );
}

/** If the row looks like a comment, a header, a total or a row of units, returns a hint on how to skip it. */
function hintForNoData(raw: string, line: number, { settings, meta }: FaultContext): Hint | undefined {
  const [commentMark] = /^(?:#|\/\/|--(?= )|%(?= ))/.exec(raw) ?? [];
  if (commentMark && !settings.comment) return hint`If the line is a comment, ${set("comment", commentMark)}.`;
  // Most bad rows start with a number, which no header and no total does.
  if (!meta || (line !== meta.firstRowLine && /^"?\d/.test(raw) && !/^\d/.test(meta.headers[0]))) return undefined;
  const cells = raw
    .replace(/^\ufeff/, "")
    .split(meta.dialect.delimiter, 1000)
    .map((cell) => cell.replace(/^["' ]+|["' ]+$/g, ""));
  const { names } = meta;
  if (names.length > 1 && cells.length >= names.length && cells.every((cell, at) => cell === (names[at] ?? "")))
    return settings.skipsRepeatedHeaders
      ? undefined
      : hint`The row repeats the header. To pass over such rows, ${set("repeatedHeaders", "skip")}.`;
  if (TOTAL.test(cells.find(Boolean) ?? "")) return hint`If the row is a total at the end, ${moreFooter(settings)}.`;
  if (line !== meta.firstRowLine || cells.some((cell) => isData(cell) || /^\W{0,3}\d/.test(cell))) return undefined;
  // A cell that is an enum member, or a misspelling of one, shows that the row is data.
  const isMeant = ({ members }: ColumnPlan, at: number): boolean => {
    const cell = cells[meta.fields[at]];
    return members !== undefined && Boolean(cell) && nearestMember(cell, members) !== undefined;
  };
  if (meta.plans.some(isMeant)) return undefined;
  if (settings.skipRowsLike) return ["If the row is not data, but units or the like, add it to skipRowsLike."];
  return meta.dialect.header
    ? hint`If the row is no data, but units or the like, ${more("skipRows", settings.skipRows)}.`
    : hint`If the row is a header, ${set("header", true)}.`;
}

function more(option: string, given: number | undefined): OptionChange {
  return given ? raise(option) : set(option);
}

function moreFooter({ skipFooter, skipFooterLike, seeksFooter }: Settings): OptionChange | string {
  return skipFooterLike ? "add it to skipFooterLike" : more("skipFooter", seeksFooter ? 0 : skipFooter);
}

/** Describes a row with too many or too few fields. Hints that lose no data come first. */
function wrongFieldCount(fields: number, raw: string, line: number, context: FaultContext): Fault {
  const { settings, meta } = context;
  const { width, usualWidth, dialect, firstRowLine } = meta as TableMeta;
  const model = dialect.header || typeof settings.header === "object" ? "the header" : "the first row";
  const isShort = fields < width;
  const noData = hintForNoData(raw, line, context);
  const hints = [
    noData,
    line === firstRowLine && hint`If ${model} is a title, ${more("skipLines", settings.skipLines)}.`,
    line === firstRowLine &&
      settings.delimiter === undefined &&
      hint`If the delimiter is not ${show(dialect.delimiter)}, ${set("delimiter")}.`,
    line === firstRowLine &&
      fields === width + 1 &&
      dialect.header &&
      hint`If the header lacks a name, ${set("header", A_LIST_OF_NAMES)}, and ${set("skipLines")}.`,
    !isShort &&
      dialect.quote !== "'" &&
      raw.split(dialect.delimiter).some((cell) => cell.startsWith("'")) &&
      hint`If values are in single quotes, ${set("quote", "'")}.`,
    !isShort && "A value that holds the delimiter needs quotes.",
    isShort && !noData && hint`If the row is part of a footer, ${moreFooter(settings)}.`,
    isShort && hint`To fill short rows, ${set("ragged", "pad")}.`,
    !settings.skipsInvalid && hint`To drop bad rows, ${set("onInvalid", "skip")}.`,
  ];
  const wanted =
    fields >= width && usualWidth > width && fields !== usualWidth
      ? `most rows have ${usualWidth}`
      : `${model} has ${width}`;
  return faultOf("field_count", `The row has ${plural(fields, "field")}, but ${wanted}.`, hints);
}

function describeRow({ status, field }: RawFault, raw: string, line: number, context: FaultContext): Fault {
  const { settings, meta, sourceDecoder } = context;
  if (status === Status.FieldCount) return wrongFieldCount(field, raw, line, context);
  if (status === Status.TooManyColumns)
    return faultOf("limit_exceeded", `The row has ${field} fields, more than ${settings.maxColumns}.`, [
      hint`If that is right, ${raise("maxColumns")}.`,
    ]);
  const column = meta?.plans[meta.fields.indexOf(field)]?.key ?? meta?.headers[field];
  if (status === Status.BadEncoding) {
    const cure = sourceDecoder.isVerbatim
      ? hint`If the whole file has another encoding, ${set("encoding", "windows-1252")} or the like.`
      : hint`If the whole file has another encoding, ${set("encoding")}.`;
    return faultOf("bad_encoding", `These bytes are not valid ${sourceDecoder.encoding ?? "utf-8"}.`, [cure], {
      column,
    });
  }
  const { quote, escape: escapeMark } = meta?.dialect ?? settings;
  const hints = [
    hintForNoData(raw, 0, context),
    escapeMark === quote &&
      raw.includes(`\\${quote}`) &&
      hint`If a backslash escapes quotes in this file, ${set("escape", "\\")}.`,
    hint`If quotes are plain text in this file, ${set("quote", null)}.`,
  ];
  if (status === Status.UnclosedQuote)
    return faultOf("unclosed_quote", "The quote opened here is never closed.", hints, { column });
  return faultOf(
    "bad_quote",
    "A quoted field has text after its closing quote. A quote inside quotes must be doubled.",
    hints,
    { column },
  );
}

const MAX_REMEMBERED = 4096;
const MAX_REMEMBERED_LENGTH = 200;
const descriptions = new WeakMap<FaultContext, Map<ColumnPlan, Map<string, Fault[]>>>();

/** Describes a bad cell. Results are cached, because bad values repeat and finding a suggestion is slow. */
function describeCells(rawFault: RawCellFault, rowHint: Hint | undefined, context: FaultContext): Fault[] {
  const { plan, status, field } = rawFault;
  const { meta, settings } = context;
  const text = rawFault.text(MAX_KEPT_LENGTH);
  // The same text in the same column always has the same fault, unless the fault is a limit.
  const repeats = !rowHint && text.length <= MAX_REMEMBERED_LENGTH && status !== Status.TooManyCategories;
  const known = descriptions.get(context)?.get(plan) ?? new Map<string, Fault[]>();
  let faults = repeats ? known.get(text) : undefined;
  if (faults) return faults;
  faults = badTextsIn(text, status, plan).map((value) =>
    describeCell(status, value, plan, {
      header: meta?.headers[field],
      maxCategories: settings.maxCategories,
      rowHint,
    }),
  );
  if (repeats && known.size < MAX_REMEMBERED)
    descriptions.set(context, (descriptions.get(context) ?? new Map()).set(plan, known.set(text, faults)));
  return faults;
}

function textOfRow({ rowStart, rowEnd }: RawFault, { input }: FaultContext): string {
  return input.text(rowStart, Math.min(rowEnd, rowStart + MAX_KEPT_LENGTH));
}

/** Takes what is needed to describe a cell later, unless an earlier cell had its text. */
export function toTalliedCell(rawFault: RawCellFault, line: number, context: FaultContext): TalliedCell {
  const { plan, status, field, textId, isRepeat } = rawFault;
  const first = isRepeat
    ? undefined
    : {
        status,
        text: rawFault.text(MAX_KEPT_LENGTH),
        header: context.meta?.headers[field],
        rowHint: hintForNoData(textOfRow(rawFault, context), line, context),
      };
  return { column: plan.key, line, textId, first };
}

/** One fault, or one for each bad item of a list. `line` is the line of the byte to blame. */
export function describeRawFault(rawFault: RawFault | RawCellFault, line: number, context: FaultContext): Fault[] {
  const { input, sourceDecoder } = context;
  const { status, rowStart } = rawFault;
  if (status === Status.RecordTooLong) return [overlongRecord(context, rowStart, line)];
  const raw = textOfRow(rawFault, context);
  const faults =
    "plan" in rawFault
      ? describeCells(rawFault, hintForNoData(raw, line, context), context)
      : [describeRow(rawFault, raw, line, context)];
  const location = {
    line,
    offset: sourceDecoder.isVerbatim ? input.offset + rowStart : undefined,
    raw,
    excerpt: excerpt(input, rawFault, raw),
  };
  return faults.map((fault) => located(fault, location));
}
