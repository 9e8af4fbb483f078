// What detection is not sure of, and the options that would settle it.

import type { Notice } from "../base/notice.js";
import { A_LIST_OF_NAMES, hint, notice, set } from "../base/notice.js";
import { show, showList } from "../base/text.js";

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

export function warningsFor(doubts: Doubts): Notice[] {
  const { unusedDelimiter: unused, otherDelimiter: other, otherQuote, doubtfulHeader } = doubts;
  return [
    unused &&
      notice(
        "unused_delimiter",
        `The file is read as one column whose values hold commas, with the delimiter ${show(unused)}.`,
        hint`If that is wrong, ${set("delimiter")}.`,
      ),
    other &&
      notice(
        "other_delimiter",
        `The file is read as one column, but ${show(other)} would split it evenly.`,
        other === " "
          ? hint`If that is meant, ${set("delimiter", other)} and ${set("skipInitialSpace", true)}.`
          : hint`If that is meant, ${set("delimiter", other)}.`,
      ),
    otherQuote &&
      notice(
        "other_quote",
        "A column's values are all in single quotes, which stay in them.",
        hint`To take those off, ${set("quote", otherQuote)}.`,
      ),
    doubts.hasSpaceAfterDelimiters &&
      notice(
        "space_after_delimiter",
        "Each delimiter has a space after it, which stays in text values.",
        hint`To drop it, ${set("skipInitialSpace", true)}.`,
      ),
    doubts.lacksName &&
      notice(
        "unnamed_first_column",
        'The header is one name short, as R writes it, so the first column is named "column1".',
        hint`If another name is missing, ${set("header", A_LIST_OF_NAMES)}, and ${set("skipLines")}.`,
      ),
    doubtfulHeader &&
      notice(
        "doubtful_header",
        `The first row looks like data, but is read as the header: ${showList(doubtfulHeader)}.`,
        hint`If the file has none, ${set("header", false)}; if it has, ${set("header", true)}.`,
      ),
  ].filter((warning) => typeof warning === "object");
}
