// Where the reader falls back to windows-1252, names the encoding that the bytes look like.
import { isAscii } from "node:buffer";
import { createDecoder } from "../base/host.js";

const SAMPLE_BYTES = 2 ** 16;
const LEAST_CONFIDENCE = 20;

/** Keeps the lines of some chunks that are not ASCII, which alone tell anything. */
export class ForeignLines {
  readonly #lines: Buffer[] = [];
  #size = 0;

  get isFull(): boolean {
    return this.#size >= SAMPLE_BYTES;
  }

  add(chunk: Uint8Array): void {
    if (this.isFull || isAscii(chunk)) return;
    for (const line of Buffer.from(chunk)
      .toString("latin1")
      .match(/[^\r\n]+/g) ?? []) {
      if (!this.isFull && /[\x80-\xff]/.test(line))
        this.#size += this.#lines[this.#lines.push(Buffer.from(`${line}\n`, "latin1")) - 1].length;
    }
  }

  /** A WHATWG label, or undefined if nothing is likelier than windows-1252. */
  async guessEncoding(): Promise<string | undefined> {
    const { analyse } = await import("chardet");
    const sample = Buffer.concat(this.#lines);
    for (const { name, confidence } of analyse(sample)) {
      try {
        const decoder = createDecoder(name);
        const text = decoder.decode(sample, { stream: true });
        // A chunk may have cut a character, but a wrong encoding fails all over.
        if (confidence < LEAST_CONFIDENCE || (text.match(/\ufffd/g)?.length ?? 0) * 200 > text.length) continue;
        const isSame = text === createDecoder("windows-1252").decode(sample, { stream: true });
        return isSame ? undefined : decoder.encoding;
      } catch {
        // This runtime has no such encoding.
      }
    }
    return undefined;
  }
}
