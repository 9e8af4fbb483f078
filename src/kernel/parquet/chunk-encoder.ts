// Encodes one column of a row group as Parquet's pages: a dictionary if that pays, and one page of data.
import { Report } from "../../../assembly/abi.js";
import { WHOLE_KERNEL } from "../../../build/out/whole-kernel.js";
import { type ColumnRules, DAY_MS, mayBeNull } from "../../column/cell-format.js";
import { storageOf } from "../../column/column-types.js";
import { Kernel } from "../kernel.js";
import type { ParquetExports } from "./exports.js";
import type { LabelStore } from "./label-store.js";
import { type Piece, type Staged, stageChunk } from "./stage-chunk.js";

export type Encoding = "PLAIN" | "RLE_DICTIONARY" | "DELTA_BINARY_PACKED";
type Bound = number | bigint | boolean | Uint8Array;

export interface Page {
  readonly isDictionary: boolean;
  readonly encoding: Encoding;
  /** Of entries, or of levels. */
  readonly count: number;
  readonly uncompressedSize: number;
  /** Valid until the call that was given the page returns. */
  readonly body: Uint8Array;
}

export interface ChunkSummary {
  readonly nullCount: number;
  readonly range: readonly [least: Bound, most: Bound] | undefined;
}

/** What is to follow the levels of the data page. */
interface Values {
  readonly range: ChunkSummary["range"];
  readonly encoding: Encoding;
  put(): void;
}

/** A dictionary may have one entry for this many values. */
const VALUES_FOR_AN_ENTRY = 2;
/** Enough of a text for the library to see that it has to cut it. */
const MAX_BOUND_LENGTH = 256;

const bitsFor = (entries: number): number => Math.max(1, 32 - Math.clz32(entries - 1));

export class ChunkEncoder {
  readonly #kernel = Kernel.acquire(WHOLE_KERNEL);
  readonly #wasm = this.#kernel.wasm as unknown as ParquetExports;
  readonly #onPage: (page: Page) => void;
  readonly #usesDeltas: boolean;
  /** Room for a least and a greatest value. */
  readonly #bounds = this.#kernel.wasm.allocate(16);

  constructor(onPage: (page: Page) => void, usesDeltas: boolean) {
    this.#usesDeltas = usesDeltas;
    this.#onPage = onPage;
  }

  encode(plan: ColumnRules, pieces: readonly Piece[], labels: LabelStore): ChunkSummary {
    const wasm = this.#wasm;
    const staged = stageChunk(this.#kernel, plan, pieces, labels);
    const { rows, values, nulls, starts, definitions, repetitions } = staged;
    const isNumber = storageOf(plan) === "doubles" || storageOf(plan) === "longs";
    const optional = Number(mayBeNull(plan));
    let [levels, count] = [rows, rows];
    if (plan.separator) {
      levels = wasm.listLevels(starts, values, nulls, rows, optional, repetitions, definitions);
      count = this.#kernel.report(Report.Value);
    } else if (nulls) count = wasm.dropNulls(values, isNumber ? 8 : 4, nulls, rows, definitions);

    const { range, encoding, put } = this.#chooseFor(plan, staged, count, labels);
    wasm.startPage();
    if (plan.separator) wasm.putLevels(repetitions, levels, 1);
    if (plan.separator || optional) wasm.putLevels(nulls && definitions, levels, plan.separator ? 1 + optional : 1);
    put();
    this.#finishPage(false, encoding, levels);
    return { nullCount: levels - count, range };
  }

  close(): void {
    this.#kernel.release();
  }

  /** This writes the dictionary's page, if there is to be one. */
  #chooseFor(plan: ColumnRules, staged: Staged, count: number, labels: LabelStore): Values {
    if (count === 0) return { range: undefined, encoding: "PLAIN", put() {} };
    switch (plan.type) {
      case "boolean":
        return this.#booleans(staged, count);
      case "float":
        return this.#floats(staged, count);
      case "enum":
      case "category":
        return this.#texts(staged, count, labels);
      case "string":
        return this.#texts(staged, count, undefined);
      case "int":
      case "bigint":
      case "decimal":
      case "date":
        return this.#integers(plan, staged, count);
    }
  }

  #finishPage(isDictionary: boolean, encoding: Encoding, count: number): void {
    const uncompressedSize = this.#wasm.finishPage();
    this.#onPage({ isDictionary, encoding, count, uncompressedSize, body: this.#kernel.reportedBytes() });
  }

  #byDictionary({ indexes }: Staged, count: number, size: number, putEntries: () => void): Omit<Values, "range"> {
    this.#wasm.startPage();
    putEntries();
    this.#finishPage(true, "PLAIN", size);
    return { encoding: "RLE_DICTIONARY", put: () => this.#wasm.putIndexes(indexes, count, bitsFor(size)) };
  }

  #booleans({ values }: Staged, count: number): Values {
    const words = this.#kernel.words.subarray(values / 4, values / 4 + count);
    return {
      range: [!words.includes(0), words.includes(1)],
      encoding: "PLAIN",
      put: () => this.#wasm.putBooleans(values, count),
    };
  }

  #texts(staged: Staged, count: number, labels: LabelStore | undefined): Values {
    const wasm = this.#wasm;
    const { values, indexes, entries, offsets, text } = staged;
    const size = labels
      ? wasm.indexOrdinals(indexes, entries, values, count, labels.count)
      : wasm.indexTexts(indexes, entries, values, count, Math.ceil(count / VALUES_FOR_AN_ENTRY), offsets, text);
    const different = size > 0 ? ([entries, size, offsets, text] as const) : ([values, count, offsets, text] as const);
    wasm.rangeOfTexts(this.#bounds, ...different);
    const boundAt = (at: number): Uint8Array => {
      const { words } = this.#kernel;
      const [start, end] = words.subarray(offsets / 4 + words[this.#bounds / 4 + at]);
      return this.#kernel.copy(text + start, Math.min(end - start, MAX_BOUND_LENGTH));
    };
    const range = [boundAt(0), boundAt(1)] as const;
    const put = (): void => wasm.putTexts(...different);
    return size > 0 ? { range, ...this.#byDictionary(staged, count, size, put) } : { range, encoding: "PLAIN", put };
  }

  /** By a dictionary of at most `most` entries, or else undefined. */
  #fewNumbers(staged: Staged, count: number, width: number, most: number): Omit<Values, "range"> | undefined {
    const { values, indexes, entries } = staged;
    const size = most >= 1 ? this.#wasm.indexNumbers(indexes, entries, values, count, most) : 0;
    return size > 0
      ? this.#byDictionary(staged, count, size, () => this.#wasm.putNumbers(entries, size, width))
      : undefined;
  }

  #plainNumbers({ values }: Staged, count: number, width: number): Omit<Values, "range"> {
    return { encoding: "PLAIN", put: () => this.#wasm.putNumbers(values, count, width) };
  }

  #floats(staged: Staged, count: number): Values {
    this.#wasm.rangeOfFloats(this.#bounds, staged.values, count);
    const [least, most] = new Float64Array(this.#kernel.bytes.buffer, this.#bounds, 2);
    // The format asks for a zero with the sign that lets both zeros in.
    const range = Number.isNaN(least) ? undefined : ([least === 0 ? -0 : least, most === 0 ? 0 : most] as const);
    return {
      range,
      ...(this.#fewNumbers(staged, count, 8, Math.floor(count / VALUES_FOR_AN_ENTRY)) ??
        this.#plainNumbers(staged, count, 8)),
    };
  }

  #integers({ type, kind }: ColumnRules, staged: Staged, count: number): Values {
    const wasm = this.#wasm;
    const { values } = staged;
    const width = kind === "day" ? 4 : type === "decimal" ? 9 : 8;
    if (storageOf({ type }) === "doubles") wasm.toIntegers(values, count, kind === "day" ? DAY_MS : 1);
    wasm.rangeOfIntegers(this.#bounds, values, count);
    const [least, most] = new BigInt64Array(this.#kernel.bytes.buffer, this.#bounds, 2);
    const range = width === 4 ? ([Number(least), Number(most)] as const) : ([least, most] as const);

    const mayHaveDeltas = this.#usesDeltas && type !== "decimal" && most - least < 2n ** 62n;
    const deltaBytes = mayHaveDeltas ? wasm.writeDeltas(staged.deltas, values, count) : 0;
    // A dictionary beats the deltas if its indexes are shorter, and its entries do not take that back.
    const toBeat = deltaBytes > 0 ? Math.min(2 ** ((deltaBytes * 8) / count - 1), deltaBytes / width) : Infinity;
    const few = this.#fewNumbers(staged, count, width, Math.floor(Math.min(toBeat, count / VALUES_FOR_AN_ENTRY)));
    if (few || deltaBytes === 0) return { range, ...(few ?? this.#plainNumbers(staged, count, width)) };
    return { range, encoding: "DELTA_BINARY_PACKED", put: () => wasm.putBytes(staged.deltas, deltaBytes) };
  }
}
