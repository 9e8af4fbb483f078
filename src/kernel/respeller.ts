import { Edit, NONE } from "../../assembly/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import type { ColumnDecoder, Decoded } from "./column-decoder.js";
import type { Input } from "./input.js";
import { addLabels, type GuardCounts, loadTextStyle, type TextStyle, takeOutput } from "./text-style.js";

export interface FieldEdit {
  readonly field: number;
  readonly kind: Edit;
  /** Absent for a field that only passes the guard. */
  readonly decoder?: ColumnDecoder;
  /** How the fallback is written. Without it, such a cell stays. */
  readonly fallback?: string;
  readonly emptiesNulls?: boolean;
}

/** The cells of one field that were changed. */
export interface Changes {
  respelled: number;
  fallbacks: number;
}

export type Range = readonly [start: number, end: number];

/** Copies the input with its cells edited, in the kernel that has just decoded them. Output is valid until the next call. */
export class Respeller {
  readonly #input: Input;
  readonly #editors: (FieldEdit & { readonly address: number; readonly labels: number })[] = [];

  /** `edits` are in the order of their fields, and the dialect is set. */
  constructor(input: Input, width: number, style: TextStyle, edits: readonly FieldEdit[]) {
    const { kernel } = input;
    this.#input = input;
    loadTextStyle(kernel, style);
    const labelsOfEnums = new Map<readonly string[], number>();
    for (const edit of edits) {
      const { field, kind, decoder, fallback } = edit;
      const members = decoder?.plan.members?.labels ?? [];
      const labels =
        labelsOfEnums.get(members) ??
        (kind === Edit.Respell || kind === Edit.RespellItems
          ? addLabels(kernel, kernel.wasm.createLabels(), members)
          : 0);
      if (labels) labelsOfEnums.set(members, labels);
      const bytes = encodeUtf8(fallback ?? "");
      const [text, length] = fallback === undefined ? [0, NONE] : [kernel.store(bytes), bytes.length];
      const address = kernel.wasm.createEditor(kind, field, decoder?.address ?? 0, labels, text, length);
      this.#editors.push({ ...edit, address, labels });
    }
    const list = Uint32Array.from(this.#editors, ({ address }) => address);
    kernel.wasm.setEditors(kernel.store(new Uint8Array(list.buffer)), list.length, width);
  }

  /** For lines that hold no row. */
  copyLines(lines: Uint8Array, counts: GuardCounts): Uint8Array<ArrayBuffer> {
    const { kernel } = this.#input;
    const start = kernel.store(lines);
    kernel.wasm.startSplice(start);
    kernel.wasm.copyLoose(start, start + lines.length, true);
    kernel.wasm.finishSplice();
    return takeOutput(kernel, counts);
  }

  /** Copies some ranges of whole lines, among which are all the listed rows. `changes` has an entry for each edit. */
  copyRows(
    ranges: readonly Range[],
    rowCount: number,
    decoded: ReadonlyMap<ColumnDecoder | undefined, Decoded>,
    counts: GuardCounts,
  ): { output: Uint8Array<ArrayBuffer>; changes: Changes[] } {
    const { kernel, address: base } = this.#input;
    const { wasm } = kernel;
    for (const { address, decoder, labels, emptiesNulls = false } of this.#editors) {
      const column = decoded.get(decoder);
      if (!column) continue;
      if (labels) addLabels(kernel, labels, column.newLabels ?? []);
      wasm.setEditData(
        address,
        column.address,
        column.ValueArray.BYTES_PER_ELEMENT,
        column.fallbackCount > 0,
        emptiesNulls,
      );
    }
    wasm.startSplice(base);
    let row = 0;
    for (const [start, end] of ranges) {
      wasm.leaveOutUpTo(base + start);
      row = wasm.respellUpTo(base + end, row, rowCount);
    }
    wasm.finishSplice();
    const { words } = kernel;
    const changes = this.#editors.map(({ address }) => ({
      respelled: words[address / 4],
      fallbacks: words[address / 4 + 1],
    }));
    return { output: takeOutput(kernel, counts), changes };
  }
}
