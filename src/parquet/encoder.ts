import type { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { CsvError } from "../base/errors.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";
import { addValues, schemaOf, settingsOf } from "./columns.js";

type Library = typeof import("hyparquet-writer");

const GROUP_ROWS = 100_000;
/** A row group also ends at this many cells or bytes of text, so that wide and long rows fit in memory. */
const MOST_GROUP_CELLS = 2_000_000;
const MOST_GROUP_TEXT = 2 ** 25;

/** Encodes tables as a Parquet file, a row group at a time. Each piece is valid until the next is asked for. */
export class ParquetEncoder {
  readonly #library: Library;
  readonly #bytes: ByteWriter;
  #groupRows: number;
  #writer: ParquetWriter | undefined;
  #plans: readonly ColumnPlan[] = [];
  #values: unknown[][] = [];
  #textBytes = 0;

  static async create(groupRows = GROUP_ROWS): Promise<ParquetEncoder> {
    return new ParquetEncoder(await import("hyparquet-writer"), groupRows);
  }

  private constructor(library: Library, groupRows: number) {
    this.#library = library;
    this.#bytes = new library.ByteWriter();
    this.#groupRows = groupRows;
  }

  *encode(content: TableContent): Generator<Uint8Array> {
    const { shape, length, columns } = content.batch;
    if (!this.#writer) this.#start(shape.plans);
    if (shape.plans !== this.#plans && JSON.stringify(schemaOf(shape.plans)) !== JSON.stringify(schemaOf(this.#plans)))
      throw new CsvError("bad_option", "The tables of one Parquet file must have the same columns and types.");
    this.#textBytes += columns.reduce((total, { text, items }) => total + ((text ?? items)?.length ?? 0), 0);
    for (let start = 0, end = 0; start < length; start = end) {
      end = Math.min(length, start + this.#groupRows - this.#values[0].length);
      for (const [at, values] of this.#values.entries()) addValues(values, content, at, start, end);
      if (this.#values[0].length < this.#groupRows && this.#textBytes < MOST_GROUP_TEXT) continue;
      this.#writeGroup();
      yield this.#drain();
    }
  }

  *finish(): Generator<Uint8Array> {
    this.#writeGroup();
    this.#writer?.finish();
    yield this.#drain();
  }

  #start(plans: readonly ColumnPlan[]): void {
    if (plans.length === 0)
      throw new CsvError("missing_column", "A Parquet file needs a column, and the table has none.");
    this.#plans = plans;
    this.#values = plans.map(() => []);
    this.#groupRows = Math.min(this.#groupRows, Math.ceil(MOST_GROUP_CELLS / plans.length));
    this.#writer = new this.#library.ParquetWriter({ writer: this.#bytes, schema: schemaOf(plans) });
  }

  #writeGroup(): void {
    const columnData = this.#plans.map((plan, at) => ({ ...settingsOf(plan), data: this.#values[at] }));
    this.#writer?.write({ columnData, rowGroupSize: this.#groupRows });
    this.#values = this.#plans.map(() => []);
    this.#textBytes = 0;
  }

  #drain(): Uint8Array {
    const piece = this.#bytes.getBytes();
    this.#bytes.index = 0;
    return piece;
  }
}
