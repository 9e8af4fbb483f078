import type { Hint, HintList, Wording } from "./notice.js";
import { toHints, wordHints } from "./notice.js";

/** What kind of fault an error is. Later releases may have more. */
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

/** What an error may say beside its code and its reason. */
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
  /** The key of the column. */
  readonly column?: string | undefined;
  /** The text that could not be read. */
  readonly value?: string | undefined;
  /** The nearest member, column or option, for a near miss. */
  readonly suggestion?: string | undefined;
  /** The row as it stands in the file, cut at 16 KiB. */
  readonly raw?: string | undefined;
  /** Two lines, safe to print: the text around the fault, and a caret under it. */
  readonly excerpt?: string | undefined;
}

/** Advice on a value that is not a member. `check` replaces it with better advice once it has seen all such values. */
export interface MemberAdvice {
  /** Follows the problem, as in ` Did you mean "Shipped"?`. */
  readonly detail: string;
  readonly hint?: Hint | undefined;
}

/** An error as plain data, which can pass between threads. */
export interface Fault extends Omit<CsvErrorDetails, "hint"> {
  readonly code: CsvErrorCode;
  readonly problem: string;
  readonly hints?: readonly Hint[] | undefined;
  readonly advice?: MemberAdvice | undefined;
}

const BRAND = Symbol.for("enumcsv.error");

/**
 * Accessors for an error's private `#fault`. They are set inside the class, so that the fault stays out of its public interface.
 */
let keptFaultOf: (error: object) => Fault | undefined;
let keepFault: (error: CsvError, fault: Fault) => void;

/** Every error that bad data, a bad schema or a bad option causes. */
export class CsvError extends Error {
  #fault: Fault | undefined;
  /** Always `"CsvError"`. */
  override readonly name: string = "CsvError";
  /** What kind of fault it is. */
  readonly code: CsvErrorCode;
  /** The message without the file and line: the problem, and then the hint. */
  readonly reason: string;
  /** The cause alone, fit to show to whoever made the file. */
  readonly problem: string;
  /** What the programmer can do about it. */
  declare readonly hint?: string;
  /** The name of the file, where the source has one. */
  declare readonly file?: string;
  /** The physical line, from 1. */
  declare readonly line?: number;
  /** Where the row starts in the input, in bytes. Absent unless the input is UTF-8. */
  declare readonly offset?: number;
  /** The key of the column. */
  declare readonly column?: string;
  /** The text that could not be read. */
  declare readonly value?: string;
  /** The nearest member, column or option, for a near miss. */
  declare readonly suggestion?: string;
  /** The row as it stands in the file, cut at 16 KiB. */
  declare readonly raw?: string;
  /** Two lines, safe to print: the text around the fault, and a caret under it. */
  declare readonly excerpt?: string;

  constructor(code: CsvErrorCode, reason: string, details: CsvErrorDetails = {}) {
    const { file, line } = details;
    super(locationOfFault(details) + reason);
    this.code = code;
    this.reason = reason;
    this.problem = reason;
    const own = this as { -readonly [Name in keyof CsvErrorDetails]: CsvErrorDetails[Name] };
    // Bun and WebKit put the source code's line and column on every error, as properties that a spread skips even after they are
    // assigned. So they are deleted first.
    if (own.line !== undefined) {
      delete own.line;
      delete own.column;
    }
    // Copied one by one, because a file may have a million errors, and a loop over the names would be most of their cost.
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

  static {
    keptFaultOf = (error) => (#fault in error ? error.#fault : undefined);
    keepFault = (error, fault) => {
      error.#fault = fault;
    };
  }

  /** The ES and CommonJS builds each have a copy of this class, and `instanceof` holds across them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    // biome-ignore lint/complexity/noThisInStatic: a subclass must not claim every CsvError
    if (this !== CsvError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

Object.defineProperty(CsvError.prototype, BRAND, { value: true });

export function faultOf(code: CsvErrorCode, problem: string, hints: HintList, details?: CsvErrorDetails): Fault {
  return { ...details, code, problem, hints: toHints(hints) };
}

export function problemOf({ problem, advice }: Fault): string {
  return advice ? problem + advice.detail : problem;
}

export function hintsOf({ hints = [], advice }: Fault): readonly Hint[] {
  return advice?.hint ? [...hints, advice.hint] : hints;
}

/** The problem, and then the hints. */
export function reasonOf(fault: Fault, wording?: Wording): string {
  const advice = wordHints(hintsOf(fault), wording);
  return advice ? `${problemOf(fault)} ${advice}` : problemOf(fault);
}

/** `orders.csv:7: `, or as much of that as is known. */
export function locationOfFault({ file, line }: CsvErrorDetails): string {
  if (line === undefined) return file === undefined ? "" : `${file}: `;
  return `${file === undefined ? "line " : `${file}:`}${line}: `;
}

export function toError(fault: Fault, fileOfRead?: string): CsvError {
  const { code, file = fileOfRead, line, offset, column, value, suggestion, raw, excerpt } = fault;
  const hint = wordHints(hintsOf(fault));
  const problem = problemOf(fault);
  const details = { problem, hint: hint || undefined, file, line, offset, column, value, suggestion, raw, excerpt };
  const error = new CsvError(code, hint ? `${problem} ${hint}` : problem, details);
  keepFault(error, fault);
  return error;
}

/** The data from which an error was made. */
export function toFault(error: CsvError): Fault {
  const { name, reason, hint, ...own } = { ...error };
  return { ...own, hints: toHints([hint]), ...keptFaultOf(error), file: error.file };
}

/** Copies a fault with a new location. The result always has the same keys, which keeps large numbers of them cheap. */
export function located(cause: Fault, { line, offset, raw, excerpt }: Partial<Fault>): Fault {
  const { code, problem, hints, advice, column, value, suggestion } = cause;
  return {
    code,
    problem,
    hints,
    advice,
    file: undefined,
    line,
    offset,
    column,
    value,
    suggestion,
    raw,
    excerpt,
  };
}

/**
 * Makes errors without stack traces, for those that are not thrown. A trace would be most of their cost, and show only this
 * library.
 */
export function withoutStacks<Result>(makeErrors: () => Result): Result {
  const limit = Reflect.get(Error, "stackTraceLimit");
  const isLowered = typeof limit === "number" && Reflect.set(Error, "stackTraceLimit", 0);
  try {
    return makeErrors();
  } finally {
    if (isLowered) Reflect.set(Error, "stackTraceLimit", limit);
  }
}
