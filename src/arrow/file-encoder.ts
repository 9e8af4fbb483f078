import { AsyncByteQueue, RecordBatchFileWriter } from "apache-arrow";
import { RecordBatcher } from "./record-batches.js";

/** Keeps what the library writes for the caller to take, where the library's own queue has no bound. */
class Collector extends AsyncByteQueue {
  readonly pieces: Uint8Array[] = [];

  override write(piece: Uint8Array): void {
    this.pieces.push(piece);
  }
}

/** Encodes the tables of one read as an Arrow IPC file, a batch at a time. */
export class ArrowFileEncoder {
  readonly #batcher = new RecordBatcher();
  readonly #collector = new Collector();
  readonly #writer = new RecordBatchFileWriter().reset(this.#collector);

  encode(table: unknown): Uint8Array[] {
    this.#writer.write(this.#batcher.convert(table));
    return this.#collector.pieces.splice(0);
  }

  finish(): Uint8Array[] {
    this.#writer.finish();
    return this.#collector.pieces.splice(0);
  }
}
