import { CsvError } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import { plural, show } from "../base/text.js";
import { encodeUtf8 } from "../base/utf8.js";
import { DELIMITERS } from "../detect/readings.js";
import type { GuardCounts, TextStyle } from "../kernel/text-style.js";
import { rememberedOrder } from "../table/key-order.js";
import type { TableContent } from "../table/table.js";
import { contentOf } from "../table/table.js";
import { ByteSink } from "./byte-sink.js";
import { encodeCell } from "./cell-encoder.js";
import type { OutputColumn } from "./column-order.js";
import { columnsUnder, headerOfColumn, inFileOrder, keyOfColumn } from "./column-order.js";
import { CsvColumn } from "./csv-column.js";
import { csvStyle } from "./csv-style.js";
import type { WriteSettings } from "./options.js";
import { type CellWriter, TableWriter } from "./table-writer.js";

/** Turns rows and tables into CSV bytes. The first of them settles the columns, unless the settings do. */
export class CsvWriter {
  /** Holds the header and single rows until it is drained. */
  readonly sink = new ByteSink();
  readonly guardCounts: GuardCounts = { guarded: 0, quoted: 0 };
  columns: CsvColumn[] | undefined;
  readonly #settings: WriteSettings;
  readonly #delimiter: Uint8Array;
  readonly #newline: Uint8Array;
  /**
   * A style that also quotes the other common delimiters, which could mislead a reader's detection. It is used for the header, and
   * for all rows if there is only one column or no header.
   */
  readonly #wary: TextStyle;
  readonly #scratch = new ByteSink();
  #style: TextStyle;
  #keys = new Set<string>();
  /** For each written column, the index of its value in a row that is an array. */
  #sources: readonly number[] = [];
  /** The keys of the columns that no object so far has had. Undefined before the first object. */
  #unseenKeys: Set<string> | undefined;
  #tables: TableWriter | undefined;
  /** All the rows, if they are known beforehand. */
  readonly #rows: readonly unknown[];

  constructor(settings: WriteSettings, rows?: unknown) {
    this.#settings = settings;
    this.#rows = Array.isArray(rows) ? rows : [];
    this.#delimiter = encodeUtf8(settings.delimiter);
    this.#newline = encodeUtf8(settings.newline);
    this.#wary = csvStyle(settings, DELIMITERS);
    this.#style = csvStyle(settings);
    if (settings.bom) this.sink.append(encodeUtf8("\ufeff"));
  }

  writeRow(row: unknown): void {
    if (Array.isArray(row)) this.#writeArray(row);
    else if (row instanceof Map) this.#writeObject(Object.fromEntries(row));
    else if (isRecord(row)) this.#writeObject(row);
    else throw new CsvError("bad_option", `A row is an object or an array, not ${show(row)}.`);
  }

  /** Gives what the sink holds, and then the table's rows. Each piece is valid until the next is asked for. */
  *writeTable(content: TableContent): Generator<Uint8Array<ArrayBuffer>> {
    const { meta, columns: data } = content.batch;
    const columns = this.columns ?? this.#startWith(meta.plans, !meta.rowsAreArrays, meta.plans.map(keyOfColumn));
    const indexes = new Map(meta.plans.map(({ key }, at) => [key, at]));
    const cells = columns.map((column): CellWriter => {
      const { key } = column;
      const index = indexes.get(key);
      if (index === undefined)
        throw new CsvError("missing_column", `The table has no column ${show(key)}.`, { column: key });
      const encode = (value: unknown, counts: GuardCounts): Uint8Array => {
        column.write(this.#scratch, value, counts);
        return this.#scratch.drain();
      };
      return {
        index,
        encode,
        format: column.emitFormat(meta.plans[index], data[index], this.#settings.leavesEmptyBare === true),
      };
    });
    if (this.sink.length > 0) yield this.sink.drain();
    this.#tables ??= new TableWriter({
      text: this.#style,
      prefixes: columns.map((_, at) => this.#delimiter.subarray(0, at === 0 ? 0 : undefined)),
      rowEnd: this.#newline,
      blankRow: this.#blankRow(columns.length).slice(),
    });
    yield* this.#tables.write(content, cells, this.guardCounts);
  }

  /** Writes the header from the settings if no row has caused one to be written, and warns of the columns that no row had. */
  finish(): void {
    const { header, plans, onWarning } = this.#settings;
    const specs = plans ?? (typeof header === "object" ? header : undefined);
    if (!this.columns && specs) this.#start(specs, true);
    for (const key of this.#unseenKeys ?? [])
      onWarning?.(
        `No row has the key ${show(key)}, so its column is empty.${key.includes(".") ? " A key is no path into nested objects." : ""} If that is meant, make the column optional.`,
      );
  }

  close(): void {
    this.#tables?.close();
  }

  /** `found` are the columns of the first row or table, and `order` their keys as they stood in its file. */
  #startWith(found: readonly OutputColumn[], hasNames: boolean, order?: readonly string[]): CsvColumn[] {
    const { plans, keepOtherColumns, header } = this.#settings;
    // Names that are given decide the order themselves.
    const fileOrder = typeof header === "object" ? undefined : order;
    if (plans && !keepOtherColumns) return this.#start(inFileOrder(plans, fileOrder), true);
    // A declared column goes where the row or table has its key, or else at the end.
    const declared = new Map(plans?.map((plan) => [plan.key, plan]));
    const specs = inFileOrder(found, fileOrder).map((spec) => declared.get(keyOfColumn(spec)) ?? spec);
    return this.#start([...new Set([...specs, ...declared.values()])], hasNames);
  }

  #start(given: readonly OutputColumn[], hasNames: boolean): CsvColumn[] {
    const { header } = this.#settings;
    const names = typeof header === "object" ? header : header && hasNames ? given.map(headerOfColumn) : [];
    if (names.length > 0 && names.length !== given.length) {
      throw new CsvError(
        "bad_option",
        `The option header has ${plural(names.length, "name")} for ${plural(given.length, "column")}.`,
      );
    }
    this.#sources = typeof header === "object" && hasNames ? columnsUnder(header, given) : [...given.keys()];
    const specs = this.#sources.map((at) => given[at]);
    if (specs.length === 1 || names.length === 0) this.#style = this.#wary;
    const columns = specs.map((spec) => new CsvColumn(spec, this.#style, this.#settings.onWarning));
    this.columns = columns;
    this.#keys = new Set(columns.map(({ key }) => key));
    if (names.length > 0)
      this.#writeLine(names.length, (at) => encodeCell(this.sink, names[at], this.#wary, this.guardCounts));
    this.#foreseeDates(columns);
    return columns;
  }

  /** Looks ahead at all rows: if any date in a column has a time of day, its midnights are written with a time too. */
  #foreseeDates(columns: readonly CsvColumn[]): void {
    for (const [at, column] of columns.entries()) {
      if (column.plan && (column.plan.type !== "date" || column.plan.layout)) continue;
      for (const row of this.#rows) {
        const value = Array.isArray(row)
          ? row[this.#sources[at]]
          : isRecord(row) && !contentOf(row)
            ? row[column.key]
            : undefined;
        column.foresee(value);
        if (column.isoFormat.hasTimes || (value !== null && value !== undefined && !(value instanceof Date))) break;
      }
    }
  }

  #writeCells(sink: ByteSink, width: number, writeCell: (at: number) => unknown): void {
    for (let at = 0; at < width; at++) {
      if (at > 0) sink.append(this.#delimiter);
      writeCell(at);
    }
  }

  /** A reader skips a line of only separators. In a column that has no null to confuse it with, `""` keeps the row. */
  #blankRow(width: number): Uint8Array {
    const quoted = this.columns?.findIndex(({ takesEmptyQuotes }) => takesEmptyQuotes);
    this.#writeCells(this.#scratch, width, (at) => at === quoted && encodeCell(this.#scratch, "", this.#style));
    return this.#scratch.drain();
  }

  #writeLine(width: number, writeCell: (at: number) => unknown): void {
    const { sink } = this;
    const start = sink.length;
    this.#writeCells(sink, width, writeCell);
    if (sink.length - start === (width - 1) * this.#delimiter.length) {
      sink.length = start;
      sink.append(this.#blankRow(width));
    }
    sink.append(this.#newline);
  }

  #writeArray(row: readonly unknown[]): void {
    const { header, plans } = this.#settings;
    const fixed = plans ?? (typeof header === "object" ? header : undefined);
    const columns = this.columns ?? this.#start(fixed ?? Array.from(row.keys(), String), plans !== undefined);
    if (row.length > columns.length && fixed) {
      throw new CsvError(
        "field_count",
        `A row has ${plural(row.length, "value")} for ${plural(columns.length, "column")}.`,
      );
    }
    while (columns.length < row.length) columns.push(new CsvColumn(String(columns.length), this.#style));
    this.#writeLine(plans ? columns.length : row.length, (at) =>
      columns[at].write(this.sink, row[this.#sources[at] ?? at], this.guardCounts),
    );
  }

  #writeObject(row: Record<string, unknown>): void {
    const { header, plans, keepOtherColumns } = this.#settings;
    // A header that names the row's own keys also gives their order.
    const isOrder =
      typeof header === "object" && !this.columns && Object.keys(row).every((key) => header.includes(key));
    const columns = this.columns ?? this.#startWith(isOrder ? header : Object.keys(row), true, rememberedOrder(row));
    const surplus = plans && !keepOtherColumns ? undefined : Object.keys(row).find((key) => !this.#keys.has(key));
    if (surplus !== undefined) {
      throw new CsvError(
        "field_count",
        `A row has the key ${show(surplus)}, which the first row lacks. List the columns with the option columns.`,
      );
    }
    this.#unseenKeys ??= new Set(columns.filter(({ plan }) => !plan?.optional).map(({ key }) => key));
    if (this.#unseenKeys.size > 0) for (const key of this.#unseenKeys) if (key in row) this.#unseenKeys.delete(key);
    this.#writeLine(columns.length, (at) => {
      const { key, isInherited } = columns[at];
      columns[at].write(this.sink, isInherited && !Object.hasOwn(row, key) ? null : row[key], this.guardCounts);
    });
  }
}
