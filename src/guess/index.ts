// Where the reader falls back to windows-1252, names the encoding that the bytes look like.

import { LF } from "../../assembly/abi.js";
import { createDecoder } from "../base/host.js";
import { joinBytes } from "../base/utf8.js";

const SAMPLE_BYTES = 2 ** 16;
const MIN_CONFIDENCE = 20;

/** Keeps the lines of some chunks that are not ASCII, which alone tell anything. */
export class ForeignLines {
  readonly #lines: Uint8Array[] = [];
  #size = 0;

  get isFull(): boolean {
    return this.#size >= SAMPLE_BYTES;
  }

  add(chunk: Uint8Array): void {
    for (let start = 0, end = 0; start < chunk.length && !this.isFull; start = end) {
      end = chunk.indexOf(LF, start) + 1 || chunk.length;
      let at = start;
      while (at < end && chunk[at] < 0x80) at++;
      if (at < end) this.#size += this.#lines[this.#lines.push(new Uint8Array(chunk.subarray(start, end))) - 1].length;
    }
  }

  /** A WHATWG label, or undefined if nothing is likelier than windows-1252. */
  async guessEncoding(): Promise<string | undefined> {
    const { analyse } = await import("chardet");
    const sample = joinBytes(this.#lines);
    // Any bytes are valid in a single-byte encoding. To be valid in another is evidence in itself.
    const weigh = ({ name, confidence }: { name: string; confidence: number }): number =>
      confidence * (confidence > 10 && /^(shift|euc|gb|big)/i.test(name) ? 2 : 1);
    const candidates = analyse(sample).map((match) => ({ name: match.name, confidence: weigh(match) }));
    for (const { name, confidence } of candidates.sort((left, right) => right.confidence - left.confidence)) {
      try {
        const decoder = createDecoder(name);
        const text = decoder.decode(sample, { stream: true });
        // A chunk may have cut a character, but a wrong encoding fails all over.
        if (confidence < MIN_CONFIDENCE || (text.match(/\ufffd/g)?.length ?? 0) * 200 > text.length) continue;
        const isSame = text === createDecoder("windows-1252").decode(sample, { stream: true });
        return isSame ? undefined : decoder.encoding;
      } catch {
        // This runtime has no such encoding.
      }
    }
    return undefined;
  }
}
