import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { CsvError } from "../base/errors.js";
import { ChunkEncoder, type Page } from "../kernel/parquet/chunk-encoder.js";
import { LabelStore } from "../kernel/parquet/label-store.js";
import { extentOf, type Piece } from "../kernel/parquet/stage-chunk.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";
import { schemaOf, typeOf } from "./columns.js";
import { Footer, MAGIC, type RowGroup } from "./footer.js";
import { PieceStore } from "./piece-store.js";

const GROUP_ROWS = 100_000;
/** A row group also ends at a size. A wide table gets more, as each group adds all its columns to the footer. */
const GROUP_BYTES = { least: 2 ** 24, most: 2 ** 26, forAColumn: 2 ** 16 };
/** The bytes that a list item takes in the kernel: a word for itself, and more for its levels and its index. */
const ITEM_BYTES = 12;
/** What a batch's column costs beyond its values, which counts where there are many small ones. */
const PIECE_BYTES = 200;
/** Small chunks are given out together. */
const MIN_OUTPUT = 2 ** 19;

function sizeOf({ batch }: TableContent, start: number, end: number): number {
  let size = 0;
  for (const data of batch.columns)
    size +=
      PIECE_BYTES +
      (end - start) * data.values.BYTES_PER_ELEMENT +
      extentOf({ data, start, end }) * (data.items ? ITEM_BYTES : 1);
  return size;
}

/**
 * Encodes tables as a Parquet file. It keeps a copy of their values until the row group is full, so tables may reuse buffers.
 * Each piece of output is valid until the next is asked for.
 */
export class ParquetEncoder {
  readonly #groupRows: number;
  readonly #bytes = new ByteWriter();
  readonly #chunks: ChunkEncoder;
  #footer: Footer | undefined;
  #plans: readonly ColumnPlan[] = [];
  #labels: LabelStore[] = [];
  #groupBytes = 0;
  #waiting = { pieces: [] as Piece[][], rows: 0, bytes: 0 };
  readonly #store = new PieceStore();
  /** The pages of the column chunk that is being written. */
  #pages: (Omit<Page, "body"> & { readonly offset: number })[] = [];

  constructor(usesDeltas = false, groupRows = GROUP_ROWS) {
    this.#chunks = new ChunkEncoder((page) => this.#writePage(page), usesDeltas);
    this.#groupRows = groupRows;
  }

  *encode(content: TableContent): Generator<Uint8Array> {
    const { batch, labels } = content;
    const { plans } = batch.meta;
    if (!this.#footer) this.#start(plans);
    if (plans !== this.#plans && JSON.stringify(schemaOf(plans)) !== JSON.stringify(schemaOf(this.#plans)))
      throw new CsvError("bad_option", "The tables of one Parquet file must have the same columns and types.");
    // Two types may be the same in Parquet but differ in memory, such as a string and a category, so they cannot share a row group.
    if (plans !== this.#plans && plans.some(({ type }, at) => type !== this.#plans[at].type)) yield* this.#writeGroup();
    this.#plans = plans;
    for (let start = 0, end = 0; start < batch.length; start = end) {
      const waiting = this.#waiting;
      end = Math.min(batch.length, start + this.#groupRows - waiting.rows);
      while (end > start + 1 && sizeOf(content, start, end) > this.#groupBytes / 2) end = (start + end) >>> 1;
      waiting.pieces.push(batch.columns.map((data, at) => this.#store.keep({ data, labels: labels[at], start, end })));
      waiting.rows += end - start;
      waiting.bytes += sizeOf(content, start, end);
      if (waiting.rows >= this.#groupRows || waiting.bytes >= this.#groupBytes) yield* this.#writeGroup();
    }
  }

  *finish(): Generator<Uint8Array> {
    yield* this.#writeGroup();
    this.#chunks.close();
    for (const part of this.#footer?.finish() ?? []) {
      this.#bytes.appendBytes(part);
      if (this.#bytes.index >= MIN_OUTPUT) yield this.#drain();
    }
    yield this.#drain();
  }

  #start(plans: readonly ColumnPlan[]): void {
    if (plans.length === 0)
      throw new CsvError("missing_column", "A Parquet file needs a column, and the table has none.");
    this.#plans = plans;
    this.#labels = plans.map(() => new LabelStore());
    this.#groupBytes = Math.max(GROUP_BYTES.least, Math.min(GROUP_BYTES.most, plans.length * GROUP_BYTES.forAColumn));
    this.#footer = new Footer(schemaOf(plans));
    this.#bytes.appendBytes(MAGIC);
  }

  *#writeGroup(): Generator<Uint8Array> {
    const { pieces, rows } = this.#waiting;
    if (rows === 0) return;
    this.#waiting = { pieces: [], rows: 0, bytes: 0 };
    const start = this.#bytes.offset;
    const columns: RowGroup["columns"] = [];
    for (const at of this.#plans.keys()) {
      columns.push(
        this.#writeChunk(
          at,
          pieces.map((byColumn) => byColumn[at]),
        ),
      );
      if (this.#bytes.index >= MIN_OUTPUT) yield this.#drain();
    }
    this.#store.clear();
    this.#footer?.add({
      columns,
      num_rows: BigInt(rows),
      file_offset: BigInt(start),
      total_byte_size: columns.reduce((total, { meta_data }) => total + (meta_data?.total_uncompressed_size ?? 0n), 0n),
      total_compressed_size: BigInt(this.#bytes.offset - start),
    });
  }

  #writeChunk(at: number, pieces: readonly Piece[]): RowGroup["columns"][number] {
    const plan = this.#plans[at];
    this.#pages = [];
    const { nullCount, range } = this.#chunks.encode(plan, pieces, this.#labels[at]);
    const [first, data = first] = this.#pages;
    return {
      file_offset: BigInt(first.offset),
      meta_data: {
        type: typeOf(plan).type as "INT64",
        encodings: [...new Set([first.encoding, data.encoding, "RLE" as const])],
        path_in_schema: plan.separator ? [plan.key, "list", "element"] : [plan.key],
        codec: "SNAPPY",
        num_values: BigInt(data.count),
        total_uncompressed_size: BigInt(
          this.#pages.reduce((total, { uncompressedSize }) => total + uncompressedSize, 0),
        ),
        total_compressed_size: BigInt(this.#bytes.offset - first.offset),
        data_page_offset: BigInt(data.offset),
        dictionary_page_offset: first.isDictionary ? BigInt(first.offset) : undefined,
        statistics: { null_count: BigInt(nullCount), min_value: range?.[0], max_value: range?.[1] },
      },
    };
  }

  #writePage({ body, ...page }: Page): void {
    const { isDictionary, encoding, count, uncompressedSize } = page;
    const { offset } = this.#bytes;
    const levels = { definition_level_encoding: "RLE", repetition_level_encoding: "RLE" } as const;
    writePageHeader(this.#bytes, {
      uncompressed_page_size: uncompressedSize,
      compressed_page_size: body.length,
      ...(isDictionary
        ? { type: "DICTIONARY_PAGE", dictionary_page_header: { num_values: count, encoding } }
        : { type: "DATA_PAGE", data_page_header: { num_values: count, encoding, ...levels } }),
    });
    this.#pages.push({ ...page, offset, uncompressedSize: uncompressedSize + this.#bytes.offset - offset });
    this.#bytes.appendBytes(body);
  }

  #drain(): Uint8Array {
    const piece = this.#bytes.getBytes();
    this.#bytes.index = 0;
    return piece;
  }
}
