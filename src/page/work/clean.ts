import { type CleanReport, clean, loadSchema, type Schema } from "../../index.js";
import { convert, fitToTarget, TargetCsvEncoder } from "../../jobs/for-page.js";
import type { Cleaned, Form } from "../protocol.js";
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

type Sink = (part: Uint8Array<ArrayBuffer>) => unknown;
type Job = (file: File, schema: Schema, form: Form, hooks: Hooks, write: Sink, onRejects: Sink) => Promise<CleanReport>;

/** As `enumcsv clean`. */
const writeSameFile: Job = async (file, schema, { guards, emptiesNulls }, hooks, write, onRejects) => {
  const cleaning = clean(file, {
    ...optionsOf(schema, hooks),
    escapeFormulas: guards,
    emptyNulls: emptiesNulls,
    onRejects,
  });
  for await (const chunk of cleaning) await write(chunk);
  return cleaning.report;
};

/** As `enumcsv convert --target`. */
const writeForTarget: Job = async (file, schema, { guards, target: given }, hooks, write, onRejects) => {
  const target = loadSchema(given as Schema);
  const options = fitToTarget(optionsOf(schema, hooks), target);
  const encoder = new TargetCsvEncoder(target, { escapeFormulas: guards });
  const copyingTo = (sink: Sink) => (piece: Uint8Array) => sink(new Uint8Array(piece));
  const { rows, skipped, fallbacks } = await convert(file, options, encoder, copyingTo(write), copyingTo(onRejects));
  const columns = Object.fromEntries(
    Array.from(fallbacks, ([key, count]) => [key, { respelled: 0, fallbacks: count }]),
  );
  const { guarded = 0, quoted = 0 } = encoder.writer?.guardCounts ?? {};
  return { rows, skipped, columns, guarded, quoted, encoding: "utf-8", lacksByteOrderMark: false };
};

/** With a `target`, the output goes to disk as it is made, and appears there whole or not at all. */
export async function cleanFile(
  hooks: Hooks,
  file: File,
  schema: Schema,
  form: Form,
  target: FileSystemFileHandle | undefined,
): Promise<Cleaned> {
  const [csv, rejects] = [new BlobBuilder(), new BlobBuilder()];
  const stream = await target?.createWritable();
  const write: Sink = (part) => (stream ? stream.write(part) : csv.add(part));
  try {
    const report = await (form.target ? writeForTarget : writeSameFile)(file, schema, form, hooks, write, (part) =>
      rejects.add(part),
    );
    if (stream && report.lacksByteOrderMark) {
      await stream.abort();
      return await cleanFile(hooks, file, { ...schema, encoding: report.encoding }, form, target);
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
