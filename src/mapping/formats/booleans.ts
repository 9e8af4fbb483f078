import { bestReaders } from "../../infer/profile/samples.js";
import { type Format, type FormatContext, type FormatVerdict, formatOf, parserFor } from "./format.js";

const WORDS: readonly (readonly [yes: string, no: string])[] = [
  ["ja j wahr", "nein n falsch nee nej nei"],
  ["oui o vrai", "non n faux"],
  ["sí si sì s sim verdadero vero", "no n não falso"],
];

export function isBooleanWord(text: string): boolean {
  const isListed = WORDS.flat().some((words) => words.split(" ").includes(text.toLowerCase()));
  return isListed || parserFor({ type: "boolean" })(text) !== undefined;
}

/** No word is true in one language and false in another, so any list that reads the values is sure. */
export function judgeBooleans({ spec, settled, values }: FormatContext): FormatVerdict {
  const used = new Set(values.map(({ text }) => text.toLowerCase()));
  const among = (words: string): string[] => words.split(" ").filter((word, at) => at === 0 || used.has(word));
  const foreign = WORDS.map(([yes, no]): Format => ({ trueValues: among(yes), falseValues: among(no) }));
  const { best } = bestReaders(values, [settled, formatOf(spec), ...foreign, {}], (format) => {
    const parse = parserFor({ type: "boolean", ...format });
    return (text) => parse(text) !== undefined;
  });
  return { format: best[0] ?? settled, doubts: [] };
}
