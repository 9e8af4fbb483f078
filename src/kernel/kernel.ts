import { Report, ZoneSpan } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { foldText, MATCH_MODES } from "../base/fold.js";
import { bytesOf, decodeUtf8, encodeUtf8Into } from "../base/utf8.js";
import { TimeZone } from "../column/time-zone.js";
import type { KernelExports } from "./exports.js";
import { instantiate, kernelModule } from "./module.js";
import { powerOfTen } from "./powers-of-ten.js";

/** How many idle instances are kept: a job may use two, and there are two kinds of kernel. */
const MAX_IDLE = 4;
/** WASM memory cannot shrink, so an instance that grew past this is left to the garbage collector. */
const MAX_REUSED_BYTES = 2 ** 26;

const idle: Kernel[] = [];

const VALUE_WORDS = /* @__PURE__ */ new Int32Array(2);
const VALUE_AS_INTEGER = /* @__PURE__ */ new BigInt64Array(VALUE_WORDS.buffer);
const VALUE_AS_FLOAT = /* @__PURE__ */ new Float64Array(VALUE_WORDS.buffer);

/** What the kernel asks of whichever job is using it. */
export interface Callbacks {
  /** Hears of each new category. False means that a limit is reached. */
  addCategory?(label: string): boolean;
  formatCell?(column: number, row: number): Uint8Array;
  checkBare?(text: string): void;
}

/** One instance of the kernel, with its own memory. A read has one to itself. */
export class Kernel {
  readonly module: WebAssembly.Module;
  readonly wasm: KernelExports;
  callbacks: Callbacks = {};
  /** The addresses of the enums' dictionaries in the heap, which columns of one enum share. */
  dictionaries = new WeakMap<object, number>();
  #zones: { readonly zone: TimeZone; readonly address: number }[] = [];
  #bytes = new Uint8Array(0);
  #words = new Int32Array(0);
  readonly #report: number;

  /** Takes an idle instance, or makes one. `text` chooses the kernel, as for `kernelModule`. */
  static acquire(text?: string): Kernel {
    const at = idle.findLastIndex(({ module }) => module === kernelModule(text));
    return at < 0 ? new Kernel(text) : idle.splice(at, 1)[0];
  }

  constructor(text?: string) {
    this.module = kernelModule(text);
    const host = {
      foldText: (start: number, length: number, match: number): number =>
        this.writeKey(foldText(this.text(start, length), MATCH_MODES[match])),
      addCategory: (start: number, length: number): boolean =>
        this.callbacks.addCategory?.(this.text(start, length)) ?? false,
      describeZoneSpan: (zone: number, span: number, entry: number): void =>
        this.words.set(this.#zones[zone].zone.span(span), entry / 4 + ZoneSpan.Change),
      formatCell: (column: number, row: number): number => {
        const cell = this.callbacks.formatCell?.(column, row) as Uint8Array;
        const address = this.wasm.reserveKey(cell.length);
        this.bytes.set(cell, address);
        return cell.length;
      },
      checkBare: (start: number, length: number): void => this.callbacks.checkBare?.(this.text(start, length)),
      describePowerOfTen: (power: number, entry: number): void => this.bytes.set(bytesOf(powerOfTen(power)), entry),
      toNumber: (start: number, length: number): number => Number(this.text(start, length)),
      outOfMemory: (): never => {
        throw new CsvError(
          "limit_exceeded",
          "The kernel is out of memory (it has 2 GiB): a row is too long as it is read or written, or the categories are too many. Lower maxRecordBytes or maxCategories.",
        );
      },
    };
    this.wasm = instantiate(this.module, host) as unknown as KernelExports;
    this.wasm.setSeed(Math.random() * 2 ** 32);
    this.#report = this.wasm.reportAddress() / 4;
  }

  /** All of the memory. Any call may grow it and so empty the view: never keep one. */
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.#bytes.length === 0) this.#bytes = new Uint8Array(this.wasm.memory.buffer);
    return this.#bytes;
  }

  get words(): Int32Array<ArrayBuffer> {
    if (this.#words.length === 0) this.#words = new Int32Array(this.wasm.memory.buffer);
    return this.#words;
  }

  report(word: Report): number {
    return this.words[this.#report + word];
  }

  addToReport(word: Report, amount: number): void {
    this.words[this.#report + word] += amount;
  }

  /** The text or the output that the last call reported. It is valid until the next call. */
  reportedBytes(): Uint8Array<ArrayBuffer> {
    const start = this.report(Report.Text);
    return this.bytes.subarray(start, start + this.report(Report.TextLength));
  }

  /** The address of a time zone's cache, which its columns share, or 0 for UTC. */
  zone(name: string | undefined): number {
    if (name === undefined) return 0;
    const zone = TimeZone.named(name);
    if (!this.#zones.some((known) => known.zone === zone))
      this.#zones.push({ zone, address: this.wasm.createZone(this.#zones.length) });
    return this.#zones.find((known) => known.zone === zone)?.address as number;
  }

  /** The 64 bits that were parsed last, as a float or a date, or else as an integer. */
  lastValue(isInteger: boolean): number | bigint {
    VALUE_WORDS[0] = this.report(Report.Value);
    VALUE_WORDS[1] = this.report(Report.Value + 1);
    return isInteger ? VALUE_AS_INTEGER[0] : VALUE_AS_FLOAT[0];
  }

  text(start: number, length: number): string {
    return decodeUtf8(this.bytes.subarray(start, start + length));
  }

  copy(start: number, length: number): Uint8Array<ArrayBuffer> {
    // Unlike `slice`, the constructor does not zero the new buffer first.
    return new Uint8Array(this.bytes.subarray(start, start + length));
  }

  /** Copies bytes into the heap, where they stay until it is reset. */
  store(content: Uint8Array): number {
    const address = this.wasm.allocate(content.length);
    this.bytes.set(content, address);
    return address;
  }

  /** Writes text as UTF-8 at `address`, which must have room for three bytes per code unit. Returns its length in bytes. */
  write(text: string, address: number): number {
    const bytes = this.bytes;
    let seen = text.length > 64 ? 0x80 : 0;
    // For short ASCII this beats the call into TextEncoder.
    for (let at = 0; at < text.length && seen < 0x80; at++) {
      const unit = text.charCodeAt(at);
      bytes[address + at] = unit;
      seen |= unit;
    }
    return seen < 0x80 ? text.length : encodeUtf8Into(text, bytes.subarray(address, address + text.length * 3));
  }

  /** Writes text to the key area, at `reserveKey(0)`, and returns its length in bytes. */
  writeKey(text: string): number {
    return this.write(text, this.wasm.reserveKey(text.length * 3));
  }

  resetHeap(): void {
    this.wasm.resetHeap();
    this.dictionaries = new WeakMap();
    this.#zones = [];
  }

  release(): void {
    this.resetHeap();
    this.callbacks = {};
    if (this.bytes.length <= MAX_REUSED_BYTES && idle.push(this) > MAX_IDLE) idle.shift();
  }
}
