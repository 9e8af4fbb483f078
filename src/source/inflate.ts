// Unpacks gzip by the host's means. Whatever follows a member is read, or is zeros, or is an error.
import { CsvError } from "../base/errors.js";
import { builtinModule, hostGlobal } from "../base/host.js";
import { type ChunkReader, iterableReader } from "./chunk-readers.js";

const CHUNK_BYTES = 2 ** 18;

/** Gives undefined at the end. */
type Pull = () => Promise<Uint8Array | undefined>;

/** zlib reads on from member to member, but ends where a zero follows one. Returns what it has left of that chunk. */
async function feed(
  gunzip: import("node:zlib").Gunzip,
  first: Uint8Array,
  pull: Pull,
): Promise<Uint8Array | undefined> {
  let fed = 0;
  for (let chunk: Uint8Array | undefined = first; chunk && !gunzip.destroyed; chunk = await pull()) {
    await new Promise((resolve) => gunzip.write(chunk, resolve));
    fed += chunk.length;
    if (gunzip.bytesWritten < fed) return chunk.subarray(gunzip.bytesWritten - fed);
  }
  gunzip.end();
  return undefined;
}

async function skipZeros(first: Uint8Array | undefined, pull: Pull): Promise<Uint8Array | undefined> {
  for (let chunk = first; chunk; chunk = await pull()) {
    const start = chunk.findIndex((byte) => byte !== 0);
    if (start >= 0) return chunk.subarray(start);
  }
  return undefined;
}

async function* byZlib(zlib: typeof import("node:zlib"), pull: Pull): AsyncGenerator<Uint8Array, void> {
  for (let start = await pull(); start; ) {
    const gunzip = zlib.createGunzip({ chunkSize: CHUNK_BYTES });
    const rest = feed(gunzip, start, pull).catch((error) => void gunzip.destroy(error));
    yield* gunzip;
    start = await skipZeros(await rest, pull);
  }
}

function openGunzip(): DecompressionStream {
  try {
    return new (hostGlobal("DecompressionStream") as typeof DecompressionStream)("gzip");
  } catch {
    throw new CsvError("bad_encoding", "This is gzip data, and this host cannot unpack gzip. Unpack it first.");
  }
}

/**
 * The standard refuses all that follows the first member, but Node's stream passes over the rest of a write from any
 * padding on. So the last byte that is no zero gets a write of its own, which fails if it follows padding.
 */
async function* byStream(pull: Pull): AsyncGenerator<Uint8Array, void> {
  const { readable, writable } = openGunzip();
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feeding = (async () => {
    for (let chunk = await pull(); chunk; chunk = await pull()) {
      const last = Math.max(
        0,
        chunk.findLastIndex((byte) => byte !== 0),
      );
      for (const part of [chunk.slice(0, last), chunk.slice(last)]) if (part.length > 0) await writer.write(part);
    }
    await writer.close();
  })();
  feeding.catch((error) => writer.abort(error).catch(() => {}));
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    await feeding;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Where there is zlib it is faster, and reads joined files and padding. */
export function inflate(pull: Pull): ChunkReader {
  const zlib = builtinModule<typeof import("node:zlib")>("node:zlib");
  return iterableReader(zlib ? byZlib(zlib, pull) : byStream(pull));
}
