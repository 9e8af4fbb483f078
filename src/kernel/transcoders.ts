// The encodings that the kernel turns into UTF-8 itself.

import { Report } from "../../assembly/abi.js";
import { bytesOf, encodeUtf8, joinBytes } from "../base/utf8.js";
import type { Input } from "./input.js";

/**
 * Takes the `size` bytes that were written to `input.reserve`. It is called without a size at the end of the input.
 * Returns how many bytes ago a new transcoder could have taken over, or NaN if that is not known.
 */
export type Transcoder = (size?: number) => number;

/** `convert` writes the text of the raw bytes to `out`, and returns where it ends. */
function transcode(input: Input, size: number, convert: (start: number, out: number) => number): void {
  const { kernel } = input;
  const out = kernel.wasm.reserveCell(size * 3);
  const length = convert(input.address + input.length, out) - out;
  input.reserve(length);
  kernel.bytes.copyWithin(input.address + input.length, out, out + length);
  input.commit(length);
}

/** `upperHalf` has the character of each byte from 0x80 on. The others are ASCII. */
export function singleByteTranscoder(input: Input, upperHalf: string): Transcoder {
  const entries = Uint32Array.from(upperHalf.split(""), (character) => {
    const bytes = encodeUtf8(character);
    return bytes.reduceRight((word, byte) => (word << 8) | byte, 0) | (bytes.length << 24);
  });
  const table = input.kernel.store(bytesOf(entries));
  return (size = 0) => {
    transcode(input, size, (start, out) => input.kernel.wasm.widenBytes(start, start + size, out, table));
    return 0;
  };
}

export function utf16Transcoder(input: Input, isBigEndian: boolean): Transcoder {
  const { kernel } = input;
  /** Up to three bytes that are not yet a whole character. */
  let held = new Uint8Array(0);
  return (given) => {
    if (given === undefined) {
      // A space, so that the bad byte cannot seem to go on from the character before it.
      input.reserve(2).set([0x20, 0xff]);
      input.commit(held.length > 0 ? 2 : 0);
      held = held.subarray(0, 0);
      return 0;
    }
    const size = given + held.length;
    if (held.length > 0) {
      const joined = joinBytes([held, input.view(input.length, input.length + given)]);
      input.reserve(size).set(joined);
    }
    transcode(input, size, (start, out) => {
      const end = kernel.wasm.narrowUnits(start, start + size, out, isBigEndian);
      held = kernel.bytes.slice(kernel.report(Report.Consumed), start + size);
      return end;
    });
    return held.length;
  };
}
