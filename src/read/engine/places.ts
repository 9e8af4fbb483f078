// Notes where a read stands, and takes a new read to such a place without parsing what lies before it.
import { type CsvError, faultOf, toError } from "../../base/errors.js";
import { encodeUtf8, joinBytes } from "../../base/utf8.js";
import type { Input } from "../../kernel/input.js";
import type { StoredPosition } from "../../schema/position.js";
import type { SourceDecoder } from "../../source/source-decoder.js";
import type { TableMeta } from "../../table/batch.js";
import { hashOf, type Place } from "../../table/place.js";

/** A position holds a hash of this much of the first rows, by which another file with the same header is known. */
const HEAD_BYTES = 4096;

export function misfit(reason: string): CsvError {
  const hint = "Resume the same file with the same options, or start again without resume.";
  return toError(faultOf("bad_option", `The position does not fit the source: ${reason}.`, [hint]));
}

export class Places {
  /** After the last rows that were read. */
  last: Place;
  readonly #input: Input;
  readonly #sourceDecoder: SourceDecoder;
  readonly #header: number;
  readonly #headStart: number;
  #headBytes: Uint8Array = new Uint8Array(0);
  #isHeadChecked = false;

  /** The input stands at the first row. */
  constructor(input: Input, sourceDecoder: SourceDecoder, { names, dialect }: TableMeta) {
    const { delimiter, quote, escape: escapeMark, skipInitialSpace } = dialect;
    this.#input = input;
    this.#sourceDecoder = sourceDecoder;
    this.#headStart = input.offset;
    this.#header = hashOf(
      encodeUtf8(JSON.stringify([names, delimiter, quote, escapeMark, skipInitialSpace, input.offset])),
    );
    this.last = this.note(0, input.hashBefore(0));
  }

  /** Of the `length` bytes at the start of the input. A worker that has read them gives their `tail`. */
  note(length: number, tail?: number): Place {
    const input = this.#input;
    if (tail === undefined) this.#keepHead(length);
    const { source, decoded } = this.#sourceDecoder.syncPoint;
    this.last = {
      encoding: this.#sourceDecoder.encoding ?? null,
      header: this.#header,
      headBytes: this.#headBytes,
      headStart: this.#headStart,
      source,
      decoded,
      start: input.offset,
      line: input.line,
      length,
      tail: tail ?? input.hashBefore(length),
    };
    return this.last;
  }

  /** How many bytes of the source its feed may pass over. */
  distanceTo(position: StoredPosition): number {
    return this.#isHeadChecked ? Math.max(0, position.source - this.#sourceDecoder.bytesReceived) : 0;
  }

  /** Returns false if more input is needed. */
  advanceTo(position: StoredPosition): boolean {
    const input = this.#input;
    const { start, line, length, tail } = position;
    if (!this.#isHeadChecked && !this.#checkHead(position)) return false;
    input.consume(Math.max(0, Math.min(start - input.offset, input.length)), 0);
    if (input.offset < start || input.length < length) return this.#mayWait();
    input.line = line;
    if (input.offset > start || input.hashBefore(length) !== tail)
      return this.#differs("what stands before it has changed");
    this.note(length);
    input.consume(length);
    return true;
  }

  /** Bytes that are dropped at the end of a file may still stand in the input, where its last line break will be. */
  #differs(reason: string): false {
    if (this.#input.isComplete || !this.#sourceDecoder.endsInFiller) throw misfit(reason);
    return false;
  }

  #mayWait(): false {
    if (this.#input.isComplete) throw misfit("the source ends before it");
    return false;
  }

  #checkHead({ file, encoding, header, head, headLength }: StoredPosition): boolean {
    const own = this.#sourceDecoder.encoding;
    if (file !== undefined) throw misfit("it is of a read of several files");
    if (encoding !== null && encoding !== own) throw misfit(`it is of a file in ${encoding}, not ${own}`);
    if (header !== this.#header) throw misfit("the header or the dialect is another");
    if (this.#input.length < Math.min(headLength, HEAD_BYTES)) return this.#mayWait();
    if (hashOf(this.#input.view(0, Math.min(headLength, HEAD_BYTES))) !== head)
      return this.#differs("the first rows are others");
    this.#keepHead(headLength);
    this.#isHeadChecked = true;
    return true;
  }

  #keepHead(length: number): void {
    const known = this.#headStart + this.#headBytes.length - this.#input.offset;
    const end = Math.min(length, known + HEAD_BYTES - this.#headBytes.length);
    if (known >= 0 && end > known) this.#headBytes = joinBytes([this.#headBytes, this.#input.copy(known, end)]);
  }
}
