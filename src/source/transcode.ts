// Decoders for the encodings other than UTF-8. Bytes that mean nothing come out as lone surrogates,
// which become invalid UTF-8, so that the kernel reports the row that they are in.

import { encodeUtf8Into, joinBytes } from "../base/utf8.js";
import type { Input } from "../kernel/input.js";
import type { Transcoder } from "../kernel/transcoders.js";
import { singleByteTranscoder, utf16Transcoder } from "../kernel/transcoders.js";
import { standardDecoder } from "./standard-decoder.js";

const BAD_UNIT = "\udc00";

/** In every encoding here, a byte below this value is never the second or a later byte of a character. */
const LOWEST_TRAIL = 0x30;
const MAX_HELD = 2 ** 16;

const markBad = (text: string): string => text.replaceAll("\ufffd", BAD_UNIT);

function streamingTranscoder(encoding: string, input: Input): Transcoder {
  const decode = standardDecoder(encoding);
  let held = new Uint8Array(0);
  // Node's decoders throw if an invalid sequence comes in very small pieces, so they get whole characters.
  return (size) => {
    const chunk = size === undefined ? size : input.view(input.length, input.length + size);
    const bytes = held.length > 0 ? joinBytes([held, chunk ?? held.subarray(0, 0)]) : (chunk ?? held);
    let end = bytes.length;
    while (chunk && end > 0 && bytes[end - 1] >= LOWEST_TRAIL && bytes.length - end < MAX_HELD) end--;
    if (bytes.length - end === MAX_HELD) end = bytes.length;
    held = bytes.slice(end);
    // ISO-2022 keeps a state from one character to the next.
    const isBetweenCharacters = end > 0 && bytes[end - 1] < LOWEST_TRAIL && !encoding.startsWith("iso-2022");
    const text = markBad(decode(bytes.subarray(0, end)) + (chunk ? "" : decode()));
    input.commit(encodeUtf8Into(text, input.reserve(text.length * 3)));
    return isBetweenCharacters ? held.length : Number.NaN;
  };
}

export function isMultiByte(encoding: string): boolean {
  return /^(big5|euc|gb|iso-2022|shift)/.test(encoding);
}

export function createTranscoder(encoding: string, input: Input): Transcoder | undefined {
  if (encoding === "utf-8") return undefined;
  if (encoding.startsWith("utf-16")) return utf16Transcoder(input, encoding === "utf-16be");
  if (!isMultiByte(encoding))
    return singleByteTranscoder(
      input,
      markBad(standardDecoder(encoding)(new Uint8Array(128).map((_, at) => at + 128))),
    );
  return streamingTranscoder(encoding, input);
}
