// Writes CSV in a target's own form, and reads it back with the target before any of it is given out.

import { NONE } from "../../assembly/abi.js";
import { WHOLE_KERNEL } from "../../build/out/whole-kernel.js";
import { CsvError } from "../base/errors.js";
import { plural } from "../base/text.js";
import { mayBeNull } from "../column/cell-format.js";
import { Engine } from "../read/engine/engine.js";
import { planColumns } from "../schema/column-plan.js";
import { toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import type { TableMeta } from "../table/batch.js";
import type { TableContent } from "../table/table.js";
import { CsvWriter } from "../write/csv-writer.js";
import type { WriteOptions } from "../write/options.js";
import { toWriteSettings } from "../write/options.js";
import { checkStage } from "./check/check-stage.js";
import type { Encoder } from "./convert.js";

const READ_BYTES = 2 ** 19;

/** The options that skip lines or rows. Reading the output with them would lose data. */
export const PASSING_OVER = ["skipLines", "skipRows", "skipFooter"] as const;

export class TargetCsvEncoder implements Encoder {
  writer: CsvWriter | undefined;
  readonly #target: ReadOptions;
  readonly #options: WriteOptions;
  readonly #engine: Engine;
  #rows = 0;
  #rowsReadBack = 0;

  /** `options` override the target's own dialect. */
  constructor(target: ReadOptions, options: WriteOptions) {
    const examples = { skipLines: undefined, skipRows: target.skipRowsLike, skipFooter: target.skipFooterLike };
    const passing = PASSING_OVER.filter((name) => target[name] && !examples[name]);
    if (passing.length > 0)
      options.onWarning?.(
        `The target has ${passing.join(" and ")}, but the output holds only data. Read it without that, or rows are lost.`,
      );
    const settings = toSettings({
      header: "auto",
      ...target,
      ...Object.fromEntries(passing.map((name) => [name, undefined])),
      onInvalid: "throw",
      limit: undefined,
      keepOtherColumns: false,
    });
    const { delimiter, quote, escape: escapeMark, header } = target;
    this.#target = target;
    this.#options = {
      ...options,
      delimiter: options.delimiter ?? delimiter,
      quote,
      escape: escapeMark,
      header: header !== false && typeof header !== "object",
      // A byte-order mark overrules the target's encoding.
      bom: options.bom || (settings.encoding ?? "utf-8") !== "utf-8",
    };
    const plans = settings.plans?.map((plan) => ({ ...plan, checksOnly: true }));
    this.#engine = new Engine({ ...settings, plans }, undefined, { ...checkStage, kernel: WHOLE_KERNEL });
  }

  *encode(content: TableContent): Generator<Uint8Array> {
    this.writer ??= this.#createWriter(content.batch.meta);
    this.#rows += content.batch.length;
    for (const piece of this.writer.writeTable(content)) {
      for (let at = 0; at < piece.length; at += READ_BYTES) {
        this.#engine.sourceDecoder.pushBytes(piece.subarray(at, at + READ_BYTES));
        this.#readBack();
      }
      yield piece;
    }
  }

  finish(): Uint8Array[] {
    this.#engine.sourceDecoder.end();
    this.#readBack();
    const [warning] = this.#engine.meta?.warnings ?? [];
    this.#engine.close();
    if (warning) this.#refuse(warning.text);
    if (this.#rowsReadBack !== this.#rows)
      this.#refuse(`It would have ${plural(this.#rowsReadBack, "row")}, not ${this.#rows}.`);
    return [];
  }

  /** An optional column that the file lacks is left out, where the target would refuse its empty cells. */
  #createWriter({ plans, fields }: TableMeta): CsvWriter {
    const absent = new Set(
      plans.flatMap((plan, at) => (fields[at] === NONE && !plan.origin && mayBeNull(plan) ? [plan.key] : [])),
    );
    const wanted = planColumns(this.#target.columns ?? {}, this.#target).filter(
      ({ key, nullable, fallback, origin }) => !origin && (!absent.has(key) || nullable || fallback === null),
    );
    return new CsvWriter({ ...toWriteSettings(this.#options), plans: wanted, leavesEmptyBare: true });
  }

  #readBack(): void {
    try {
      for (let batch = this.#engine.take(); batch; batch = this.#engine.take()) this.#rowsReadBack += batch.length;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      this.#refuse(`On its line ${error.line ?? 1}: ${error.problem}`);
    }
  }

  #refuse(reason: string): never {
    throw new CsvError("invalid_row", `The output would not pass the target. ${reason}`);
  }
}
