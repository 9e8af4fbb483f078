// Where a read stands, as users store it. Every later release must take what an earlier one has given.
import { isEncodingLabel } from "../base/host.js";
import { isRecord, rule } from "../base/rules.js";

/** Where a read stands, as plain JSON, for the option `resume`. What is in it is no promise, but later releases take it. */
export type Position = Readonly<Record<string, string | number | null>>;

export const POSITION_VERSION = 1;

/**
 * A position lies `length` bytes into a window, whose line is known. Offsets are in the input, as UTF-8.
 *
 *   header | head ........ sync point ... start ....... tail | the rows that are left
 *                                         |----- length -----|
 */
export type StoredPosition = {
  readonly version: typeof POSITION_VERSION;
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
  readonly line: number;
  readonly length: number;
  /** A hash of the last bytes before the position. */
  readonly tail: number;
  /** Which of several files it is in. */
  readonly file?: number;
};

const COUNTS = ["header", "head", "headLength", "source", "decoded", "start", "line", "length", "tail"];

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

export const POSITION_RULE = rule(
  "the position of a table, from this release or an earlier one",
  (value) =>
    value === null ||
    (isRecord(value) &&
      value.version === POSITION_VERSION &&
      COUNTS.every((name) => isCount(value[name])) &&
      isCount(value.file ?? 0) &&
      (value.encoding === null || isEncodingLabel(value.encoding))),
);
