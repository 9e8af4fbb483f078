import { Emit } from "../../assembly/abi.js";
import { reachOf } from "../column/column-data.js";
import { type EmitFormat, type RowStyle, TableEmitter } from "../kernel/table-emitter.js";
import type { GuardCounts } from "../kernel/text-style.js";
import type { TableContent } from "../table/table.js";

export interface CellWriter {
  /** The index of the column in the table. */
  readonly index: number;
  readonly format: EmitFormat;
  /** Encodes any value, including null. The bytes need only stay valid until the next call. */
  encode(value: unknown, counts: GuardCounts): Uint8Array;
}

/** Writes tables through the kernel, which keeps their labels for as long as the tables are of one read. */
export class TableWriter {
  readonly #style: RowStyle;
  #emitter: TableEmitter | undefined;
  #labels: unknown;

  constructor(style: RowStyle) {
    this.#style = style;
  }

  /** Each piece is valid until the next is asked for. */
  write(
    { batch, columns, labels }: TableContent,
    cells: readonly CellWriter[],
    counts: GuardCounts,
  ): Iterable<Uint8Array<ArrayBuffer>> {
    if (labels !== this.#labels) this.close();
    this.#labels = labels;
    this.#emitter ??= new TableEmitter(this.#style);
    const emitted = cells.map(({ index, format, encode }) => ({
      format,
      data: batch.columns[index],
      labelCount:
        format.kind === Emit.Label && columns[index].type === "boolean"
          ? 2
          : reachOf(batch.meta.plans[index], batch.columns[index], labels[index]),
      itemTexts: (first: number) =>
        labels[index].slice(first).map((label) => (this.#style.text.isJson ? JSON.stringify(label) : label)),
      encode: (row: number, own: GuardCounts) => encode(columns[index].get(row), own),
    }));
    return this.#emitter.emit(emitted, batch.length, counts);
  }

  close(): void {
    this.#emitter?.close();
    this.#emitter = undefined;
  }
}
