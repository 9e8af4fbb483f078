import { CsvError } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import { plural, show } from "../base/text.js";
import { encodeUtf8 } from "../base/utf8.js";
import { DELIMITERS } from "../detect/sniff.js";
import { mayBeNull } from "../kernel/cell-format.js";
import { type ColumnPlan, headerOf } from "../schema/column-plan.js";
import { contentOf, type TableContent } from "../table/table.js";
import { ByteSink } from "./byte-sink.js";
import { CellEncoder } from "./cell-encoder.js";
import { valueFormatter } from "./format-value.js";
import type { WriteSettings } from "./options.js";
import { type CellStyle, TableEncoder } from "./table-encoder.js";

interface OutputColumn {
  readonly key: string;
  readonly plan: ColumnPlan | undefined;
  /** Returns true if the formula guard changed the value. */
  readonly write: (value: unknown) => boolean;
  /** Every object has this key, so it counts only as a row's own. Other keys may be getters of a class. */
  readonly isInherited: boolean;
}

/** Turns rows and tables into CSV bytes. The first of them settles the columns, unless the settings do. */
export class CsvWriter {
  readonly sink = new ByteSink();
  readonly #settings: WriteSettings;
  readonly #delimiter: Uint8Array;
  readonly #newline: Uint8Array;
  /** For the header, and for a lone column: there, any other delimiter could mislead a reader's detection. */
  readonly #wary: CellEncoder;
  readonly #plain: CellEncoder;
  #cells: CellEncoder;
  #columns: OutputColumn[] | undefined;
  #keys = new Set<string>();
  readonly #tables = new TableEncoder();

  constructor(settings: WriteSettings) {
    this.#settings = settings;
    this.#delimiter = encodeUtf8(settings.delimiter);
    this.#newline = encodeUtf8(settings.newline);
    this.#wary = new CellEncoder(this.sink, settings, DELIMITERS);
    this.#cells = this.#plain = new CellEncoder(this.sink, settings);
    if (settings.bom) this.sink.append(encodeUtf8("\ufeff"));
    if (settings.plans && !settings.keepOtherColumns) this.#start(settings.plans, true);
  }

  /** The cells that the formula guard has changed. */
  get guarded(): number {
    return this.#wary.guarded + this.#plain.guarded + this.#tables.guardedCopies;
  }

  /** Writes a row, or all the rows of a table. */
  write(item: unknown): void {
    const content = contentOf(item);
    if (content) this.#writeTable(content);
    else if (Array.isArray(item)) this.#writeArray(item);
    else if (isRecord(item)) this.#writeObject(item);
    else throw new CsvError("bad_option", `A row is an object or an array, not ${show(item)}.`);
  }

  /** Writes a header that the settings give, if no row has. */
  finish(): void {
    const { header, plans } = this.#settings;
    const specs = plans ?? (typeof header === "object" ? header : undefined);
    if (!this.#columns && specs) this.#start(specs, true);
  }

  /** The columns of the first row or table, with the declared ones in their places, or else at the end. */
  #withDeclared(found: readonly (ColumnPlan | string)[]): (ColumnPlan | string)[] {
    const declared = new Map(this.#settings.plans?.map((plan) => [plan.key, plan]));
    const specs = found.map((spec) => declared.get(typeof spec === "string" ? spec : spec.key) ?? spec);
    return [...new Set([...specs, ...declared.values()])];
  }

  #column(key: string, plan: ColumnPlan | undefined): OutputColumn {
    const format = valueFormatter(key, plan);
    const write = (value: unknown): boolean => {
      const before = this.#cells.guarded;
      if (value !== null && value !== undefined)
        this.#cells.string(format(value), typeof value === "string" || plan?.type === "enum");
      return this.#cells.guarded !== before;
    };
    return { key, plan, write, isInherited: key in Object.prototype };
  }

  #start(specs: readonly (ColumnPlan | string)[], hasNames: boolean): OutputColumn[] {
    const { header } = this.#settings;
    const columns = specs.map((spec) =>
      typeof spec === "string" ? this.#column(spec, undefined) : this.#column(spec.key, spec),
    );
    const names =
      typeof header === "object"
        ? header
        : header && hasNames
          ? columns.map(({ key, plan }) => (plan ? headerOf(plan) : key))
          : [];
    if (names.length > 0 && names.length !== columns.length) {
      throw new CsvError(
        "bad_option",
        `The option header has ${plural(names.length, "name")} for ${plural(columns.length, "column")}.`,
      );
    }
    this.#columns = columns;
    this.#keys = new Set(columns.map(({ key }) => key));
    if (columns.length === 1 || names.length === 0) this.#cells = this.#wary;
    if (names.length > 0) this.#writeRow(names.length, (at) => this.#wary.string(names[at], true));
    return columns;
  }

  #writeCells(width: number, writeCell: (at: number) => unknown): void {
    for (let at = 0; at < width; at++) {
      if (at > 0) this.sink.append(this.#delimiter);
      writeCell(at);
    }
  }

  #writeRow(width: number, writeCell: (at: number) => unknown): void {
    const { sink } = this;
    const start = sink.length;
    this.#writeCells(width, writeCell);
    if (sink.length - start === (width - 1) * this.#delimiter.length) {
      const quoted = this.#columnForBlankRows();
      sink.length = start;
      this.#writeCells(width, (at) => at === quoted && this.#cells.string("", true));
    }
    sink.append(this.#newline);
  }

  /** A reader skips a line of only separators. In a column that has no null to confuse it with, `""` keeps the row. */
  #columnForBlankRows(): number {
    return (
      this.#columns?.findIndex(({ plan }) => plan !== undefined && (plan.type !== "string" || !plan.nullable)) ?? -1
    );
  }

  #writeArray(row: readonly unknown[]): void {
    const { header, plans } = this.#settings;
    const columns =
      this.#columns ??
      this.#start(plans ?? (typeof header === "object" ? header : Array.from(row.keys(), String)), plans !== undefined);
    if (row.length > columns.length && (plans || typeof header === "object")) {
      throw new CsvError(
        "field_count",
        `A row has ${plural(row.length, "value")} for ${plural(columns.length, "column")}.`,
      );
    }
    while (columns.length < row.length) columns.push(this.#column(String(columns.length), undefined));
    this.#writeRow(plans ? columns.length : row.length, (at) => columns[at].write(row[at]));
  }

  #writeObject(row: Record<string, unknown>): void {
    const { header, plans, keepOtherColumns } = this.#settings;
    // A header that names the row's own keys also gives their order.
    const isOrder =
      typeof header === "object" && !this.#columns && Object.keys(row).every((key) => header.includes(key));
    const columns = this.#columns ?? this.#start(this.#withDeclared(isOrder ? header : Object.keys(row)), true);
    const surplus = plans && !keepOtherColumns ? undefined : Object.keys(row).find((key) => !this.#keys.has(key));
    if (surplus !== undefined) {
      throw new CsvError(
        "field_count",
        `A row has the key ${show(surplus)}, which the first row lacks. List the columns with the option columns.`,
      );
    }
    this.#writeRow(columns.length, (at) => {
      const { key, write, isInherited } = columns[at];
      write(isInherited && !Object.hasOwn(row, key) ? null : row[key]);
    });
  }

  #writeTable(content: TableContent): void {
    const { shape, length } = content.batch;
    const columns = this.#columns ?? this.#start(this.#withDeclared(shape.plans), !shape.rowsAreArrays);
    const places = new Map(shape.plans.map(({ key }, at) => [key, at]));
    const [quotingEmpty, copyingEmpty] = [false, true].map((copiesEmpty) => this.#cells.textStyle(copiesEmpty));
    const styles = columns.map(({ key, plan, write }, at): CellStyle => {
      const place = places.get(key);
      if (place === undefined)
        throw new CsvError("missing_column", `The table has no column ${show(key)}.`, { column: key });
      const text = this.#settings.leavesEmptyBare && !mayBeNull(shape.plans[place]) ? copyingEmpty : quotingEmpty;
      const prefix = this.#delimiter.subarray(0, at === 0 ? 0 : undefined);
      return { place, prefix, value: write, text: (plan?.type ?? "string") === "string" ? text : undefined };
    });

    const { pool } = this.#tables;
    this.#cells.sink = pool;
    const spans = this.#tables.spansOf(content, styles);
    const quotes = [pool.length];
    this.#cells.string("", true);
    quotes.push(pool.length);
    this.#cells.sink = this.sink;
    const rescuer = spans[this.#columnForBlankRows()];
    for (let at = 0; at < rescuer?.length; at += 2) {
      if (rescuer[at] === rescuer[at + 1] && spans.every((cells) => cells[at] === cells[at + 1]))
        rescuer.set(quotes, at);
    }
    this.#tables.writeRows(this.sink, length, styles, spans, this.#newline);
  }
}
