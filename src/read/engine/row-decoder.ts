import { Status } from "../../../assembly/abi.js";
import { type BadCell, type ColumnDecoder, type Decoded, decodeColumns } from "../../kernel/column-decoder.js";
import type { RawFault, RowPass, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { BadCounts } from "../../table/batch.js";
import type { FaultContext, RawCellFault } from "../faults/describe-fault.js";

/** The decoded good rows of a pass, and the faults of the other rows. */
export interface GoodRows {
  rowCount: number;
  decoded: Decoded[];
  readonly rawFaults: (RawFault | RawCellFault)[];
  /** The number of skipped rows that have no entry in `rawFaults`. */
  unlisted: number;
  /** The fault that ends the read after these rows, if any. */
  fatal: RawFault | RawCellFault | undefined;
}

/** Which results the caller will use. The others need not be computed. */
export interface Needs {
  readonly rawFaults: boolean;
  readonly values: boolean;
}

/** A cell over the category limit does not drop its row: once other bad rows are dropped, the column may be within the limit. */
function dropsItsRow(status: Status): boolean {
  return status > Status.Null && status !== Status.TooManyCategories;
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
    for (const decoder of decoders) decoder.talliesBadCells = context.settings.talliesBadCells === true;
    this.categories = decoders.filter(({ plan }) => plan.type === "category");
  }

  /** New categories stay provisional until the caller keeps or forgets them. */
  decodeGoodRows({ rowCount, rawFaults }: RowPass, needs: Needs): GoodRows {
    const { skipsInvalid } = this.#context.settings;
    const last = rawFaults.at(-1);
    const endsRead = last !== undefined && (!skipsInvalid || last.status >= Status.RecordTooLong);
    const fatal = endsRead ? rawFaults.pop() : undefined;
    const good: GoodRows = { rowCount, decoded: this.decode(rowCount), rawFaults, unlisted: 0, fatal };
    while (this.#decoders.some(({ states }) => states)) {
      const hasDropped = skipsInvalid && this.#dropBadRows(good, needs);
      if (!hasDropped) this.#stopAtFirstBadCell(good);
    }
    return good;
  }

  decode(rowCount: number): Decoded[] {
    this.#context.input.kernel.wasm.clearBadRows(rowCount);
    return decodeColumns(this.#context.input.kernel, this.#decoders, rowCount);
  }

  /** Returns and clears the counts of the bad cells that the last pass counted but did not list. */
  takeBadCounts(): BadCounts[] {
    return this.#decoders.flatMap((decoder) => {
      const counts = decoder.badCounts;
      decoder.badCounts = undefined;
      return counts?.length ? { column: decoder.plan.key, counts } : [];
    });
  }

  forgetNewCategories(): void {
    for (const decoder of this.categories) decoder.forgetCategories(false);
  }

  #dropBadRows(good: GoodRows, needs: Needs): boolean {
    // Bad rows can be counted without their faults, unless a fatal fault or a category limit ends the read part-way.
    const isCountEnough = !needs.rawFaults && !good.fatal && this.categories.length === 0;
    const dropped = this.#scanner.findBadRows(good.rowCount);
    if (dropped.length === 0) return false;
    good.unlisted += dropped.length - (isCountEnough ? 0 : this.#refuseBadCells(good.rawFaults));
    good.rowCount = this.#scanner.dropBadRows(good.rowCount);
    good.decoded = good.decoded.map((column, at) =>
      this.#decoders[at].without(column, dropped, good.rowCount, needs.values),
    );
    return true;
  }

  #stopAtFirstBadCell(good: GoodRows): void {
    [good.rowCount, good.fatal] = this.#firstBadCell();
    this.forgetNewCategories();
    good.decoded = this.decode(good.rowCount);
  }

  #refuseCell({ plan, field }: ColumnDecoder<ColumnPlan>, { row, status, textId, isRepeat }: BadCell): RawCellFault {
    const { rowStart, rowEnd, at, text } = this.#scanner.locateCell(row, Math.max(field, 0), status);
    return { status, rowStart, rowEnd, at, field: Math.max(field, 0), text, plan, textId, isRepeat };
  }

  /** Adds the bad cells to `rawFaults`, and returns how many rows they are in. */
  #refuseBadCells(rawFaults: RawFault[]): number {
    const rows = new Set<number>();
    const isEveryCellWanted = this.#context.settings.reportsEverySkip;
    for (const decoder of this.#inFieldOrder()) {
      for (const cell of decoder.badCells()) {
        if (!dropsItsRow(cell.status) || (!isEveryCellWanted && rows.has(cell.row))) continue;
        rows.add(cell.row);
        rawFaults.push(this.#refuseCell(decoder, cell));
      }
    }
    return rows.size;
  }

  #firstBadCell(): [row: number, rawFault: RawCellFault] {
    const firsts = this.#inFieldOrder().map((decoder) => ({
      decoder,
      cell: decoder.badCells().next().value as BadCell,
    }));
    const { decoder, cell } = firsts.reduce((first, other) => (other.cell.row < first.cell.row ? other : first));
    return [cell.row, this.#refuseCell(decoder, cell)];
  }

  /** The decoders that met a bad cell, in the order of their fields. */
  #inFieldOrder(): ColumnDecoder<ColumnPlan>[] {
    return this.#decoders.filter(({ states }) => states).sort((left, right) => left.field - right.field);
  }
}
