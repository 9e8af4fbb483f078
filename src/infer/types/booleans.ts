import { parserOf } from "../../schema/formats.js";
import { bestReaders, type Fit, type Sample } from "../profile/samples.js";

const PAIRS = [
  ["yes", "no"],
  ["y", "n"],
  ["t", "f"],
  ["on", "off"],
];

/** One word alone may be a code, such as NO for Norway, and 0 and 1 may be counts. */
export function fitBooleans(values: readonly Sample[]): Fit | undefined {
  const parse = parserOf({ type: "boolean" });
  const { best, misfits, fitting } = bestReaders(values, [parse], () => (text) => parse(text) !== undefined);
  if (best.length === 0) return undefined;
  const words = new Set(fitting.map(({ text }) => text.toLowerCase()));
  // Beside Y and N, a T is a third answer.
  if ((words.has("t") || words.has("f")) && [...words].some((word) => !/^[tf]/.test(word))) return undefined;
  const isProved =
    words.has("true") || words.has("false") || PAIRS.some((pair) => pair.every((word) => words.has(word)));
  return isProved ? { kind: "a boolean", column: { type: "boolean" }, misfits } : undefined;
}
