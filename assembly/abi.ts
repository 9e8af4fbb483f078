// The numbers that the kernel and the host share. Both compile this one file.

export enum Kind {
  Enum,
  Category,
  String,
  Int,
  /** With a scale, a decimal. */
  BigInt,
  Float,
  Boolean,
  Date,
  Count,
}

export enum Match {
  Exact,
  Case,
  Style,
  Ident,
  Loose,
  /** For ASCII, the same as `Loose`. */
  Lenient,
}

export enum DateKind {
  Instant,
  Day,
  Local,
  /** Days that are written with a time: `Midnight` allows only 00:00, and `DayOfTime` any time. */
  Midnight,
  DayOfTime,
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
  WrongWeekday,
  /** A day has a time or a zone, or a local time has a zone. */
  WrongKind,
  SkippedHour,
  /** Never a cell's final status: the cell gets the earlier of the two times, and is counted. */
  RepeatedHour,
  TooManyCategories,
  FieldCount,
  BadQuote,
  UnclosedQuote,
  BadEncoding,
  RecordTooLong,
  TooManyColumns,
}

/** A compiled date layout is a list of (token, argument) byte pairs that ends with `End`. An empty one ends a list of them. */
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
  Weekday,
  /** A whole layout each: seconds and milliseconds since 1970, and a spreadsheet's days. */
  Unix,
  UnixMs,
  Excel,
}

/**
 * The range of a date written as a count, in milliseconds since 1970. Allowing only years 0 to 9999 tells seconds from
 * milliseconds.
 */
export const YEAR_0 = -62167219200000;
export const YEAR_10000 = 253402300800000;

/** A time zone's offsets are fetched in spans of 2 ** this many seconds: three days, in which no zone changes twice. */
export const ZONE_SPAN_BITS = 18;

/** The 32-bit words that describe one such span. */
export enum ZoneSpan {
  /** Which span it is. The kernel sets this. */
  Tag,
  /** The second within the span from which `After` holds. */
  Change,
  Before,
  After,
  Words,
}

/** The bytes that hold a name for the writer, the first of which is its length. */
export const NAME_BYTES = 32;

/** What a byte means for the text that is written. The first three stop a plain copy. */
export enum ByteClass {
  NeedsQuotes = 1,
  NeedsEscape = 2,
  /** A spreadsheet may split a cell here. */
  Splits = 4,
  MayStartFormula = 8,
  /** Without quotes, a reader could take it for padding, a byte-order mark or a comment. */
  FragileFirst = 16,
  FragileLast = 32,
}

/** How the kernel writes the cells of a table's column. */
export enum Emit {
  /** By ordinal, from texts that the host gives once. */
  Label,
  Text,
  /** Text whose empty cells need no quotes. */
  BareText,
  Int,
  /** 64-bit integers with a fixed number of decimal places. */
  Units,
  Float,
  Date,
  /** The host gives each cell. */
  Host,
  List,
}

/** What `clean` does with the cells of a field. */
export enum Edit {
  Guard,
  /** For a field whose padding is no part of its value. */
  GuardTrimmed,
  Respell,
  /** Only puts the fallback in, or the other text of an alias. */
  Check,
  RespellItems,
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
  /** For each `Anomaly`, two words: how many rows have it, and where the first starts. */
  Anomalies,
  Consumed = Anomalies + 8,
  Lines,
  /** `holdBack` met a row that is too long, and took it for the unfinished one. */
  MetOverlong,
  States,
  Text,
  TextLength,
  HasRepeats,
  HasTimes,
  /** The cells with a time that their zone's clocks show twice, and the row of the first. */
  RepeatedHours,
  FirstRepeatedHour,
  NullCount,
  FallbackCount,
  CellFaultCount,
  /** The cells that the formula guard has given an apostrophe, and those that it has given only quotes. */
  Guarded,
  GuardQuoted,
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

/** What is odd about a row that is not refused, but is still read or skipped. */
export enum Anomaly {
  /** It has empty fields beyond the last column, and not as many as the usual row. */
  Width,
  /** It has lost fields with text. */
  Cut,
  RepeatedHeader,
  /** It is several lines of a tab file that would each be a whole row without its quotes. */
  SwallowedRows,
  /** The number of anomalies that the scan finds, which are those above. Decoding finds those below. */
  Scanned,
  /** A cell has a time that the clocks of its zone show twice. */
  RepeatedHour = Scanned,
}

/** What becomes of a row with more fields than the table has. */
export enum ExtraFields {
  /** Empty fields pass, and are an anomaly unless most rows have them. */
  Note,
  RefuseOdd,
  Refuse,
  Cut,
}

export const LF = 10;
export const CR = 13;
export const TAB = 9;
export const SPACE = 32;

/** An absent quote or escape character, or a text that matches no member. */
export const NONE = -1;

/** How many bad cells with the same text are listed with their lines. The rest are only counted. */
export const LINES_KEPT = 5;

/** In a string column's `repeats`, marks a cell that has no repeat number. */
export const NO_REPEAT = 255;

/** Rows, good and bad, that one pass takes. It bounds the row and fault lists. */
export const MAX_ROWS = 65536;

/** Two-digit years from this one on are in the 1900s, as in POSIX. */
export const SHORT_YEAR_PIVOT = 69;

/** The slots in a cache of `splitGroups`. */
export const GROUP_SLOTS = 65536;

/** What the values of a column that is summed are. */
export enum Addend {
  Float,
  WholeDouble,
  Wide,
  Byte,
}

/** The sketch that estimates the number of different texts has 2 ** this many bytes. */
export const SKETCH_BITS = 8;
