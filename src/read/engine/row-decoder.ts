import { Status } from "../../../assembly/abi.js";
import { type ColumnDecoder, type Decoded, decodeColumns } from "../../kernel/column-decoder.js";
import type { RawFault, RowPass, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { FaultContext, RawCellFault } from "../faults/describe-fault.js";

/** The good rows of a pass, decoded, and what kept the others out. */
export interface GoodRows {
  rowCount: number;
  decoded: Decoded[];
  readonly rawFaults: (RawFault | RawCellFault)[];
  /** The number of skipped rows that have no entry in `rawFaults`. */
  unlisted: number;
  /** What ends the read after these rows. */
  fatal: RawFault | RawCellFault | undefined;
}

/** Decodes the rows that the scanner has listed, and takes those with a bad cell out of the list. */
export class RowDecoder {
  readonly #context: FaultContext;
  readonly #scanner: Scanner;
  readonly #decoders: readonly ColumnDecoder<ColumnPlan>[];
  readonly categories: readonly ColumnDecoder<ColumnPlan>[];

  constructor(context: FaultContext, scanner: Scanner, decoders: readonly ColumnDecoder<ColumnPlan>[]) {
    this.#context = context;
    this.#scanner = scanner;
    this.#decoders = decoders;
    this.categories = decoders.filter(({ plan }) => plan.type === "category");
  }

  /** `needsRawFaults` is false where nothing looks at the bad cells. New categories are not final yet. */
  decodeGoodRows({ rowCount, rawFaults }: RowPass, needsRawFaults: boolean): GoodRows {
    const { skipsInvalid } = this.#context.settings;
    const last = rawFaults.at(-1);
    const endsRead = last !== undefined && (!skipsInvalid || last.status >= Status.RecordTooLong);
    const fatal = endsRead ? rawFaults.pop() : undefined;
    const good: GoodRows = { rowCount, decoded: this.decode(rowCount), rawFaults, unlisted: 0, fatal };
    while (this.#decoders.some(({ faults }) => faults.length > 0)) {
      const hasDropped = skipsInvalid && this.#dropBadRows(good, needsRawFaults);
      if (!hasDropped) this.#stopAtFirstBadCell(good);
    }
    return good;
  }

  decode(rowCount: number): Decoded[] {
    return decodeColumns(this.#context.input.kernel, this.#decoders, rowCount);
  }

  forgetNewCategories(): void {
    for (const decoder of this.categories) decoder.forgetCategories(false);
  }

  #dropBadRows(good: GoodRows, needsRawFaults: boolean): boolean {
    // Bad rows can be counted without their faults, unless a fatal fault or a category limit ends the read part-way.
    const isCountEnough = !needsRawFaults && !good.fatal && this.categories.length === 0;
    const dropped = this.#refuseBadCells(isCountEnough ? undefined : good.rawFaults);
    if (dropped.length === 0) return false;
    if (isCountEnough) good.unlisted += dropped.length;
    good.rowCount = this.#scanner.dropRows(good.rowCount, dropped);
    good.decoded = good.decoded.map((column, at) => this.#decoders[at].without(column, dropped, good.rowCount));
    return true;
  }

  #stopAtFirstBadCell(good: GoodRows): void {
    [good.rowCount, good.fatal] = this.#firstBadCell();
    this.forgetNewCategories();
    good.decoded = this.decode(good.rowCount);
  }

  #refuseCell({ plan, field }: ColumnDecoder<ColumnPlan>, row: number, status: Status): RawCellFault {
    return Object.assign(this.#scanner.locateCell(row, Math.max(field, 0), status), { plan });
  }

  /** Adds the bad cells to `rawFaults` and returns their rows. A category limit waits, as dropping these rows may lift it. */
  #refuseBadCells(rawFaults: RawFault[] | undefined): Uint32Array {
    const rows = new Set<number>();
    const isEveryCellWanted = this.#context.settings.reportsEverySkip;
    for (const decoder of this.#inFieldOrder()) {
      for (const { row, status } of decoder.faults) {
        if (status === Status.TooManyCategories || (!isEveryCellWanted && rows.has(row))) continue;
        rows.add(row);
        rawFaults?.push(this.#refuseCell(decoder, row, status));
      }
    }
    return new Uint32Array(rows).sort();
  }

  #firstBadCell(): [row: number, rawFault: RawCellFault] {
    const decoder = this.#inFieldOrder().reduce((first, other) =>
      other.faults[0].row < first.faults[0].row ? other : first,
    );
    const [{ row, status }] = decoder.faults;
    return [row, this.#refuseCell(decoder, row, status)];
  }

  /** The decoders that met a bad cell, in the order of their fields. */
  #inFieldOrder(): ColumnDecoder<ColumnPlan>[] {
    return this.#decoders.filter(({ faults }) => faults.length > 0).sort((left, right) => left.field - right.field);
  }
}
