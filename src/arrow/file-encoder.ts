import {
  AsyncByteQueue,
  Message,
  type RecordBatch,
  RecordBatchFileWriter,
  type Schema,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import { hasMembers } from "../column/column-types.js";
import type { TableContent } from "../table/table.js";
import { RecordBatcher } from "./record-batches.js";

/** Keeps what the library writes for the caller to take, where the library's own queue has no bound. */
class Collector extends AsyncByteQueue {
  readonly pieces: Uint8Array[] = [];

  override write(piece: Uint8Array): void {
    this.pieces.push(piece);
  }
}

/** Somewhere for bytes to wait. Each piece that it gives back is valid until the next is asked for. */
export interface Spool {
  write(piece: Uint8Array): void;
  drain(): Iterable<Uint8Array>;
}

/** The library's writer leaves out the schema after the magic bytes, and extends dictionaries by deltas, which Polars refuses. */
class PortableWriter extends RecordBatchFileWriter {
  /** Writes them whole, as if before the batches that were written so far. */
  writeDictionaries({ batch, labels }: TableContent): void {
    const start = this._recordBatchBlocks[0]?.offset ?? this._position;
    this._position = start;
    for (const [id, plan] of batch.meta.plans.entries())
      if (hasMembers(plan)) this._writeDictionaryBatch(vectorFromArray(labels[id], new Utf8()).data[0], id, false);
    for (const block of this._recordBatchBlocks) block.offset += this._position - start;
  }

  protected override _writeSchema(schema: Schema): this {
    return super._writeSchema(schema)._writeMessage(Message.from(schema));
  }

  protected override _writeDictionaries(_batch: RecordBatch): this {
    return this;
  }
}

/** Encodes the tables of one read as an Arrow IPC file. Where there are categories, the batches wait until all their labels are known. */
export class ArrowFileEncoder {
  readonly #batcher = new RecordBatcher(false);
  readonly #collector = new Collector();
  readonly #writer = new PortableWriter();
  readonly #openSpool: () => Spool;
  #spool: Spool | undefined;
  #last: TableContent | undefined;

  constructor(openSpool: () => Spool) {
    this.#openSpool = openSpool;
  }

  *encode(content: TableContent): Generator<Uint8Array> {
    const { pieces } = this.#collector;
    const batch = this.#batcher.convert(content);
    if (!this.#last) {
      this.#writer.reset(this.#collector, batch.schema);
      if (content.batch.meta.plans.some(({ type }) => type === "category")) this.#spool = this.#openSpool();
      else this.#writer.writeDictionaries(content);
      yield* pieces.splice(0);
    }
    this.#last = content;
    if (batch.numRows > 0) this.#writer.write(batch);
    if (!this.#spool) yield* pieces.splice(0);
    for (const piece of pieces.splice(0)) this.#spool?.write(piece);
  }

  *finish(): Generator<Uint8Array> {
    const { pieces } = this.#collector;
    if (this.#spool && this.#last) {
      this.#writer.writeDictionaries(this.#last);
      yield* pieces.splice(0);
      yield* this.#spool.drain();
    }
    this.#writer.finish();
    yield* pieces.splice(0);
  }
}
