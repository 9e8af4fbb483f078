/** Every way in which the output differs from the input. */
export interface CleanReport {
  /** Written. */
  readonly rows: number;
  /** The bad rows that were left out. */
  readonly skipped: number;
  /** For each enum or category column, and any other that may change: the cells given a label or emptied, and those given the fallback. */
  readonly columns: Readonly<Record<string, { readonly respelled: number; readonly fallbacks: number }>>;
  /** The cells that the formula guard has given an apostrophe. */
  readonly guarded: number;
  /** The cells that the formula guard has only put in quotes. */
  readonly quoted: number;
  /** Of the input. The output is UTF-8. */
  readonly encoding: string;
  /** The input proved not to be UTF-8 only after 8 MiB, or after 32 MiB of output, too late for a byte-order mark. Put one in front if you can. */
  readonly lacksByteOrderMark: boolean;
}

export function emptyReport(): CleanReport {
  return { rows: 0, skipped: 0, columns: {}, guarded: 0, quoted: 0, encoding: "utf-8", lacksByteOrderMark: false };
}
