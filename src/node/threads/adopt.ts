import { located } from "../../base/errors.js";
import type { ColumnData } from "../../column/column-data.js";
import { OrdinalMaps } from "../../kernel/ordinal-maps.js";
import type { Engine } from "../../read/engine/engine.js";
import type { RowReader } from "../../read/engine/row-reader.js";
import { renumber } from "../../table/renumber.js";
import type { RangeReply } from "./protocol.js";

/** Passes the steps of one range to the engine, as if it had read them itself. */
export class Adoption {
  readonly #engine: Engine;
  readonly #rows: RowReader;
  readonly #steps: RangeReply;
  readonly #firstLine: number;
  readonly #ordinals: OrdinalMaps;

  /** The engine must be at the start of the range, with no unread input. Each step is removed from `steps` as it is passed on. */
  constructor(engine: Engine, steps: RangeReply) {
    this.#engine = engine;
    this.#rows = engine.rows as RowReader;
    this.#steps = steps;
    this.#firstLine = engine.input.line;
    this.#ordinals = new OrdinalMaps(this.#rows.decoders);
  }

  /** Passes on the next step. Returns false if none is left, or if the engine must read it itself, as for an error or a limit. */
  advance(): boolean {
    const { input, sourceDecoder } = this.#engine;
    const rows = this.#rows;
    const [step] = this.#steps;
    if (
      !step ||
      step.hasFailed ||
      step.length >= rows.rowsLeft ||
      (step.mayHoldNonAscii && sourceDecoder.encoding === undefined)
    )
      return false;
    const stageResult = rows.stage?.adopt?.(step.stageResult, this.#ordinals);
    if (rows.stage ? stageResult === undefined : !this.#ordinals.intern(step.columns)) return false;

    this.#steps.shift();
    const skipped = step.skipped.slice(0, Math.max(0, rows.descriptionsLeft)).map(({ faults, cells, bytes }) => ({
      faults: faults.map((fault) => located(fault, { ...fault, line: this.#firstLine + (fault.line ?? 0) })),
      cells: cells?.map((cell) => ({ ...cell, line: this.#firstLine + cell.line })),
      bytes,
    }));
    const columns = step.columns.map((data, column) => (data.newLabels ? this.#renumber(data, column) : data));
    rows.descriptionsLeft -= step.skippedCount;
    rows.rowsLeft -= step.length;
    rows.rowsRead += step.length;
    rows.anomalies.add(step.anomalyCounts, this.#firstLine);
    const lineNumbers = step.lineNumbers?.map((line) => this.#firstLine + line);
    const checkpoint = step.checkpoint && rows.checkpoints?.noteRead(step.checkpoint.tailBytes, step.bytes, step.lines);
    input.jumpTo(input.offset + step.bytes, input.line + step.lines);
    if (step.length > 0 || step.skippedCount > 0 || stageResult)
      this.#engine.adopted = { ...step, stageResult, columns, lineNumbers, skipped, checkpoint };
    return true;
  }

  #renumber(data: ColumnData, column: number): ColumnData {
    const decoder = this.#rows.decoders[column];
    return renumber(data, decoder.plan, this.#ordinals.maps[column], decoder.labelCount, decoder.keepCategories());
  }
}
