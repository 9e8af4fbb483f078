// A feed moves the bytes of a source into an engine.

import { isRecord } from "../../base/rules.js";
import { blobReader, type ChunkReader, closeQuietly } from "../../source/chunk-readers.js";
import { Gunzipper } from "../../source/gunzip.js";
import { chunksOf, isBlob, toChunk } from "../../source/source.js";
import type { Engine } from "../engine/engine.js";

export interface Feed {
  /** The feed has opened something that nobody else could close. */
  readonly ownsSource?: boolean;
  readonly totalBytes?: number;
  /** Given where it differs from what the engine has received. */
  readonly bytesRead?: number;
  /** Brings in about `engine.wantedBytes`, or tells the engine that the source has ended. */
  fill(engine: Engine): void | Promise<void>;
  /** May be called twice, and while a `fill` is waiting. */
  close(): void | Promise<void>;
}

/** The method by which a source from another entry point opens its own feed. */
export const OPEN_FEED = Symbol.for("enumcsv.feed");

/** Pushes as much of a chunk as the engine wants, and returns the rest. */
export function pushPart(engine: Engine, chunk: string | Uint8Array): string | Uint8Array {
  const size = engine.wantedBytes;
  if (typeof chunk === "string") {
    engine.sourceDecoder.pushText(chunk.slice(0, size));
    return chunk.slice(size);
  }
  const passed = Math.min(engine.bytesToPass, chunk.length);
  if (passed > 0) {
    engine.passOver(passed);
    return chunk.subarray(passed);
  }
  engine.sourceDecoder.pushBytes(chunk.subarray(0, size));
  return chunk.subarray(size);
}

const MAX_LINE_LENGTH = 2 ** 16;
const LINES_WITHOUT_ENDS =
  "The source is several strings with no line break in any, so they are read as one line. If each is a line, add a line break to each, or read the file itself.";

/** `blob` is what `stored` reads, if that can be entered anywhere. */
export function chunkFeed(stored: ChunkReader, totalBytes?: number, blob?: Blob): Feed {
  const gunzipper = new Gunzipper(stored);
  let reader: ChunkReader = gunzipper;
  let rest: string | Uint8Array = "";
  let isClosed = false;
  let isWaiting = false;
  /** The chunks so far, while each could be a line without its end, as `readline` gives them. */
  let bareLines: number | undefined = 0;
  return {
    totalBytes,
    get bytesRead() {
      return gunzipper.storedBytes;
    },
    async fill(engine) {
      const passed =
        blob && gunzipper.storedBytes === undefined
          ? Math.min(engine.bytesToPass, blob.size - engine.sourceDecoder.bytesReceived)
          : 0;
      if (blob && passed > rest.length) {
        void closeQuietly(reader);
        engine.passOver(passed);
        [reader, rest] = [blobReader(blob.slice(engine.sourceDecoder.bytesReceived)), ""];
      }
      if (rest.length === 0) {
        isWaiting = true;
        const { done, value } = await reader.read();
        isWaiting = false;
        // After an abort the engine's memory may already serve another read.
        if (isClosed) return;
        if (done && bareLines && bareLines > 1) engine.sourceDecoder.warning = LINES_WITHOUT_ENDS;
        if (done) return engine.sourceDecoder.end();
        rest = toChunk(value);
        if (bareLines !== undefined && rest.length > 0)
          bareLines =
            typeof rest === "string" && rest.length < MAX_LINE_LENGTH && !/[\r\n]/.test(rest)
              ? bareLines + 1
              : undefined;
      }
      if (rest.length > 0) rest = pushPart(engine, rest);
    },
    async close() {
      if (isClosed) return;
      isClosed = true;
      const closing = closeQuietly(reader);
      // A generator that is waiting for data does not return before it has some.
      if (!isWaiting) await closing;
    },
  };
}

export function openFeed(source: unknown): Feed {
  const open = isRecord(source) ? (Reflect.get(source, OPEN_FEED) as (() => Feed) | undefined) : undefined;
  if (open) return open();
  const [reader, totalBytes] = chunksOf(source);
  return chunkFeed(reader, totalBytes, isBlob(source) && typeof source.slice === "function" ? source : undefined);
}
