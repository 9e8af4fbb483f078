// Reads the output of `clean` again. Leaving a row out, or respelling one, can change how the other rows are read.

import { NONE } from "../../../assembly/abi.js";
import { WHOLE_KERNEL } from "../../../build/out/whole-kernel.js";
import { CsvError, faultOf, toError } from "../../base/errors.js";
import { isFormula } from "../../base/formula-guard.js";
import type { HintList } from "../../base/notice.js";
import { A_LIST_OF_NAMES, hint, notice, set, tellWarning } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import { hasMembers } from "../../column/column-types.js";
import { isMember } from "../../column/list-items.js";
import { Engine } from "../../read/engine/engine.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { Settings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import type { TableMeta } from "../../table/batch.js";
import { checkStage } from "../check/check-stage.js";
import type { Cleaned } from "./clean-stage.js";

/** Enough to see the dialect and the header. The rest is read only where the top of the file gives cause. */
const ALWAYS_READ_BYTES = 2 ** 16;

const DETECTED = ["delimiter", "quote", "escape", "header", "skipLines", "skipInitialSpace"] as const;

/** Whether a cell could come to hold its column's name, and so a row to equal the header. */
function mayHoldName(plan: ColumnPlan, name: string): boolean {
  const { type, fallback, separator, nullValues } = plan;
  if (type === "string" || type === "category" || fallback !== undefined || separator || plan.aliases) return true;
  if (name === "" || nullValues.includes(name)) return true;
  return type === "enum" ? isMember(name, plan) : parserOfValues(plan)(name) !== undefined;
}

function mayLoseRowsAnywhere({ plans, fields, names, hasSkippedBrokenQuote }: TableMeta, settings: Settings): boolean {
  const mayRepeatHeader = names.length > 1 && plans.every((plan, at) => mayHoldName(plan, names[fields[at]] ?? ""));
  return hasSkippedBrokenQuote || (settings.skipsRepeatedHeaders === true && mayRepeatHeader);
}

/** The guard takes a field that several columns read for plain text, which to one of them it may not be. */
function findSharedColumn({ plans, fields }: TableMeta): ColumnPlan | undefined {
  const isShared = (at: number): boolean =>
    fields[at] !== NONE && fields.indexOf(fields[at]) !== fields.lastIndexOf(fields[at]);
  return plans.find((plan, at) => (hasMembers(plan) || plan.nullValues.some(isFormula)) && isShared(at));
}

export class ReadBack {
  readonly #settings: Settings;
  readonly #file: string | undefined;
  readonly #onWarning: ReadOptions["onWarning"];
  /** Undefined once there is nothing more to learn. */
  #engine: Engine | undefined;
  #original: TableMeta | undefined;
  #rows = 0;
  #isGuarded = false;

  constructor(settings: Settings, file: string | undefined, onWarning: ReadOptions["onWarning"]) {
    this.#settings = settings;
    this.#file = file;
    this.#onWarning = onWarning;
    const again = {
      encoding: "utf-8",
      skipsInvalid: false,
      keepsPreamble: false,
      limit: Infinity,
      maxRecordBytes: Infinity,
    };
    // The output stops before the footer where a limit ends the read.
    const skipFooter = settings.limit < Infinity ? 0 : settings.skipFooter;
    this.#engine = new Engine({ ...settings, ...again, skipFooter }, undefined, {
      ...checkStage,
      kernel: WHOLE_KERNEL,
    });
  }

  /** `original` is what is known of the input. */
  add({ output, guarded }: Cleaned, original: TableMeta): void {
    const shared = guarded > 0 && !this.#isGuarded ? findSharedColumn(original) : undefined;
    this.#isGuarded ||= guarded > 0;
    if (shared) {
      this.#warn(
        `The column ${show(shared.key)} shares its cells with another, so it may read otherwise in the output where the formula guard has changed them.`,
        hint`Let one column read them, or ${set("escapeFormulas", false)}.`,
      );
      this.close();
    }
    this.#original = original;
    for (let at = 0; this.#engine && at < output.length; at += ALWAYS_READ_BYTES) {
      this.#engine.sourceDecoder.pushBytes(output.subarray(at, at + ALWAYS_READ_BYTES));
      this.#readRows();
      if (!this.#engine?.meta || this.#engine.sourceDecoder.bytesReceived < ALWAYS_READ_BYTES) continue;
      if (this.#engine.meta.width === original.width && !mayLoseRowsAnywhere(original, this.#settings)) this.close();
    }
  }

  /** Throws unless the output has read as this many rows. */
  finish(rows: number): void {
    const { limit, skipFooter } = this.#settings;
    if (rows === limit && skipFooter > 0)
      this.#warn("The output ends at the limit, and so has no footer.", hint`To read it, ${set("skipFooter", 0)}.`);
    if (rows === 0 && this.#original?.names.length === 0 && this.#original.width > 0) {
      this.#warn("No row is left, and the file has no header, so the output has no columns.");
      return;
    }
    this.#engine?.sourceDecoder.end();
    this.#readRows();
    const isCountable = rows === limit || limit === Infinity || skipFooter === 0;
    if (this.#engine && isCountable && this.#rows !== rows)
      throw this.#mismatch(`It would have ${plural(this.#rows, "row")}, not ${rows}.`);
  }

  close(): void {
    this.#engine?.close();
    this.#engine = undefined;
  }

  #readRows(): void {
    const engine = this.#engine;
    let fault: string | undefined;
    try {
      for (let batch = engine?.take(); batch; batch = engine?.take()) this.#rows += batch.length;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      fault = `On its line ${error.line ?? 1}: ${error.problem}`;
    }
    const [original, again] = [this.#original as TableMeta, engine?.meta];
    // With no header, the lines above the first row are only blank ones.
    const detected = DETECTED.filter((name) => name !== "skipLines" || original.dialect.header);
    const changed = again && detected.find((name) => again.dialect[name] !== original.dialect[name]);
    if (changed) {
      this.#warn(
        "The output would be detected otherwise than the input.",
        hint`To read it, ${set(changed, original.dialect[changed])}.`,
      );
      this.close();
    } else if (fault) throw this.#mismatch(fault);
    else if (again && again.fields.join() !== original.fields.join())
      throw this.#mismatch("It would have other columns.");
  }

  #warn(text: string, ...hints: HintList): void {
    tellWarning(this.#onWarning, notice("reads_back_otherwise", text, ...hints));
  }

  #mismatch(effect: string): CsvError {
    const { hasSkippedBrokenQuote, names } = this.#original as TableMeta;
    const hints = [
      hasSkippedBrokenQuote && "A row that skipRows passes over has a broken quote. Mend that first.",
      names.length === 0 &&
        hint`With no header, the first row sets the width. Mend that row, or ${set("header", A_LIST_OF_NAMES)}.`,
      names.length > 0 &&
        this.#settings.skipsRepeatedHeaders &&
        hint`If a cleaned row equals the header, ${set("repeatedHeaders", "keep")}.`,
    ];
    return toError(
      faultOf("invalid_row", `The cleaned file would not read as this one does. ${effect}`, hints),
      this.#file,
    );
  }
}
