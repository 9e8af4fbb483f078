import { toError } from "../../base/errors.js";
import type { Notice } from "../../base/notice.js";
import { hint, notice, set } from "../../base/notice.js";
import { plural, show, showList } from "../../base/text.js";
import { type Head, mayHaveHeader } from "../../detect/readings.js";
import { type Sniffed, sniff } from "../../detect/sniff.js";
import { HEAD_BYTES, refuseMarkup, refuseMultipartForm } from "../../source/file-kind.js";
import { overlongRecord } from "../faults/describe-fault.js";
import type { TopOfFile } from "./top-of-file.js";

/** The size of the sample depends only on the content, so that detection never depends on where chunks are cut. */
const SAMPLE_LINES = 64;
const SAMPLE_BYTES = 65536;
const MIN_SAMPLE_LINES = 4;

/** If a sample starts with this many comment lines, they are skipped before detection, which would otherwise see little else. */
const MANY_COMMENTS = 24;
/** Matches leading comment lines, but not `#1` or `#ff0000`, with which a row of data may start. */
const COMMENT_LINES = /^(?:#(?:[# \t][^\r\n]*|\w+ ?[=:][^\r\n]*)?(?:\r\n?|\n))+/;

const SEP_LINE = /^("?)sep=([^a-z\d"])\1[,;\t ]*$/i;
const MAX_SEP_LINE_LENGTH = 256;

/** Passes over the lines above the table, and finds its syntax. It can stop at any point to wait for input. */
export class DialectFinder {
  readonly #top: TopOfFile;
  #delimiter: string | undefined;
  /** The comment lines passed over before detection: how many, and the first. */
  #comments: { count: number; first: string } | undefined;

  constructor(top: TopOfFile) {
    this.#top = top;
    this.#delimiter = top.settings.delimiter;
  }

  /** Undefined if more input is needed. With `keepsBlanks`, blank lines at the top are rows. */
  advance(keepsBlanks: boolean): Sniffed | undefined {
    if (!this.#skipLeadingLines(keepsBlanks)) return undefined;
    return this.#asGiven() ?? this.#sniff();
  }

  #skipLeadingLines(keepsBlanks: boolean): boolean {
    const input = this.#top.input;
    const { skipLines = 0, quote } = this.#top.settings;
    while (!(input.isComplete && input.length === 0)) {
      const end = this.#top.findLineEnd(0);
      if (end === undefined) return false;
      if (end === Infinity) throw toError(overlongRecord(this.#top));
      if (!this.#top.settleEncoding(end)) continue;
      const text = input.text(0, Math.min(end, MAX_SEP_LINE_LENGTH));
      const declared = input.line === 1 ? SEP_LINE.exec(text)?.[2] : undefined;
      if (declared !== quote) this.#delimiter ??= declared;
      const isBlank = end <= MAX_SEP_LINE_LENGTH && /^[ \t]*$/.test(text) && !keepsBlanks;
      if (!(declared || isBlank || input.line <= skipLines || this.#top.scanner.isCommentAt(0))) break;
      input.consume(input.afterBreak(end), 1);
    }
    return true;
  }

  #findSample(): Pick<Head, "length" | "isWhole"> | undefined {
    let length = 0;
    for (let lines = 0; lines < MIN_SAMPLE_LINES || (lines < SAMPLE_LINES && length < SAMPLE_BYTES); lines++) {
      const end = this.#top.findLineEnd(length);
      if (end === undefined) return this.#top.input.isComplete ? { length, isWhole: true } : undefined;
      if (end === Infinity) break;
      length = this.#top.input.afterBreak(end);
    }
    return { length, isWhole: false };
  }

  /** Passes over all but the last two of a long run of comments. The last may be the header, and detection looks at both. */
  #passComments(text: string): boolean {
    const lines = COMMENT_LINES.exec(text)?.[0].match(/[^\r\n]+(?:\r\n?|\n)/g) ?? [];
    if (lines.length < MANY_COMMENTS) return false;
    this.#comments ??= { count: 0, first: lines[0]?.trim() as string };
    this.#comments.count += lines.length - 2;
    for (let left = lines.length - 2; left > 0; left--)
      this.#top.input.consume(this.#top.input.afterBreak(this.#top.findLineEnd(0) as number), 1);
    return true;
  }

  /** Returns the dialect at once if the options specify all of it, so that the read need not wait for a sample. */
  #asGiven(): Sniffed | undefined {
    const { settings } = this.#top;
    const { header, skipLines, skipInitialSpace, quote } = settings;
    const delimiter = this.#delimiter;
    const hasHeader = mayHaveHeader(settings);
    const isStartKnown = header !== "auto" && (!hasHeader || skipLines !== undefined);
    if (delimiter === undefined || skipInitialSpace === undefined || !isStartKnown) return undefined;
    const syntax = { delimiter, quote, escape: settings.escape, skipInitialSpace };
    return { syntax, start: 0, hasHeader, titles: [], warnings: [] };
  }

  #sniff(): Sniffed | undefined {
    const { input, scanner, settings } = this.#top;
    const mayHaveTitles = mayHaveHeader(settings) && settings.skipLines === undefined;
    for (let sample = this.#findSample(); sample; sample = this.#findSample()) {
      // A multipart form upload is refused unless `skipFooter` is set, which lets the read skip the form's closing lines.
      const hasFooter = settings.skipFooter > 0 && !settings.seeksFooter;
      const start = input.text(0, Math.min(sample.length, HEAD_BYTES));
      if (!hasFooter) refuseMultipartForm(start);
      if (!this.#top.settleEncoding(sample.length)) continue;
      const text = input.text(0, Math.min(sample.length, SAMPLE_BYTES * 4));
      if (mayHaveTitles && this.#passComments(text)) continue;
      const sniffed = sniff(
        { scanner, text, length: sample.length, isWhole: sample.isWhole },
        this.#delimiter,
        settings,
      );
      // JSON and markup are refused only when that is safe: a skipped line of JSON may be a title, and a file with no header may
      // have any text in its first cell.
      if (this.#delimiter === undefined && mayHaveHeader(settings) && (sniffed.start === 0 || start.includes("<")))
        refuseMarkup(start);
      input.consume(sniffed.start);
      const passed = this.#tellOfPassedLines(sniffed);
      return passed ? { ...sniffed, warnings: [...sniffed.warnings, passed] } : sniffed;
    }
    return undefined;
  }

  #tellOfPassedLines({ titles }: Sniffed): Notice | undefined {
    const count = titles.length + (this.#comments?.count ?? 0);
    if (count === 0) return undefined;
    const quoted = this.#comments ? `${show(this.#comments.first)} and others` : showList(titles, 40);
    const text = `Passed over ${plural(count, "line")} above the header: ${quoted}.`;
    return { ...notice("title_lines", text, hint`If that is wrong, ${set("skipLines")}.`), quoted, count };
  }
}
