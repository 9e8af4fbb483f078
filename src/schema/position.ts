// A position is a checkpoint in the form that users store. Every release must accept the positions of earlier releases.
import { isEncodingLabel } from "../base/host.js";
import { isRecord, rule } from "../base/rules.js";

/** Where a read stands, as plain JSON, for the option `resume`. Treat its content as opaque. Later releases still accept it. */
export type Position = Readonly<Record<string, string | number | null>>;

export const POSITION_VERSION = 2;

/** A position holds a hash of this many bytes before it, or of the last line if that is longer. */
export const TAIL_BYTES = 2 ** 15;

/**
 * Offsets are in the input, as UTF-8. The line break after the last row is no part of the position, as a file that is
 * still being written may lack it, or have half of it.
 *
 *   header | head ........ sync point ... start ....... last row | line break | the rows that are left
 *                                         |------- length -------|
 *
 * In format 1, `length` takes in the line break, `line` is the line at `start`, `tail` is a hash of only the last 32
 * bytes, and `header` has the offset of the first row in place of its line.
 */
export type StoredPosition = {
  readonly version: 1 | typeof POSITION_VERSION;
  /** Null while the file has been all ASCII. */
  readonly encoding: string | null;
  /** A hash of the dialect, the names and where the rows start. */
  readonly header: number;
  /** A hash of the first `headLength` bytes of the rows. */
  readonly head: number;
  readonly headLength: number;
  /** The sync point. */
  readonly source: number;
  readonly decoded: number;
  readonly start: number;
  readonly length: number;
  /** A hash of the `length` bytes. */
  readonly tail: number;
  /** The line on which the read goes on. */
  readonly line: number;
  /** Where the input must end, if a quote before the position was still open there. More input might close it. */
  readonly end?: number;
  /** When several files are read: which file the position is in, and a hash of the files before that one. */
  readonly file?: number;
  readonly earlierFiles?: number;
};

const COUNTS = ["header", "head", "headLength", "source", "decoded", "start", "line", "length", "tail"];
const OPTIONAL_COUNTS = ["end", "file", "earlierFiles"];

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

export const POSITION_RULE = rule(
  "the position of a table, from this release or an earlier one",
  (value) =>
    value === null ||
    (isRecord(value) &&
      (value.version === 1 || value.version === POSITION_VERSION) &&
      COUNTS.every((name) => isCount(value[name])) &&
      OPTIONAL_COUNTS.every((name) => isCount(value[name] ?? 0)) &&
      (value.encoding === null || isEncodingLabel(value.encoding))),
);
