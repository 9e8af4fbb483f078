import { ByteClass } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { hidesFormula, isFormula } from "../base/formula-guard.js";
import { show } from "../base/text.js";
import { encodeUtf8Into, isWellFormed } from "../base/utf8.js";
import type { GuardCounts, TextStyle } from "../kernel/text-style.js";
import type { ByteSink } from "./byte-sink.js";

/** Writes the text at the end of the sink, without moving that, and returns where it ends. */
function writeUtf8(sink: ByteSink, text: string): number {
  const bytes = sink.reserve(text.length * 3);
  let at = 0;
  for (; at < text.length && text.charCodeAt(at) < 0x80; at++) bytes[sink.length + at] = text.charCodeAt(at);
  if (at === text.length) return sink.length + at;
  if (!isWellFormed(text))
    throw new CsvError("invalid_value", `${show(text)} has half of a surrogate pair, which UTF-8 cannot hold.`);
  return sink.length + encodeUtf8Into(text, bytes.subarray(sink.length));
}

function quoted(text: string, quote: string, escapeMark: string): string {
  const escaped = escapeMark === quote ? text : text.replaceAll(escapeMark, () => escapeMark + escapeMark);
  return quote + escaped.replaceAll(quote, () => escapeMark + quote) + quote;
}

/**
 * Writes a string as a CSV cell: quotes, escapes and the formula guard. The kernel's `emitText` does the same for bytes.
 * `guardCounts` is left out for a number, a date or a boolean, which the guard leaves alone.
 */
export function encodeCell(sink: ByteSink, given: string, style: TextStyle, guardCounts?: GuardCounts): void {
  const { classes, quote } = style;
  const counts = style.escapeFormulas ? guardCounts : undefined;
  const first = given.charCodeAt(0);
  const isGuarded =
    counts !== undefined && (first > 0x7f || (classes[first] & ByteClass.MayStartFormula) !== 0) && isFormula(given);
  if (isGuarded) counts.guarded++;
  const text = isGuarded ? `'${given}` : given;
  const end = writeUtf8(sink, text);
  const { bytes, length: start } = sink;
  let found = 0;
  for (let at = start; at < end; at++) found |= classes[bytes[at]];

  const isFragile =
    given === "" ||
    classes[bytes[start + Number(isGuarded)]] & ByteClass.FragileFirst ||
    classes[bytes[end - 1]] & ByteClass.FragileLast;
  let needsQuotes = style.quoteAlways || isFragile || found & ByteClass.NeedsQuotes;
  if (!needsQuotes && quote !== null && counts && found & ByteClass.Splits && hidesFormula(given)) {
    needsQuotes = true;
    if (!isGuarded) counts.quoted++;
  }
  if (needsQuotes && quote === null) style.checkBare?.(text);
  sink.length = needsQuotes && quote !== null ? writeUtf8(sink, quoted(text, quote, style.escape as string)) : end;
}
