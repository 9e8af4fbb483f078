import { Report } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { foldText, MATCH_MODES } from "../base/fold.js";
import { decodeUtf8, encodeUtf8Into } from "../base/utf8.js";
import type { KernelExports } from "./exports.js";
import { instantiate, kernelModule } from "./module.js";

const MOST_IDLE = 2;
/** WASM memory cannot shrink, so an instance that grew past this is left to the garbage collector. */
const LARGEST_REUSED = 2 ** 25;

const LAST_VALUE = new Float64Array(1);
const LAST_VALUE_WORDS = new Int32Array(LAST_VALUE.buffer);

const idle: Kernel[] = [];

function refuseCategory(): boolean {
  return false;
}

/** One instance of the kernel, with its own memory. A read has one to itself. */
export class Kernel {
  readonly module: WebAssembly.Module = kernelModule();
  readonly wasm: KernelExports;
  /** Hears of each new category while a column is decoded. */
  onCategory: (label: string) => boolean = refuseCategory;
  /** The addresses of the enums' dictionaries in the heap, which columns of one enum share. */
  dictionaries = new WeakMap<object, number>();
  #bytes = new Uint8Array(0);
  #words = new Int32Array(0);
  readonly #report: number;

  static acquire(): Kernel {
    return idle.pop() ?? new Kernel();
  }

  constructor() {
    const host = {
      foldText: (start: number, length: number, match: number): number =>
        this.writeKey(foldText(this.text(start, length), MATCH_MODES[match])),
      addCategory: (start: number, length: number): boolean => this.onCategory(this.text(start, length)),
      toNumber: (start: number, length: number): number => Number(this.text(start, length)),
      outOfMemory: (): never => {
        throw new CsvError(
          "limit_exceeded",
          "The reader is out of memory (it has 2 GiB). Lower maxRecordBytes or maxCategories.",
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

  /** The float or the date that was parsed last. */
  lastValue(): number {
    LAST_VALUE_WORDS[0] = this.report(Report.Value);
    LAST_VALUE_WORDS[1] = this.report(Report.Value + 1);
    return LAST_VALUE[0];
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

  /** Writes text to room for three bytes a code unit, and returns its length in bytes. */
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
  }

  release(): void {
    this.resetHeap();
    this.onCategory = refuseCategory;
    if (idle.length < MOST_IDLE && this.bytes.length <= LARGEST_REUSED) idle.push(this);
  }
}
