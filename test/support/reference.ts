// A slow, obvious CSV reader to compare the kernel with. It detects nothing, and reads UTF-8 only.
import { isUtf8 } from "node:buffer";
import { cellReader } from "./reference-cells.ts";

// The input is held with one character for each byte.
const toBytes = (text) => Buffer.from(text).toString("latin1");
const toText = (bytes) => Buffer.from(bytes, "latin1").toString();
const isBreak = (character) => character === "\n" || character === "\r";

function splitRecords(input, { delimiter, quote = '"', escape: escapeMark = quote, skipInitialSpace, comment }) {
  const separator = toBytes(delimiter);
  const hasRuns = delimiter === " " && skipInitialSpace;
  const isPadding = (at) => (input[at] === " " || input[at] === "\t") && (input[at] !== separator[0] || hasRuns);
  const endsField = (at) => isBreak(input[at]) || input.startsWith(separator, at);
  const skip = (from, test) => {
    let at = from;
    while (at < input.length && test(at)) at++;
    return at;
  };
  const lineEnd = (from) => skip(from, (at) => !isBreak(input[at]));

  /** Spaces at the end of a line open no field. */
  const pastLastSpaces = (end) => (hasRuns && isBreak(input[skip(end, isPadding)]) ? skip(end, isPadding) : end);

  function readField(start) {
    const opening = skipInitialSpace ? skip(start, isPadding) : start;
    if (input[opening] !== quote) {
      const end = pastLastSpaces(skip(opening, (at) => !endsField(at)));
      return {
        start,
        end,
        text: input.slice(opening, end).replace(hasRuns ? /[ \t]+$/ : "", ""),
        isBlank: skip(start, isPadding) >= end,
      };
    }
    let text = "";
    let at = opening + 1;
    for (; at < input.length; at++) {
      const isEscape = input[at] === escapeMark && (input[at + 1] === quote || input[at + 1] === escapeMark);
      if (isEscape || (input[at] === quote && input[at + 1] === quote)) at++;
      else if (input[at] === quote) break;
      text += input[at];
    }
    if (at >= input.length) return { start, end: lineEnd(opening), fault: "unclosed_quote", at: opening };
    const after = hasRuns ? at + 1 : skip(at + 1, isPadding);
    if (endsField(after)) return { start, end: pastLastSpaces(after), text, isQuoted: true };
    if (lineEnd(opening) < at) return { start, end: lineEnd(opening), fault: "bad_quote", at: opening };
    return { start, end: pastLastSpaces(skip(after, (next) => !endsField(next))), fault: "bad_quote", at: after };
  }

  const records = [];
  for (let start = 0; start < input.length; ) {
    let end = lineEnd(start);
    if (!comment || !input.startsWith(toBytes(comment), start)) {
      const fields = [readField(start)];
      while (!isBreak(input[fields.at(-1).end])) fields.push(readField(fields.at(-1).end + separator.length));
      end = fields.at(-1).end;
      records.push({ start, end, fields });
    }
    start = end + (input.startsWith("\r\n", end) ? 2 : 1);
  }
  return records;
}

function syntaxFault(input, { fields }) {
  for (const { start, end, fault, at } of fields) {
    if (fault) return { code: fault, at };
    const lines = input.slice(start, end).split(/(?<=[\r\n])/);
    const bad = lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1")));
    if (bad >= 0) return { code: "bad_encoding", at: start + lines.slice(0, bad).join("").length };
  }
  return undefined;
}

/**
 * Gives `{ rows, lines, errors }` or `{ error }`. Rows are arrays. `options` is a schema file's content with a `delimiter`,
 * whose columns, if any, each have `from` as an index.
 */
export function referenceRead(bytes, options) {
  const {
    header = true,
    blankRows,
    ragged,
    onInvalid,
    limit = Infinity,
    skipLines = 0,
    skipRows = 0,
    skipFooter = 0,
  } = options;
  const skipInitialSpace = options.skipInitialSpace ?? (options.trim && options.delimiter !== " ");
  const lines = Buffer.from(bytes)
    .toString("latin1")
    .replace(/^\xef\xbb\xbf/, "")
    // biome-ignore lint/suspicious/noControlCharactersInRegex: these end old files
    .replace(/[\0\x1a]+$/, "")
    .split(/(?<=\n|\r(?!\n))/);
  const input = lines
    .slice(skipLines)
    .join("")
    .replace(/(?<=[^\r\n])$/, "\n");
  const breaks = Array.from(input.matchAll(/\r\n|\r|\n/g), ({ index }) => index);
  const lineOf = (at) => skipLines + 2 + breaks.findLastIndex((index) => index < at);
  const isBlank = ({ fields }) => fields.every((field) => field.isBlank);
  const records = splitRecords(input, { ...options, skipInitialSpace });
  const skipFirstRows = () => {
    const skipped = records.filter((record) => !isBlank(record)).slice(0, skipRows);
    if (skipRows > 0)
      records.splice(0, skipped.length < skipRows ? records.length : records.indexOf(skipped.at(-1)) + 1);
  };
  if (!header) skipFirstRows();

  const first =
    records.find((record) => !isBlank(record)) ?? (!header && blankRows === "keep" ? records[0] : undefined);
  if (!first)
    return Object.values(options.columns ?? {}).some(({ optional }) => !optional)
      ? { error: { code: "missing_column" } }
      : { rows: [], lines: [], errors: [] };
  const width = first.fields.length;
  const emptyQuoted = options.quote === null ? undefined : (options.quote ?? '"').repeat(2);
  let fewest = width;
  if (header) {
    const fault = syntaxFault(input, first);
    if (fault) return { error: { code: fault.code, line: lineOf(fault.at) } };
    records.splice(0, records.indexOf(first) + 1);
    const isUnnamed = ({ isBlank, start, end }) =>
      isBlank || input.slice(start, end).replace(/^[ \t]*/, "") === emptyQuoted;
    if (ragged !== "strict") fewest = first.fields.findLastIndex((field) => !isUnnamed(field)) + 1;
    skipFirstRows();
  }
  if (skipFooter > 0)
    records.splice(Math.max(0, records.indexOf(records.filter((record) => !isBlank(record)).at(-skipFooter))));
  const specs = options.columns
    ? Object.values(options.columns)
    : first.fields.map((_, from) => ({ type: "string", from }));
  if (specs.some(({ from, optional }) => from >= width && !optional)) return { error: { code: "missing_column" } };
  const columns = specs.map((spec) => ({
    from: spec.from,
    read: cellReader({ trim: options.trim, nullValues: options.nullValues, isAbsent: spec.from >= width, ...spec }),
  }));

  const trimmed = ({ text }) => toText(text).replace(/^[\t-\r \u00a0]+|[\t-\r \u00a0]+$/g, "");
  const isHeader = ({ fields }) =>
    header &&
    width > 1 &&
    fields.length >= width &&
    first.fields.every((name, at) => trimmed(name) === trimmed(fields[at]));

  function readRow(record) {
    const { start, end, fields } = record;
    const fault = syntaxFault(input, record);
    if (fault) return { fault };
    const hasSurplus = fields.slice(width).some(({ text }) => /[^\t-\r \u00a0]/.test(toText(text)));
    if (!isBlank(record) && !hasSurplus && options.repeatedHeaders === "skip" && isHeader(record)) return {};
    const isTooLong = ragged === "strict" ? fields.length > width : hasSurplus;
    if (!isBlank(record) && ragged !== "cut" && (isTooLong || (fields.length < fewest && ragged !== "pad")))
      return { fault: { code: "field_count", at: start } };
    const cells = columns.map(({ from, read }) => ({
      from,
      ...read(toText(fields[from]?.text ?? ""), fields[from]?.isQuoted),
    }));
    const [bad] = cells.filter(({ code }) => code).sort((left, right) => left.from - right.from);
    if (bad) return { fault: { code: bad.code, at: fields[bad.from]?.start ?? end } };
    for (const { keep } of cells) keep?.();
    return { row: cells.map(({ value }) => value) };
  }

  const result = { rows: [], lines: [], errors: [] };
  for (const record of records) {
    if (result.rows.length === limit) break;
    if (isBlank(record) && blankRows !== "keep") continue;
    const { row, fault } = readRow(record);
    const error = fault && { code: fault.code, line: lineOf(fault.at) };
    if (error && onInvalid !== "skip") return { error };
    if (error) result.errors.push(error);
    if (!row) continue;
    result.rows.push(row);
    result.lines.push(lineOf(record.start));
  }
  return result;
}
