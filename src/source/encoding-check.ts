// Most encodings decode any bytes without an error, so a stated encoding is checked against what the bytes look like.
import { LF, SPACE } from "../../assembly/abi.js";
import { hint, type Notice, notice, set } from "../base/notice.js";
import { decodeUtf8 } from "../base/utf8.js";
import type { Input } from "../kernel/input.js";
import { findUtf16, HEAD_BYTES } from "./file-kind.js";
import { isMultiByte } from "./transcode.js";

const SAMPLE_BYTES = 256;
/** About one in ten two-byte characters of other encodings is also valid UTF-8, so several are needed as evidence. */
const MIN_MULTI_BYTE_CHARACTERS = 4;

export class EncodingCheck {
  readonly #input: Input;
  readonly #stated: string;
  readonly #head: number[] = [];
  /** The first bytes beyond ASCII, with a space for each run of the others. */
  readonly #sample: number[] = [];

  constructor(input: Input, stated: string) {
    this.#input = input;
    this.#stated = stated;
  }

  /** Sees the `size` bytes that were written to `input.reserve`, before they are transcoded. */
  look(size: number): void {
    const input = this.#input;
    const end = input.length + size;
    this.#head.push(...input.view(input.length, Math.min(end, input.length + HEAD_BYTES - this.#head.length)));
    for (let at = input.length; at < end && this.#sample.length < SAMPLE_BYTES; ) {
      const byte = input.byteAt(at);
      if (byte >= 0x80 || this.#sample.at(-1) !== SPACE) this.#sample.push(byte >= 0x80 ? byte : SPACE);
      at = byte >= 0x80 ? at + 1 : input.findNonAscii(at, end);
    }
  }

  /** Whether more bytes could not change the warning. */
  get isSettled(): boolean {
    return this.#sample.length >= SAMPLE_BYTES && this.#head.length >= HEAD_BYTES;
  }

  get warning(): Notice | undefined {
    const shown = this.#shownEncoding();
    if (shown === undefined || shown === this.#stated) return undefined;
    return notice(
      "encoding_contradicted",
      `The file is read as ${this.#stated}, as was set, but its bytes look like ${shown.toUpperCase()}, so its text may be garbled.`,
      hint`If it is ${shown.toUpperCase()}, ${set("encoding", shown)}.`,
    );
  }

  #shownEncoding(): string | undefined {
    const head = Uint8Array.from(this.#head);
    if (head.includes(0)) return findUtf16(head);
    const text = decodeUtf8(Uint8Array.from(this.#sample));
    // The sample may end in the middle of a character.
    const characters = (this.#sample.length < SAMPLE_BYTES ? text : text.slice(0, -1)).replaceAll(" ", "");
    if (characters.includes("\ufffd")) return undefined;
    // In UTF-16, a line break comes with a zero byte.
    if (this.#stated.startsWith("utf-16")) return head.includes(LF) ? "utf-8" : undefined;
    return characters.length >= (isMultiByte(this.#stated) ? MIN_MULTI_BYTE_CHARACTERS : 1) ? "utf-8" : undefined;
  }
}
