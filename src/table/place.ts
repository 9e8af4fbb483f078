// Where a read stands after a batch. It becomes a position only when someone asks for one.
import { POSITION_VERSION, type StoredPosition } from "../schema/position.js";

export interface Place extends Omit<StoredPosition, "version" | "head" | "headLength"> {
  /** The first bytes of the rows, and their offset. They may go beyond the place. */
  readonly headBytes: Uint8Array;
  readonly headStart: number;
}

/** FNV-1a. Stored positions hold such hashes. */
export function hashOf(bytes: Uint8Array): number {
  return bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0;
}

export function toPosition({ headBytes, headStart, ...place }: Place): StoredPosition {
  const head = headBytes.subarray(0, place.start + place.length - headStart);
  return { version: POSITION_VERSION, ...place, head: hashOf(head), headLength: head.length };
}
