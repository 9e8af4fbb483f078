// The chunks of a file that cannot be read by position: a pipe, a device or a gzip file.
import { constants, createReadStream, open, statSync } from "node:fs";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { type ChunkReader, iterableReader } from "../source/chunk-readers.js";

const CHUNK_BYTES = 2 ** 18;

/** A blocked thread would hold the process until a pipe's writer came, or wrote again. So pipes are polled. */
async function openStream(path: string | URL): Promise<Readable> {
  const isPipe = statSync(path).isFIFO();
  // Linux does not take a pipe that has had no writer yet for one that has ended.
  const flags = constants.O_RDONLY | (isPipe && process.platform === "linux" ? constants.O_NONBLOCK : 0);
  const fd = await promisify(open)(path, flags);
  if (isPipe) return new (await import("node:net")).Socket({ fd, readable: true, writable: false });
  return createReadStream("", { fd, highWaterMark: CHUNK_BYTES });
}

/** The file is opened by the first `read`. */
export function streamChunks(path: string | URL): ChunkReader {
  let opening: Promise<ChunkReader> | undefined;
  return {
    async read() {
      opening ??= openStream(path).then(iterableReader);
      return (await opening).read();
    },
    close: async () => (await opening)?.close(),
  };
}
