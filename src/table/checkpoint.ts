// A checkpoint is where a read stands after a batch. It is hashed into a position only when someone asks for one.
import { CR, LF } from "../../assembly/abi.js";
import { POSITION_VERSION, type StoredPosition, TAIL_BYTES } from "../schema/position.js";

export interface Checkpoint extends Pick<StoredPosition, "header" | "source" | "decoded" | "file" | "earlierFiles"> {
  /** The offset and the line at which the read goes on. */
  readonly offset: number;
  readonly line: number;
  /** The last bytes before `offset`. */
  readonly tailBytes: Uint8Array;
  /** The first bytes of the rows, and their offset. They may reach beyond the checkpoint. */
  readonly headBytes: Uint8Array;
  readonly headStart: number;
  /** The encoding, and the offset of the byte that revealed it. That byte may lie beyond the checkpoint. */
  readonly encoding: string | undefined;
  readonly encodingShownAt: number;
  /** The start of a row whose quote is never closed, and where the input ends. */
  readonly openQuote: { readonly start: number; readonly end: number } | undefined;
}

/** A tail buffer kept for reuse. Fresh memory costs a page fault for every 4 KB, which is slower than filling it. */
let spare: ArrayBufferLike | undefined;
const MAX_SPARE_BYTES = 2 ** 22;

/** Frees the checkpoint's tail buffer for reuse. The checkpoint must not be used afterwards. */
export function recycle({ tailBytes: { buffer } }: Checkpoint): void {
  if (buffer.byteLength <= MAX_SPARE_BYTES) spare = buffer;
}

export function joinTail(before: Uint8Array, own: Uint8Array): Uint8Array {
  const length = before.length + own.length;
  // A new buffer has some slack, so that it can be reused for a slightly larger window.
  const buffer = spare && spare.byteLength >= length ? spare : new ArrayBuffer(length + (length >> 4));
  spare = undefined;
  const tail = new Uint8Array(buffer, 0, length);
  tail.set(before);
  tail.set(own, before.length);
  return tail;
}

/** FNV-1a. Stored positions hold such hashes. */
export function hashOf(bytes: Uint8Array, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >>> 0;
}

/** How many of these bytes stand before their last line break. */
export function lengthWithoutBreak(bytes: Uint8Array): number {
  const length = bytes.length - Number(bytes.at(-1) === LF);
  return length - Number(bytes[length - 1] === CR);
}

/** Where the tail starts in some whole lines. It covers the last line, and at least `TAIL_BYTES` if there are that many. */
export function tailStartIn(bytes: Uint8Array): number {
  let start = lengthWithoutBreak(bytes);
  while (start > 0 && bytes[start - 1] !== LF && bytes[start - 1] !== CR) start--;
  return Math.max(0, Math.min(start, bytes.length - TAIL_BYTES));
}

export function toPosition(checkpoint: Checkpoint): StoredPosition {
  const { header, offset, line, tailBytes, headBytes, headStart, openQuote, file, earlierFiles } = checkpoint;
  const [from, to] = [tailStartIn(tailBytes), lengthWithoutBreak(tailBytes)];
  const start = offset - tailBytes.length + from;
  const head = headBytes.subarray(0, start + to - from - headStart);
  return {
    version: POSITION_VERSION,
    encoding: (checkpoint.encodingShownAt < offset && checkpoint.encoding) || null,
    header,
    head: hashOf(head),
    headLength: head.length,
    // Before the first sync point, the offsets of the source are those of the input.
    source: checkpoint.decoded > start ? start : checkpoint.source,
    decoded: Math.min(checkpoint.decoded, start),
    start,
    length: to - from,
    tail: hashOf(tailBytes.subarray(from, to)),
    line,
    ...(openQuote && openQuote.start < offset && { end: openQuote.end }),
    ...(file !== undefined && { file, earlierFiles }),
  };
}
