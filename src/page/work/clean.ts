import { loadSchema, readBatches, type Schema, writeRows } from "../../index.js";
import type { Jobs } from "../protocol.js";
import type { Hooks } from "./census.js";

const HELD_BYTES = 2 ** 24;

/** Gathers bytes into a blob, which the browser may keep on disk. */
class BlobBuilder {
  readonly #blobs: Blob[] = [];
  readonly #held: BlobPart[] = [];
  #heldBytes = 0;

  add(part: Uint8Array | string): void {
    this.#held.push(part as BlobPart);
    this.#heldBytes += part.length;
    if (this.#heldBytes < HELD_BYTES) return;
    this.#blobs.push(new Blob(this.#held.splice(0)));
    this.#heldBytes = 0;
  }

  finish(): Blob {
    return new Blob([...this.#blobs, ...this.#held], { type: "text/csv" });
  }
}

export async function clean(hooks: Hooks, file: File, schema: Schema): Promise<ReturnType<Jobs["clean"]>> {
  const [csv, rejects] = [new BlobBuilder(), new BlobBuilder()];
  let badRows = 0;
  const onSkip = (_: unknown, row: Uint8Array): void => {
    badRows++;
    rejects.add(row);
    rejects.add("\n");
  };
  const batches = readBatches(file, {
    ...loadSchema(schema),
    ...hooks,
    keepOtherColumns: true,
    onInvalid: "skip",
    onSkip,
  });
  for await (const chunk of writeRows(batches, { header: schema.header !== false })) csv.add(chunk);
  return { csv: csv.finish(), rejects: rejects.finish(), badRows };
}
