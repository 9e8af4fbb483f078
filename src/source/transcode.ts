// Decoders for the encodings other than UTF-8. Bytes that mean nothing come out as lone surrogates,
// which become invalid UTF-8, so that the kernel reports the row that they are in.

import { createDecoder } from "../base/host.js";
import { joinBytes } from "../base/utf8.js";
import { standardDecoder } from "./standard-decoder.js";

/** Called without bytes at the end of the input. */
export type Transcoder = (bytes?: Uint8Array) => string;

const BAD_UNIT = "\udc00";

/** No character of any encoding here has a byte below this as a later one. */
const LOWEST_TRAIL = 0x30;
const MOST_HELD = 2 ** 16;

function legacyTranscoder(encoding: string): Transcoder {
  const decode = standardDecoder(encoding);
  let held = new Uint8Array(0);
  // Node's decoders throw if an invalid sequence comes in very small pieces, so they get whole characters.
  return (chunk) => {
    const bytes = held.length > 0 ? joinBytes([held, chunk ?? held.subarray(0, 0)]) : (chunk ?? held);
    let end = bytes.length;
    while (chunk && end > 0 && bytes[end - 1] >= LOWEST_TRAIL && bytes.length - end < MOST_HELD) end--;
    if (bytes.length - end === MOST_HELD) end = bytes.length;
    held = bytes.slice(end);
    return (decode(bytes.subarray(0, end)) + (chunk ? "" : decode())).replaceAll("\ufffd", BAD_UNIT);
  };
}

/** UTF-16 text may hold a true U+FFFD, so here that is no sign of a fault. */
function utf16Transcoder(encoding: string): Transcoder {
  const decoder = createDecoder(encoding, { ignoreBOM: true });
  const high = encoding === "utf-16be" ? 0 : 1;
  let oddByte: number | undefined;
  return (chunk) => {
    if (!chunk) return oddByte === undefined ? "" : ` ${BAD_UNIT}`;
    let bytes = chunk;
    if (oddByte !== undefined) {
      bytes = new Uint8Array(chunk.length + 1).fill(oddByte, 0, 1);
      bytes.set(chunk, 1);
    }
    oddByte = bytes.length % 2 ? bytes[bytes.length - 1] : undefined;
    const text = decoder.decode(bytes.subarray(0, bytes.length & ~1));
    // Each code unit gives one, so the true one is found by its position. The caller joins pairs that a chunk cut.
    return text.replace(/\ufffd/g, (_, at: number) =>
      String.fromCharCode((bytes[at * 2 + high] << 8) | bytes[at * 2 + 1 - high]),
    );
  };
}

export function createTranscoder(encoding: string): Transcoder | undefined {
  if (encoding === "utf-8") return undefined;
  return encoding.startsWith("utf-16") ? utf16Transcoder(encoding) : legacyTranscoder(encoding);
}
