import { Emit, NONE, Report } from "../../assembly/abi.js";
import { WHOLE_KERNEL } from "../../build/out/whole-kernel.js";
import { bytesOf } from "../base/utf8.js";
import type { ColumnData } from "../column/column-data.js";
import { Kernel } from "./kernel.js";
import { addLabels, type GuardCounts, loadTextStyle, type TextStyle, takeOutput } from "./text-style.js";

export interface EmitFormat {
  readonly kind: Emit;
  readonly scale?: number;
  readonly decimal?: string;
  /** A date's layout and its months, in the kernel's form. A list has its separator for a layout. */
  readonly layout?: Uint8Array;
  readonly names?: Uint8Array;
  readonly timeZone?: string;
  /** In milliseconds, with months of 31 days. A date that has finer parts is left to the host. */
  readonly grain?: number;
  /** The number or the date may need quotes. */
  readonly passesAsText?: boolean;
}

export interface RowStyle {
  readonly text: TextStyle;
  /** What comes before each cell. */
  readonly prefixes: readonly Uint8Array[];
  readonly rowEnd: Uint8Array;
  /** Stands in for a row of only separators. */
  readonly blankRow?: Uint8Array;
}

export interface EmitColumn {
  /** The kernel is told again only if this is another object. */
  readonly format: EmitFormat;
  readonly data: ColumnData;
  readonly labelCount: number;
  /** For a list: the texts of its labels, from the ordinal `first` on. */
  itemTexts(first: number): string[];
  /** A cell as it is written. It is asked for once for each label and for null, and for the values that the kernel leaves. */
  encode(row: number, counts: GuardCounts): Uint8Array;
}

/** Few enough that the values and the output stay in the processor's cache. */
const BLOCK_BYTES = 2 ** 19;

/** Writes the columns of tables as rows of text, in a kernel of its own. It keeps labels from table to table. */
export class TableEmitter {
  readonly #kernel = Kernel.acquire(WHOLE_KERNEL);
  /** For each list: the kernel's labels, and how many it has. */
  readonly #lists: { address: number; count: number }[] = [];
  readonly #emitters: number[] = [];
  readonly #formats: EmitFormat[] = [];
  readonly #rowEnd: [address: number, length: number];
  readonly #blankRow: [separatorsLength: number, address: number, length: number];

  constructor({ text, prefixes, rowEnd, blankRow }: RowStyle) {
    const kernel = this.#kernel;
    loadTextStyle(kernel, text);
    for (const prefix of prefixes)
      this.#emitters.push(kernel.wasm.createEmitter(this.#emitters.at(-1) ?? 0, kernel.store(prefix), prefix.length));
    this.#rowEnd = [kernel.store(rowEnd), rowEnd.length];
    const separatorsLength = prefixes.reduce((total, { length }) => total + length, 0);
    this.#blankRow = blankRow ? [separatorsLength, kernel.store(blankRow), blankRow.length] : [NONE, 0, 0];
  }

  /** Each piece of output is valid until the next is asked for. */
  *emit(columns: readonly EmitColumn[], length: number, counts: GuardCounts): Generator<Uint8Array<ArrayBuffer>> {
    const kernel = this.#kernel;
    for (const [at, { format }] of columns.entries()) if (format !== this.#formats[at]) this.#setFormat(at, format);
    for (const [at, { format, itemTexts }] of columns.entries()) {
      if (format.kind !== Emit.List) continue;
      const texts = itemTexts(this.#lists[at].count);
      addLabels(kernel, this.#lists[at].address, texts);
      this.#lists[at].count += texts.length;
    }
    const size = columns.reduce(
      (total, { data }) => total + data.values.byteLength + ((data.text ?? data.items)?.length ?? 0) + length * 4,
      1,
    );
    const blockRows = Math.ceil(length / Math.ceil(size / BLOCK_BYTES));
    for (let start = 0; start < length; start += blockRows) {
      const end = Math.min(length, start + blockRows);
      kernel.callbacks.formatCell = (column, row) => {
        const own = { guarded: 0, quoted: 0 };
        const cell = columns[column].encode(start + row, own);
        kernel.addToReport(Report.Guarded, own.guarded);
        kernel.addToReport(Report.GuardQuoted, own.quoted);
        return cell;
      };
      this.#copyIn(columns, start, end);
      for (let row = 0; row < end - start; ) {
        row = kernel.wasm.emitRows(this.#emitters[0] ?? 0, row, end - start, ...this.#rowEnd, ...this.#blankRow);
        yield takeOutput(kernel, counts);
      }
    }
  }

  close(): void {
    this.#kernel.release();
  }

  #setFormat(at: number, format: EmitFormat): void {
    const kernel = this.#kernel;
    if (format.kind === Emit.List) this.#lists[at] = { address: kernel.wasm.createLabels(), count: 0 };
    const { kind, scale = NONE, decimal = ".", timeZone, grain = 1, passesAsText = false } = format;
    const [layout, names] = [format.layout, format.names].map((bytes) => (bytes ? kernel.store(bytes) : 0));
    kernel.wasm.setEmitFormat(
      this.#emitters[at],
      kind,
      scale,
      decimal.charCodeAt(0),
      layout,
      kind === Emit.List ? this.#lists[at].address : names,
      kernel.zone(timeZone),
      grain,
      passesAsText,
    );
    this.#formats[at] = format;
  }

  #copyIn(columns: readonly EmitColumn[], start: number, end: number): void {
    const kernel = this.#kernel;
    const parts = columns.map(({ data: { values, nulls, text, items = text }, format }) => {
      const count = format.kind === Emit.Host ? 0 : end - start + (items ? 1 : 0);
      return [
        bytesOf(values.subarray(start, start + count)),
        nulls?.subarray(start, end),
        items && bytesOf(items.subarray(values[start] as number, values[end] as number)),
      ];
    });
    // The kernel loads eight bytes for every row, whatever the kind.
    let next = kernel.wasm.reserveTable(
      parts.flat().reduce((total, part) => total + (part?.length ?? 0) + 8, (end - start) * 8),
    );
    const put = (part: Uint8Array | undefined): number => {
      if (!part) return 0;
      const address = next;
      kernel.bytes.set(part, address);
      next = (address + part.length + 7) & ~7;
      return address;
    };
    for (const [at, { data, labelCount }] of columns.entries()) {
      const [values, nulls, text] = parts[at].map(put);
      const width = (data.items ?? data.values).BYTES_PER_ELEMENT;
      const textBase = text && text - (data.values[start] as number) * (data.items ? width : 1);
      kernel.wasm.setEmitData(this.#emitters[at], values, width, nulls, textBase, labelCount);
    }
  }
}
