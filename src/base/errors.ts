export type CsvErrorCode =
  | "unknown_member"
  | "invalid_value"
  | "invalid_row"
  | "missing_value"
  | "missing_column"
  | "ambiguous_column"
  | "field_count"
  | "unclosed_quote"
  | "bad_quote"
  | "bad_encoding"
  | "limit_exceeded"
  | "bad_schema"
  | "bad_option"
  | "wasm_unavailable";

export interface CsvErrorDetails {
  /** The cause alone, fit to show to whoever made the file. Default: the reason. */
  readonly problem?: string | undefined;
  /** What the programmer can do about it. */
  readonly hint?: string | undefined;
  /** The name of the file, where the source has one. */
  readonly file?: string | undefined;
  /** The physical line, from 1. */
  readonly line?: number | undefined;
  /** Where the row starts in the input, in bytes. Absent unless the input is UTF-8. */
  readonly offset?: number | undefined;
  readonly column?: string | undefined;
  readonly value?: string | undefined;
  /** The nearest member, column or option, for a near miss. */
  readonly suggestion?: string | undefined;
  /** The row as it stands in the file, cut at 16 KiB. */
  readonly raw?: string | undefined;
  /** Two lines, safe to print: the text around the fault, and a caret under it. */
  readonly excerpt?: string | undefined;
}

/** An error as plain data, which can pass between threads. */
export interface Fault extends CsvErrorDetails {
  readonly code: CsvErrorCode;
  readonly reason: string;
}

const BRAND = Symbol.for("enumcsv.error");

/** Every error that bad data, a bad schema or a bad option causes. */
export class CsvError extends Error implements Fault {
  override readonly name: string = "CsvError";
  readonly code: CsvErrorCode;
  /** The message without the place: the problem, and then the hint. */
  readonly reason: string;
  readonly problem: string;
  declare readonly hint?: string;
  declare readonly file?: string;
  declare readonly line?: number;
  declare readonly offset?: number;
  declare readonly column?: string;
  declare readonly value?: string;
  declare readonly suggestion?: string;
  declare readonly raw?: string;
  declare readonly excerpt?: string;

  constructor(code: CsvErrorCode, reason: string, details: CsvErrorDetails = {}) {
    const { file, line } = details;
    const place = line === undefined ? file : `${file === undefined ? "line " : `${file}:`}${line}`;
    super(place === undefined ? reason : `${place}: ${reason}`);
    this.code = code;
    this.reason = reason;
    this.problem = reason;
    const own = this as { -readonly [Name in keyof CsvErrorDetails]: CsvErrorDetails[Name] };
    // Bun and WebKit give every error the line and column of its code, and hide them from a spread even once they are set.
    if (own.line !== undefined) {
      delete own.line;
      delete own.column;
    }
    // One by one, because a file may have a million errors, and a loop over the names costs more than all the rest.
    const { problem, hint, offset, column, value, suggestion, raw, excerpt } = details;
    if (problem !== undefined) own.problem = problem;
    if (hint !== undefined) own.hint = hint;
    if (file !== undefined) own.file = file;
    if (line !== undefined) own.line = line;
    if (offset !== undefined) own.offset = offset;
    if (column !== undefined) own.column = column;
    if (value !== undefined) own.value = value;
    if (suggestion !== undefined) own.suggestion = suggestion;
    if (raw !== undefined) own.raw = raw;
    if (excerpt !== undefined) own.excerpt = excerpt;
  }

  /** The ES and CommonJS builds each have a copy of this class, and `instanceof` holds across them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must not claim every CsvError
    if (this !== CsvError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

Object.defineProperty(CsvError.prototype, BRAND, { value: true });

/** Of the `hints`, those that are text are kept, in their order. */
export function faultOf(
  code: CsvErrorCode,
  problem: string,
  hints: readonly unknown[],
  details?: CsvErrorDetails,
): Fault {
  const hint = hints.filter((text) => text && typeof text === "string").join(" ") || undefined;
  return { code, reason: hint ? `${problem} ${hint}` : problem, problem, hint, ...details };
}

export function toError(fault: Fault, file?: string): CsvError {
  return new CsvError(fault.code, fault.reason, file === undefined || fault.file ? fault : placed(fault, fault, file));
}

/** The cause of one fault at the place of another. Every such object has one shape, which keeps many of them cheap. */
export function placed(cause: Fault, { line, offset, raw, excerpt }: CsvErrorDetails, file?: string): Fault {
  const { code, reason, problem, hint, column, value, suggestion } = cause;
  return { code, reason, problem, hint, file, line, offset, column, value, suggestion, raw, excerpt };
}

/** For errors that are not thrown. Taking the stack would be most of their cost, and it would show only this library. */
export function withoutStacks<Result>(makeErrors: () => Result): Result {
  const limit = Reflect.get(Error, "stackTraceLimit");
  const isLowered = typeof limit === "number" && Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return makeErrors();
  } finally {
    if (isLowered) Reflect.set(Error, "stackTraceLimit", limit);
  }
}
