// The numbers that the kernel and the host share. Both compile this one file.

export enum Kind {
  Enum,
  Category,
  String,
  Int,
  BigInt,
  Float,
  Boolean,
  Date,
}

export enum Match {
  Exact,
  Case,
  Style,
  Ident,
  Loose,
}

export enum Fallback {
  None,
  Null,
  Value,
}

/** What became of a cell or a row. Everything after `Null` is a fault. */
export enum Status {
  Ok,
  Null,
  Missing,
  UnknownMember,
  Malformed,
  OutOfRange,
  NotWhole,
  MaybeThousands,
  TooManyCategories,
  FieldCount,
  BadQuote,
  UnclosedQuote,
  BadEncoding,
  RecordTooLong,
  TooManyColumns,
}

/** A compiled date layout is a list of (token, argument) byte pairs that ends with `End`. */
export enum DateToken {
  End,
  Literal,
  Year,
  ShortYear,
  Month,
  MonthName,
  Day,
  Hour,
  ClockHour,
  Minute,
  Second,
  Fraction,
  Meridiem,
  Zone,
}

/** The 32-bit words of the report, where a call leaves all but its main result. */
export enum Report {
  /** Two words: the 64 bits of the last number or date parsed. */
  Value = 0,
  Index = 2,
  IndexEnd,
  NonAscii,
  QuoteFaults,
  Rows,
  RowFaults,
  RowFaultCount,
  Consumed,
  Lines,
  States,
  Text,
  TextLength,
  HasRepeats,
  NullCount,
  FallbackCount,
  CellFaultCount,
  Words,
}

/** The 32-bit words that describe one refused row. */
export enum RowFault {
  Status,
  Start,
  End,
  /** The byte to blame. */
  At,
  /** The field to blame, or for a wrong count the number of fields. */
  Field,
  Words,
}

export const LF = 10;
export const CR = 13;
export const TAB = 9;
export const SPACE = 32;

/** An absent quote or escape character, or a text that matches no member. */
export const NONE = -1;

/** Among the numbers of repeated strings, a cell that has none. */
export const NO_REPEAT = 255;

/** Rows, good and bad, that one pass takes. It bounds the row and fault lists. */
export const MAX_ROWS = 65536;

/** Two-digit years from this one on are in the 1900s, as in POSIX. */
export const SHORT_YEAR_PIVOT = 69;
