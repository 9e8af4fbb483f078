import type { Schema } from "../../index.js";
import { clean } from "../../index.js";
import type { Cleaned } from "../protocol.js";
import { type Hooks, optionsOf } from "./preview.js";

const HELD_BYTES = 2 ** 24;
const BYTE_ORDER_MARK = "\ufeff";

/** Gathers bytes into a blob, which the browser may keep on disk. */
class BlobBuilder {
  readonly #blobs: Blob[] = [];
  readonly #held: BlobPart[] = [];
  #heldBytes = 0;

  add(part: Uint8Array<ArrayBuffer>): void {
    this.#held.push(part);
    this.#heldBytes += part.length;
    if (this.#heldBytes < HELD_BYTES) return;
    this.#blobs.push(new Blob(this.#held.splice(0)));
    this.#heldBytes = 0;
  }

  finish(start = ""): Blob {
    return new Blob([start, ...this.#blobs, ...this.#held], { type: "text/csv" });
  }
}

/** With a `target`, the output goes to disk as it is made, and appears there whole or not at all. */
export async function cleanFile(
  hooks: Hooks,
  file: File,
  schema: Schema,
  guards: boolean,
  target: FileSystemFileHandle | undefined,
): Promise<Cleaned> {
  const [csv, rejects] = [new BlobBuilder(), new BlobBuilder()];
  const options = { ...optionsOf(schema, hooks), escapeFormulas: guards, onRejects: rejects.add.bind(rejects) };
  const cleaning = clean(file, options);
  const stream = await target?.createWritable();
  try {
    for await (const chunk of cleaning) await (stream ? stream.write(chunk) : csv.add(chunk));
    const { report } = cleaning;
    if (stream && report.lacksByteOrderMark) {
      await stream.abort();
      return await cleanFile(hooks, file, { ...schema, encoding: report.encoding }, guards, target);
    }
    await stream?.close();
    return {
      csv: stream ? undefined : csv.finish(report.lacksByteOrderMark ? BYTE_ORDER_MARK : ""),
      rejects: rejects.finish(),
      report,
    };
  } catch (error) {
    await stream?.abort().catch(() => {});
    throw error;
  }
}
