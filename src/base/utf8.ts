import { createDecoder, textCodecs } from "./host.js";

const LONE_SURROGATE = /[\ud800-\udfff]/u;
/** UTF-8 never holds this byte, so the kernel reports the row that it is in. */
const BAD_BYTE = 0xff;

let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;

export function decodeUtf8(bytes: Uint8Array): string {
  decoder ??= createDecoder("utf-8", { ignoreBOM: true });
  return decoder.decode(bytes);
}

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?: () => boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

/**
 * Writes text into room for three bytes a code unit, and returns the bytes written.
 * A lone surrogate becomes an invalid byte, where `TextEncoder` would hide it as U+FFFD.
 */
export function encodeUtf8Into(text: string, room: Uint8Array): number {
  encoder ??= new (textCodecs().TextEncoder)();
  if (isWellFormed(text)) return encoder.encodeInto(text, room).written;
  let length = -1;
  for (const part of text.split(LONE_SURROGATE)) {
    if (length >= 0) room[length] = BAD_BYTE;
    length += 1 + encoder.encodeInto(part, room.subarray(length + 1)).written;
  }
  return length;
}

export function encodeUtf8(text: string): Uint8Array {
  const room = new Uint8Array(text.length * 3);
  return room.subarray(0, encodeUtf8Into(text, room));
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((size, { length }) => size + length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
