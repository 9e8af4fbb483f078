import { CR, LF } from "../../assembly/abi.js";
import { encodeUtf8Into } from "../base/utf8.js";
import type { Input } from "../kernel/input.js";
import type { Transcoder } from "../kernel/transcoders.js";
import { TAIL_BYTES } from "../schema/position.js";
import { EncodingCheck } from "./encoding-check.js";
import { HEAD_BYTES, identify } from "./file-kind.js";
import { createTranscoder } from "./transcode.js";

/** NUL and Ctrl-Z, which are dropped at the very end. */
const FILLERS = [0, 0x1a];
const FALLBACK_ENCODING = "windows-1252";
/** Enough for every signature that may have a line break in it. */
const MIN_HEAD_LENGTH = 4;

/** A boundary between two characters, as an offset in the source and in the input. The two differ unless the source is UTF-8. */
export interface SyncPoint {
  readonly source: number;
  readonly decoded: number;
}

/** Brings bytes and text into the input as UTF-8, and finds out their encoding on the way. */
export class SourceDecoder {
  /** Undefined while every byte looked at is ASCII. */
  encoding: string | undefined;
  isIdentified = false;
  /** The line whose bytes made the encoding fall back. */
  fellBackAt: number | undefined;
  /** The offset of the first non-ASCII byte, if that byte decided the encoding. Otherwise -1. */
  encodingShownAt = -1;
  hasByteOrderMark = false;
  /** The input ends with a line break that the source lacked. */
  hasAddedBreak = false;
  /** The Ctrl-Z and NUL bytes at the very end, which are left out of the input. */
  tail: Uint8Array = new Uint8Array(0);
  bytesReceived = 0;
  /** Says why the source may not be what was meant. It is known before the header is. */
  warning: string | undefined;
  readonly #input: Input;
  #transcoder: Transcoder | undefined;
  /** While transcoding: the sync points from `TAIL_BYTES` before the start of the input onwards, which a position may need. */
  #syncPoints: SyncPoint[] = [];
  /** The first half of a surrogate pair whose second is in the next chunk. */
  #heldUnit = "";

  /** Checks a stated encoding against the bytes. */
  encodingCheck: EncodingCheck | undefined;
  readonly #isStated: boolean;

  /** `known` is the encoding that an earlier read has found. */
  constructor(input: Input, stated: string | undefined, known?: string) {
    this.#input = input;
    this.#isStated = stated !== undefined;
    this.encoding = stated ?? known;
  }

  /** Whether the input holds the source's own bytes, so that its offsets are the source's. */
  get isVerbatim(): boolean {
    return this.#transcoder === undefined;
  }

  get endsInFiller(): boolean {
    return FILLERS.includes(this.#input.byteAt(this.#input.length - 1));
  }

  /** Takes bytes that were written straight into `input.reserve`. */
  commit(size: number): void {
    const input = this.#input;
    this.bytesReceived += size;
    if (this.#transcoder) this.#transcode(size);
    else input.commit(size);
    this.#identify(false);
  }

  /** The last sync point at or before `offset`, from which decoding could restart. If there is none, the earliest after it. */
  syncPointAt(offset: number): SyncPoint {
    const points = this.#syncPoints;
    return points.findLast(({ decoded }) => decoded <= offset) ?? points[0] ?? { source: offset, decoded: offset };
  }

  /** Drops the input, and counts bytes that the feed has passed over on its way to `goal`. */
  passOver(size: number, goal: SyncPoint): void {
    const input = this.#input;
    this.bytesReceived += size;
    input.jumpTo(goal.decoded - (goal.source - this.bytesReceived), input.line);
    if (!this.#transcoder || this.bytesReceived < goal.source) return;
    this.#transcoder = createTranscoder(this.encoding as string, input);
    this.#syncPoints = [goal];
  }

  #transcode(size: number): void {
    const input = this.#input;
    this.encodingCheck?.look(size);
    const held = (this.#transcoder as Transcoder)(size);
    while (this.#syncPoints[1]?.decoded <= input.offset - TAIL_BYTES) this.#syncPoints.shift();
    if (held >= 0) this.#syncPoints.push({ source: this.bytesReceived - held, decoded: input.offset + input.length });
  }

  pushBytes(bytes: Uint8Array): void {
    if (!this.#transcoder) this.#releaseHeldUnit();
    this.#input.reserve(bytes.length).set(bytes);
    this.commit(bytes.length);
  }

  pushText(text: string): void {
    if (this.bytesReceived === 0) this.encoding = "utf-8";
    else if (!this.isIdentified && this.encoding !== "utf-8") this.#identify(true);
    this.bytesReceived += this.#appendText(text);
    this.#identify(false);
  }

  end(): void {
    const input = this.#input;
    this.#identify(true);
    if (!input.isComplete) this.#transcoder?.();
    this.#releaseHeldUnit();
    if (input.isComplete) return;
    let end = input.length;
    while (end > 0 && FILLERS.includes(input.byteAt(end - 1))) end--;
    this.tail = input.copy(end, input.length);
    input.length = end;
    this.hasAddedBreak = input.length > 0 && ![CR, LF].includes(input.byteAt(input.length - 1));
    if (this.hasAddedBreak) this.#appendText("\n");
    input.isComplete = true;
  }

  /**
   * While the encoding is undecided, looks at the first non-ASCII byte before `end`. Returns `end` if the bytes up to there can be
   * read as UTF-8, and otherwise that byte's position.
   */
  checkUtf8(end: number): number {
    const input = this.#input;
    const first = this.encoding === undefined ? input.findNonAscii(0, end) : end;
    if (first === end) return end;
    const lead = input.byteAt(first);
    const sequenceEnd = first + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
    const known = Math.min(sequenceEnd, input.length);
    if (input.findBadUtf8(first, known) < known) return first;
    // If the chunk ends inside the sequence, the decision can wait, as that row is not complete either.
    if (known === sequenceEnd) [this.encoding, this.encodingShownAt] = ["utf-8", input.offset + first];
    return end;
  }

  /** Reads the input as windows-1252 from here on, because of the byte at `position`. */
  fallBack(position: number): void {
    this.fellBackAt = this.#input.lineAt(position);
    this.encodingShownAt = this.#input.offset + position;
    this.#switchTo(FALLBACK_ENCODING);
  }

  #identify(isForced: boolean): void {
    if (this.isIdentified) return;
    const input = this.#input;
    const available = Math.min(input.length, HEAD_BYTES);
    const wanted = Math.min(HEAD_BYTES, Math.max(MIN_HEAD_LENGTH, input.findBreak(0, available) + 2));
    if (available < wanted && !isForced) return;
    const { encoding, markLength } = identify(input.view(0, Math.min(wanted, available)), this.encoding);
    this.isIdentified = true;
    this.hasByteOrderMark = markLength > 0;
    input.consume(markLength, 0);
    // The mark is no part of the text.
    input.recording?.pop();
    if (this.#isStated && markLength === 0 && encoding !== "utf-8")
      this.encodingCheck = new EncodingCheck(input, encoding as string);
    if (encoding) this.#switchTo(encoding);
  }

  #switchTo(encoding: string): void {
    this.encoding = encoding;
    this.#transcoder = createTranscoder(encoding, this.#input);
    if (!this.#transcoder) return;
    // The count is set anew, because ranges that workers have read were never added to it.
    this.bytesReceived = this.#input.offset + this.#input.length;
    this.#syncPoints = [this.syncPointAt(this.#input.offset)];
    this.#transcode(this.#input.withdraw());
  }

  #appendText(chunk: string): number {
    const text = this.#heldUnit + chunk;
    const endsInHalfAPair = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#heldUnit = endsInHalfAPair ? text.slice(-1) : "";
    return this.#append(endsInHalfAPair ? text.slice(0, -1) : text);
  }

  #releaseHeldUnit(): void {
    if (this.#heldUnit) this.#append(this.#heldUnit);
    this.#heldUnit = "";
  }

  #append(text: string): number {
    const size = encodeUtf8Into(text, this.#input.reserve(text.length * 3));
    this.#input.commit(size);
    return size;
  }
}
