import { Status } from "../../../assembly/abi.js";
import { type ColumnDecoder, type Decoded, decodeColumns } from "../../kernel/column-decoder.js";
import type { Refusal, RowPass, Scanner } from "../../kernel/scanner.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { CellRefusal, FaultContext } from "../faults/describe-fault.js";

/** The good rows of a pass, decoded, and what kept the others out. */
export interface Sifted {
  rowCount: number;
  decoded: Decoded[];
  readonly refusals: (Refusal | CellRefusal)[];
  /** The skipped rows that are not among the refusals. */
  unlisted: number;
  /** What ends the read after these rows. */
  fatal: Refusal | CellRefusal | undefined;
}

/** Decodes the rows that the scanner has listed, and takes those with a bad cell out of the list. */
export class Sifter {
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

  /** `needsRefusals` is false where nothing looks at the bad cells. New categories are not final yet. */
  sift({ rowCount, refusals }: RowPass, needsRefusals: boolean): Sifted {
    const { skipsInvalid } = this.#context.settings;
    const last = refusals.at(-1);
    const endsRead = last !== undefined && (!skipsInvalid || last.status >= Status.RecordTooLong);
    const fatal = endsRead ? refusals.pop() : undefined;
    const sifted: Sifted = { rowCount, decoded: this.decode(rowCount), refusals, unlisted: 0, fatal };
    while (this.#decoders.some(({ faults }) => faults.length > 0)) {
      const hasDropped = skipsInvalid && this.#dropBadRows(sifted, needsRefusals);
      if (!hasDropped) this.#stopAtFirstBadCell(sifted);
    }
    return sifted;
  }

  decode(rowCount: number): Decoded[] {
    return decodeColumns(this.#context.input.kernel, this.#decoders, rowCount);
  }

  forgetNewCategories(): void {
    for (const decoder of this.categories) decoder.forgetCategories(false);
  }

  #dropBadRows(sifted: Sifted, needsRefusals: boolean): boolean {
    // Rows after a fatal fault or a category limit are not to be counted, and only a refusal tells where its row is.
    const isCountEnough = !needsRefusals && !sifted.fatal && this.categories.length === 0;
    const dropped = this.#refuseBadCells(isCountEnough ? undefined : sifted.refusals);
    if (dropped.length === 0) return false;
    if (isCountEnough) sifted.unlisted += dropped.length;
    sifted.rowCount = this.#scanner.dropRows(sifted.rowCount, dropped);
    sifted.decoded = sifted.decoded.map((column, at) => this.#decoders[at].without(column, dropped, sifted.rowCount));
    return true;
  }

  #stopAtFirstBadCell(sifted: Sifted): void {
    [sifted.rowCount, sifted.fatal] = this.#firstBadCell();
    this.forgetNewCategories();
    sifted.decoded = this.decode(sifted.rowCount);
  }

  #refuseCell({ plan, field }: ColumnDecoder<ColumnPlan>, row: number, status: Status): CellRefusal {
    return Object.assign(this.#scanner.locateCell(row, Math.max(field, 0), status), { plan });
  }

  /** Adds the bad cells to `refusals` and returns their rows. A category limit waits, as dropping these rows may lift it. */
  #refuseBadCells(refusals: Refusal[] | undefined): Uint32Array {
    const rows = new Set<number>();
    const isEveryCellWanted = this.#context.settings.reportsEverySkip;
    for (const decoder of this.#inFieldOrder()) {
      for (const { row, status } of decoder.faults) {
        if (status === Status.TooManyCategories || (!isEveryCellWanted && rows.has(row))) continue;
        rows.add(row);
        refusals?.push(this.#refuseCell(decoder, row, status));
      }
    }
    return new Uint32Array(rows).sort();
  }

  #firstBadCell(): [row: number, refusal: CellRefusal] {
    const decoder = this.#inFieldOrder().reduce((first, other) =>
      other.faults[0].row < first.faults[0].row ? other : first,
    );
    const [{ row, status }] = decoder.faults;
    return [row, this.#refuseCell(decoder, row, status)];
  }

  /** The decoders that met a bad cell. */
  #inFieldOrder(): ColumnDecoder<ColumnPlan>[] {
    return this.#decoders.filter(({ faults }) => faults.length > 0).sort((left, right) => left.field - right.field);
  }
}
