import { NONE, Report, Status } from "../../assembly/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { ColumnRules } from "../column/cell-format.js";
import { mayBeNull } from "../column/cell-format.js";
import type { OrdinalArray } from "../column/column-data.js";
import { type ColumnData, closeGaps, ordinalArrayFor, type ValueArrayType } from "../column/column-data.js";
import type { ValueStorage } from "../column/column-types.js";
import { hasMembers, storageOf } from "../column/column-types.js";
import type { Kernel } from "./kernel.js";
import { loadColumn } from "./load-column.js";

/** Limits that all the category columns of a read share. */
export interface CategoryBudget {
  readonly maxCategories: number;
  /** The characters left for labels. This limit keeps many long labels from exhausting the heap. */
  characters: number;
}

/** A column whose values are still in the kernel's memory. */
export interface Decoded extends Omit<ColumnData, "values" | "repeats"> {
  readonly address: number;
  readonly ValueArray: ValueArrayType;
  readonly length: number;
  /** The address of the `repeats` bytes, if the column has any. `end` is the address at which the column ends. */
  readonly repeatsAt: number | undefined;
  readonly end: number;
  /** The cells with a time that the clocks of the zone show twice, if there are any. */
  readonly repeatedHours: { readonly count: number; readonly firstRow: number } | undefined;
}

export interface BadCell {
  readonly row: number;
  readonly status: Status;
  /** Where bad cells are tallied: the id of its text, and whether an earlier cell had that text. */
  readonly textId?: number | undefined;
  readonly isRepeat?: boolean | undefined;
}

/** What a string costs beyond its characters. */
const LABEL_OVERHEAD = 32;

/** About this many cells can be decoded in the time that it takes to close the gap left by one dropped row. */
const CELLS_PER_GAP = 8;

/** The typed array for each kind of storage. For text, it holds the offsets. */
const VALUE_ARRAYS: Readonly<Record<Exclude<ValueStorage, "ordinals">, ValueArrayType>> = {
  text: Uint32Array,
  doubles: Float64Array,
  longs: BigInt64Array,
  bytes: Uint8Array,
};

export function categoryBudget(maxCategories: number): CategoryBudget {
  return { maxCategories, characters: Math.max(maxCategories, 1_000_000) * 80 };
}

/** Decodes one column of the rows that the scanner has listed. */
export class ColumnDecoder<Plan extends ColumnRules = ColumnRules> {
  readonly plan: Plan;
  readonly field: number;
  /** The address of the kernel's description of the column. */
  readonly address: number;
  /** The status of each cell, if the last `decodeTo` met a bad one. */
  states: Uint8Array | undefined;
  /** If this is set, `badCells` lists only the first few cells with each text, and the kernel counts the rest. */
  talliesBadCells = false;
  /**
   * The kernel's counts from the last `decodeTo` that met a bad cell, in pairs: a text's id, and its number of cells. Whoever reads
   * them must reset this to undefined.
   */
  badCounts: Int32Array | undefined;
  /** The listed cells, as `tallyBadCells` writes them. */
  #listed: Int32Array | undefined;
  /** A reusable buffer. If it is set, each batch's text overwrites that of the batch before. */
  textRoom: Uint8Array<ArrayBuffer> | undefined;
  readonly #kernel: Kernel;
  readonly #budget: CategoryBudget;
  #keptLabels = 0;
  #keptCost = 0;
  #newLabels: string[] = [];
  #newCost = 0;

  constructor(kernel: Kernel, plan: Plan, field: number, budget: CategoryBudget) {
    this.plan = plan;
    this.field = field;
    this.#kernel = kernel;
    this.address = loadColumn(kernel, plan, field);
    this.#budget = budget;
  }

  readonly #addLabel = (label: string): boolean => {
    const cost = label.length + LABEL_OVERHEAD;
    if (this.labelCount >= this.#budget.maxCategories || cost > this.#budget.characters) return false;
    this.#budget.characters -= cost;
    this.#newCost += cost;
    this.#newLabels.push(label);
    return true;
  };

  get labelCount(): number {
    return this.plan.members?.labels.length ?? this.#keptLabels + this.#newLabels.length;
  }

  /** About the most that one row decodes to, beyond the text of its cell. */
  get rowBytes(): number {
    const { type, fallback } = this.plan;
    return 8 + (type === "string" && typeof fallback === "string" ? encodeUtf8(fallback).length : 0);
  }

  #arrayType(): ValueArrayType {
    const { maxLabels, separator } = this.plan;
    const storage = storageOf(this.plan);
    if (storage !== "ordinals") return VALUE_ARRAYS[storage];
    return ordinalArrayFor(this.labelCount + (maxLabels ? 1 : 0), mayBeNull(this.plan) && !separator);
  }

  /** Decodes into the kernel's memory at `address`, which has room for 8 bytes a row and one more. */
  decodeTo(address: number, rowCount: number): Decoded {
    const kernel = this.#kernel;
    const { type, separator } = this.plan;
    kernel.callbacks.addCategory = this.#addLabel;
    let ValueArray: ValueArrayType;
    do {
      ValueArray = this.#arrayType();
      kernel.wasm.decodeColumn(this.address, rowCount, address, ValueArray.BYTES_PER_ELEMENT);
      // Decode again if new categories no longer fit in ordinals of this width.
    } while (type === "category" && ValueArray !== this.#arrayType());

    this.#keepStates(rowCount);
    const hasNullMask = kernel.report(Report.NullCount) > 0 && (separator || !hasMembers(this.plan));
    const text = type === "string" || separator ? this.#copyText() : undefined;
    const items =
      text && separator ? new ValueArray(text.buffer, 0, text.length / ValueArray.BYTES_PER_ELEMENT) : undefined;
    if (items) ValueArray = Uint32Array;
    const hasRepeats = type === "string" && kernel.report(Report.HasRepeats) !== 0;
    const length = text ? rowCount + 1 : rowCount;
    const valuesEnd = address + length * ValueArray.BYTES_PER_ELEMENT;
    const repeatedHours = kernel.report(Report.RepeatedHours);
    return {
      address,
      ValueArray,
      length,
      repeatsAt: hasRepeats ? valuesEnd : undefined,
      end: valuesEnd + (hasRepeats ? rowCount : 0),
      nulls: hasNullMask ? kernel.copy(kernel.report(Report.States), rowCount) : undefined,
      text: items ? undefined : text,
      items: items as OrdinalArray | undefined,
      newLabels: type === "category" ? this.#newLabels : undefined,
      hasTimes: kernel.report(Report.HasTimes) !== 0,
      fallbackCount: kernel.report(Report.FallbackCount),
      repeatedHours:
        repeatedHours > 0 ? { count: repeatedHours, firstRow: kernel.report(Report.FirstRepeatedHour) } : undefined,
    };
  }

  #copyText(): Uint8Array<ArrayBuffer> {
    const text = this.#kernel.reportedBytes();
    if (!this.textRoom) return new Uint8Array(text);
    if (this.textRoom.length < text.length) this.textRoom = new Uint8Array(text.length * 2);
    this.textRoom.set(text);
    return this.textRoom.subarray(0, text.length);
  }

  #keepStates(rowCount: number): void {
    const kernel = this.#kernel;
    this.states = this.#listed = undefined;
    if (kernel.report(Report.CellFaultCount) === 0) return;
    this.states = kernel.copy(kernel.report(Report.States), rowCount);
    kernel.wasm.markBadRows(rowCount);
    // Category columns are not tallied: their cells can fail on a limit, which does not depend on the cell's text.
    if (!this.talliesBadCells || this.field < 0 || this.plan.type === "category") return;
    const lists = kernel.wasm.tallyBadCells(this.address, rowCount) / 4 + 2;
    const { words } = kernel;
    this.#listed = words.slice(lists, lists + words[lists - 2]);
    this.badCounts = words.slice(lists + rowCount * 3, lists + rowCount * 3 + words[lists - 1]);
  }

  /** Forgets the bad texts seen so far, so that the next cells with each text are listed again and not just counted. */
  forgetBadTexts(): void {
    this.#kernel.wasm.forgetBadTexts(this.address);
  }

  /** The bad cells of the last `decodeTo`, in row order. */
  *badCells(): Generator<BadCell, void> {
    const [states = [], listed] = [this.states, this.#listed];
    if (listed)
      for (let at = 0; at < listed.length; at += 3) {
        const textId = listed[at + 1] === NONE ? undefined : listed[at + 1];
        yield { row: listed[at], status: states[listed[at]], textId, isRepeat: listed[at + 2] > 0 };
      }
    else
      for (let row = 0; row < states.length; row++) if (states[row] > Status.Null) yield { row, status: states[row] };
  }

  /**
   * The column without the rows that the scanner has dropped. It is decoded again if they may have affected its labels or counts.
   */
  without(decoded: Decoded, dropped: Int32Array, rowCount: number, needsValues: boolean): Decoded {
    const { address, ValueArray, length, text, items, newLabels, hasTimes, fallbackCount, repeatedHours, nulls } =
      decoded;
    if (newLabels) this.forgetCategories(false);
    this.states = undefined;
    if (!needsValues && !newLabels && !repeatedHours) return decoded;
    const mayKeepTrace = text || items || newLabels || hasTimes || repeatedHours || fallbackCount > 0;
    if (mayKeepTrace || dropped.length * CELLS_PER_GAP > rowCount) return this.decodeTo(address, rowCount);
    closeGaps(this.#kernel.bytes, address, ValueArray.BYTES_PER_ELEMENT, length, dropped);
    return { ...decoded, length: rowCount, nulls: nulls?.subarray(0, closeGaps(nulls, 0, 1, length, dropped)) };
  }

  /** The ordinal of a category that another thread found, or -1 at a limit. */
  internCategory(label: string): number {
    const kernel = this.#kernel;
    kernel.callbacks.addCategory = this.#addLabel;
    const address = kernel.wasm.reserveCell(label.length * 3);
    return kernel.wasm.matchText(this.address, address, kernel.write(label, address));
  }

  /** Makes the new categories final, and returns their labels. */
  keepCategories(): string[] {
    const labels = this.#newLabels;
    this.#kernel.wasm.keepCategories(this.address);
    this.#keptLabels += labels.length;
    this.#keptCost += this.#newCost;
    this.#newLabels = [];
    this.#newCost = 0;
    return labels;
  }

  /** Forgets the categories found since `keepCategories`, or all of them. */
  forgetCategories(all: boolean): void {
    this.#kernel.wasm.forgetCategories(this.address, all);
    this.#budget.characters += this.#newCost + (all ? this.#keptCost : 0);
    this.#newLabels = [];
    this.#newCost = 0;
    if (all) this.#keptLabels = this.#keptCost = 0;
  }
}

/** Decodes each column. The values stay in the kernel's memory until it decodes again. */
export function decodeColumns(kernel: Kernel, decoders: readonly ColumnDecoder[], rowCount: number): Decoded[] {
  let end = kernel.wasm.reserveValues(decoders.length * (rowCount + 2) * 8);
  return decoders.map((decoder) => {
    const decoded = decoder.decodeTo(end, rowCount);
    // Leave a gap, as decoding a column again may write up to 8 bytes beyond its end.
    end = (decoded.end + 15) & ~7;
    return decoded;
  });
}

/**
 * Copies the columns' values into one shared buffer, as making a buffer costs as much as decoding a thousand cells. With
 * `reusesBuffers`, the values are views of the kernel's memory instead.
 */
export function takeColumns(kernel: Kernel, columns: readonly Decoded[], reusesBuffers: boolean): ColumnData[] {
  const start = reusesBuffers ? 0 : (columns[0]?.address ?? 0);
  const { buffer } = reusesBuffers ? kernel.bytes : kernel.copy(start, (columns.at(-1)?.end ?? 0) - start);
  return columns.map(
    ({ address, end, ValueArray, length, repeatsAt, nulls, text, items, newLabels, hasTimes, fallbackCount }) => {
      const values = new ValueArray(buffer, address - start, length);
      const repeats = repeatsAt === undefined ? undefined : new Uint8Array(buffer, repeatsAt - start, end - repeatsAt);
      return { values, repeats, nulls, text, items, newLabels, hasTimes, fallbackCount };
    },
  );
}
