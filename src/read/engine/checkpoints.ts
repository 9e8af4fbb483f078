// Records a checkpoint as a read goes on, and takes a resumed read to a stored position without parsing the rows before it.
import { CR, LF } from "../../../assembly/abi.js";
import { type CsvError, faultOf, toError } from "../../base/errors.js";
import { encodeUtf8, joinBytes } from "../../base/utf8.js";
import type { Input } from "../../kernel/input.js";
import { type StoredPosition, TAIL_BYTES } from "../../schema/position.js";
import type { SourceDecoder } from "../../source/source-decoder.js";
import type { TableMeta } from "../../table/batch.js";
import { type Checkpoint, hashOf, joinTail, tailStartIn } from "../../table/checkpoint.js";

/** A position holds a hash of this many bytes of the first rows, to tell apart two files with the same header. */
const HEAD_BYTES = 4096;

const NO_BYTES = new Uint8Array(0);

export function misfit(reason: string): CsvError {
  const hint = "Resume the same file with the same options, or start again without resume.";
  return toError(faultOf("bad_option", `The position does not fit the source: ${reason}.`, [hint]));
}

function hashOfHeader({ names, dialect }: TableMeta, rowsStart: number): number {
  const { delimiter, quote, escape: escapeMark, skipInitialSpace } = dialect;
  return hashOf(encodeUtf8(JSON.stringify([names, delimiter, quote, escapeMark, skipInitialSpace, rowsStart])));
}

export class Checkpoints {
  /** The checkpoint after the last rows that were read. */
  last: Checkpoint;
  readonly #input: Input;
  readonly #sourceDecoder: SourceDecoder;
  readonly #meta: TableMeta;
  readonly #header: number;
  readonly #headStart: number;
  #headBytes: Uint8Array = NO_BYTES;
  #isHeadChecked = false;
  #openQuote: Checkpoint["openQuote"];

  /** The input must be at the start of the first row. */
  constructor(input: Input, sourceDecoder: SourceDecoder, meta: TableMeta) {
    this.#input = input;
    this.#sourceDecoder = sourceDecoder;
    this.#meta = meta;
    this.#headStart = input.offset;
    this.#header = hashOfHeader(meta, meta.firstRowLine);
    this.last = this.#checkpointAfter(NO_BYTES, 0, 0);
  }

  /**
   * Records a checkpoint after the first `length` bytes of the input. With `isCut`, all those bytes are kept, so that checkpoints
   * between their rows can be worked out later.
   */
  note(length: number, lines: number, isCut: boolean): Checkpoint {
    this.#keepHead(length);
    const start = isCut ? 0 : tailStartIn(this.#input.view(0, length));
    return this.noteRead(this.#input.view(start, length), length, lines);
  }

  /** Like `note`, for `length` bytes that need not be in the input. `bytes` holds their end, or all of them. */
  noteRead(bytes: Uint8Array, length: number, lines: number): Checkpoint {
    const { offset, tailBytes } = this.last;
    const own = bytes.subarray(Math.max(0, bytes.length - length));
    const goesOn = own.length === length && offset === this.#input.offset;
    this.last = this.#checkpointAfter(
      goesOn ? joinTail(tailBytes.subarray(-TAIL_BYTES), own) : own.slice(),
      length,
      lines,
    );
    return this.last;
  }

  /** The row at this position of the input has a quote that the whole input does not close. */
  noteOpenQuote(rowStart: number): void {
    this.#openQuote ??= { start: this.#input.offset + rowStart, end: this.#end };
  }

  /** How many bytes of the source can be skipped unread on the way to `position`. */
  distanceTo(position: StoredPosition): number {
    return this.#isHeadChecked ? Math.max(0, position.source - this.#sourceDecoder.bytesReceived) : 0;
  }

  /** Consumes the input up to `position`, and throws if the source does not match it. Returns false if more input is needed. */
  advanceTo(position: StoredPosition): boolean {
    const input = this.#input;
    const { version, start, line, length, tail } = position;
    if (!this.#isHeadChecked && !this.#checkHead(position)) return false;
    // The position was taken before any row was read, so there is nothing to skip.
    if (version > 1 && line === input.line && length === 0) return true;
    input.consume(Math.max(0, Math.min(start - input.offset, input.length)), 0);
    if (input.offset < start || input.settledLength < length + Number(version > 1)) return this.#mayWait();
    const hash = version > 1 ? hashOf(input.view(0, length)) : input.hashBefore(length);
    if (input.offset > start || hash !== tail) return this.#differs("what stands before it has changed");
    if (version > 1 && !this.#checkEnd(position)) return false;
    const size = version > 1 ? input.afterBreak(length) : length;
    input.line = line;
    const lines = version > 1 ? 0 : input.countLines(0, size);
    this.note(size, lines, false);
    input.consume(size, lines);
    return true;
  }

  /** The offset at which the input so far ends, not counting a final line break that the decoder has added. */
  get #end(): number {
    return this.#input.offset + this.#input.length - Number(this.#sourceDecoder.hasAddedBreak);
  }

  #checkpointAfter(tailBytes: Uint8Array, length: number, lines: number): Checkpoint {
    const { encoding, encodingShownAt } = this.#sourceDecoder;
    const offset = this.#input.offset + length;
    const { source, decoded } = this.#sourceDecoder.syncPointAt(offset - tailBytes.length);
    return {
      header: this.#header,
      source,
      decoded,
      offset,
      line: this.#input.line + lines,
      tailBytes,
      headBytes: this.#headBytes,
      headStart: this.#headStart,
      encoding,
      encodingShownAt,
      openQuote: this.#openQuote,
    };
  }

  /**
   * Throws for a mismatch, unless the input so far ends in filler. Filler is dropped at the end of a file and a line break may
   * replace it, so this returns false to wait for more input.
   */
  #differs(reason: string): false {
    if (this.#input.isComplete || !this.#sourceDecoder.endsInFiller) throw misfit(reason);
    return false;
  }

  #mayWait(): false {
    if (this.#input.isComplete) throw misfit("the source ends before it");
    return false;
  }

  #checkHead({ version, file, encoding, header, head, headLength }: StoredPosition): boolean {
    const own = this.#sourceDecoder.encoding;
    if (file !== undefined) throw misfit("it is of a read of several files");
    if (encoding !== null && encoding !== own) throw misfit(`it is of a file in ${encoding}, not ${own}`);
    if (header !== (version > 1 ? this.#header : hashOfHeader(this.#meta, this.#headStart)))
      throw misfit("the header or the dialect is another");
    if (this.#input.length < Math.min(headLength, HEAD_BYTES)) return this.#mayWait();
    if (hashOf(this.#input.view(0, Math.min(headLength, HEAD_BYTES))) !== head)
      return this.#differs("the first rows are others, or are in another encoding");
    this.#keepHead(headLength);
    this.#isHeadChecked = true;
    return true;
  }

  /** Whether the last row that was read still ends where it did. */
  #checkEnd({ start, length, end }: StoredPosition): boolean {
    const reason = "a row before it was only half written, and has grown since";
    if (![CR, LF].includes(this.#input.byteAt(length))) return this.#differs(reason);
    if (end === undefined) return true;
    if (this.#end > end || (this.#end < end && this.#input.isComplete)) return this.#differs(reason);
    this.#openQuote = { start, end };
    return this.#input.isComplete;
  }

  #keepHead(length: number): void {
    const known = this.#headStart + this.#headBytes.length - this.#input.offset;
    const end = Math.min(length, known + HEAD_BYTES - this.#headBytes.length);
    if (known >= 0 && end > known) this.#headBytes = joinBytes([this.#headBytes, this.#input.copy(known, end)]);
  }
}
