// The wording of what detection is not sure of, and the options that would settle it.
import { show, showList } from "../base/text.js";
import type { ReadOptions } from "../schema/types.js";

export interface Doubts {
  /** The delimiter taken for a file of one column whose values hold commas. */
  readonly unusedDelimiter?: string;
  /** A delimiter that is never chosen unasked, and that would split the one column evenly. */
  readonly otherDelimiter?: string;
  readonly otherQuote?: string;
  readonly hasSpaceAfterDelimiters: boolean;
  readonly lacksName: boolean;
  /** The cells of a header that looks like data. */
  readonly doubtfulHeader?: readonly string[];
}

export function warningsFor(doubts: Doubts): string[] {
  const { unusedDelimiter: unused, otherDelimiter: other, doubtfulHeader } = doubts;
  return [
    unused &&
      `The file is read as one column whose values hold commas, with the delimiter ${show(unused)}. If that is wrong, set delimiter.`,
    other &&
      `The file is read as one column, but ${show(other)} would split it evenly. If that is meant, set delimiter to ${show(other)}${other === " " ? " and set skipInitialSpace" : ""}.`,
    doubts.otherQuote &&
      `A column's values are all in single quotes, which stay in them. To take those off, set quote to "'".`,
    doubts.hasSpaceAfterDelimiters &&
      "Each delimiter has a space after it, which stays in text values. To drop it, set skipInitialSpace.",
    doubts.lacksName &&
      'The header is one name short, as R writes it, so the first column is named "column1". If another name is missing, set header to a list of names, and set skipLines.',
    doubtfulHeader &&
      `The first row looks like data, but is read as the header: ${showList(doubtfulHeader)}. If the file has none, set header to false; if it has, set header to true.`,
  ].filter((warning) => typeof warning === "string");
}

export function curesFor({ otherDelimiter, otherQuote }: Doubts): ReadOptions {
  return {
    ...(otherDelimiter && { delimiter: otherDelimiter }),
    ...(otherDelimiter === " " && { skipInitialSpace: true }),
    ...(otherQuote && { quote: otherQuote }),
  };
}
