import { ByteClass } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { FORMULA_STARTS, SPLITS } from "../base/formula-guard.js";
import { show } from "../base/text.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { TextStyle } from "../kernel/text-style.js";
import type { WriteSettings } from "./options.js";

type Quoting = Pick<WriteSettings, "delimiter" | "quote" | "escape" | "quoteAlways" | "escapeFormulas">;

/** A table of the classes of bytes. A text marks its first byte. */
export function classifyBytes(...groups: [ByteClass, Iterable<string>][]): Uint8Array {
  const classes = new Uint8Array(256);
  for (const [byteClass, texts] of groups) for (const text of texts) classes[encodeUtf8(text)[0]] |= byteClass;
  return classes;
}

/** A cell that holds any of `alsoQuoted`, or starts with `comment`, is quoted too. */
export function csvStyle(quoting: Quoting, alsoQuoted: readonly string[] = [], comment?: string): TextStyle {
  const { delimiter, quote, escape: escapeMark, quoteAlways, escapeFormulas } = quoting;
  const escaped = [quote, escapeMark].filter((mark) => mark !== null);
  const classes = classifyBytes(
    [ByteClass.NeedsQuotes, [delimiter, "\r", "\n", ...escaped, ...alsoQuoted]],
    [ByteClass.NeedsEscape, escaped],
    [ByteClass.Splits, escapeFormulas ? SPLITS : ""],
    [ByteClass.MayStartFormula, escapeFormulas ? FORMULA_STARTS : ""],
    [ByteClass.FragileFirst, [" ", "\t", "\ufeff", comment ?? " "]],
    [ByteClass.FragileLast, " \t"],
  );
  // The classes know only the first byte of a delimiter, so the cell may be harmless after all.
  const checkBare = (text: string): void => {
    if ((text + delimiter).indexOf(delimiter) === text.length && !/[\r\n]/.test(text)) return;
    const reason = `${show(text)} holds the delimiter or a line break, so it cannot be written with quote null.`;
    throw new CsvError("invalid_value", reason, { value: text });
  };
  return { classes, isJson: false, quote, escape: escapeMark, quoteAlways, escapeFormulas, checkBare };
}
