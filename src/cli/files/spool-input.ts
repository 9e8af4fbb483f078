// Lets a pipe be read twice, in flat memory: what has come through it waits in a temporary file.
import { openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { closeQuietly } from "../../source/chunk-readers.js";
import { CAN_REOPEN, canReopen } from "../../source/replay.js";
import { chunksOf, nameOf, type Source } from "../../source/source.js";
import { fileError } from "../usage-error.js";

/** A short input never touches the disk. */
const MAX_IN_MEMORY = 2 ** 23;

function openNameless(): number {
  const path = join(tmpdir(), `.enumcsv.${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = openSync(path, "wx+", 0o600);
  // The file lasts while it is open, and goes however the process ends.
  unlinkSync(path);
  return descriptor;
}

/** Runs a job that may read its source more than once. */
export async function withReplay<Result>(source: Source, job: (source: Source) => Promise<Result>): Promise<Result> {
  if (canReopen(source)) return job(source);
  const [reader] = chunksOf(source);
  const first: Uint8Array[] = [];
  let [inMemory, onDisk, isDone] = [0, 0, false];
  let descriptor: number | undefined;

  const keep = (chunk: Uint8Array): void => {
    if (inMemory < MAX_IN_MEMORY) {
      inMemory += first[first.push(new Uint8Array(chunk)) - 1].length;
      return;
    }
    try {
      descriptor ??= openNameless();
      writeFileSync(descriptor, chunk);
    } catch (error) {
      throw fileError(error, "keep a copy of the input in", `${tmpdir()} (a schema makes that needless)`);
    }
    onDisk += chunk.length;
  };
  async function* replay(): AsyncGenerator<Uint8Array> {
    yield* [...first];
    const block = new Uint8Array(onDisk > 0 ? 2 ** 20 : 0);
    for (let position = 0, size = 0; position < onDisk; position += size) {
      size = readSync(descriptor as number, block, 0, block.length, position);
      yield block.subarray(0, size);
    }
    while (!isDone) {
      const { done, value } = await reader.read();
      isDone = done === true;
      if (isDone) return;
      keep(value as Uint8Array);
      yield value as Uint8Array;
    }
  }
  try {
    return await job({ name: nameOf(source), [CAN_REOPEN]: () => true, [Symbol.asyncIterator]: replay } as Source);
  } finally {
    await closeQuietly(reader);
  }
}
