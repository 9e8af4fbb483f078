import { Anomaly } from "../../../assembly/abi.js";
import { settingsFor } from "../../read/readers.js";
import { pump } from "../../read/stream/pump.js";
import type { ReadOptions } from "../../schema/types.js";
import { nameOf, type Source } from "../../source/source.js";
import type { Batch, TableMeta } from "../../table/batch.js";
import { Reporter } from "../../table/reporter.js";
import type { RunningProfile } from "./profile-stage.js";
import { type EnumFinder, type FooterCounter, profileStage } from "./profile-stage.js";
import type { ColumnProfile } from "./samples.js";

export interface Pass {
  readonly meta: TableMeta;
  readonly rows: number;
  /** The bad rows that were left out. */
  readonly skipped: number;
  readonly profiles: readonly ColumnProfile[];
  readonly repeatedHeaders: { readonly count: number; readonly line: number } | undefined;
}

/** Reads a source just as the options say, and counts the texts of each column. */
export async function countTexts(
  source: Source,
  options: ReadOptions,
  countFooter?: FooterCounter,
  findEnums?: EnumFinder,
): Promise<Pass> {
  const reporter = new Reporter(options, nameOf(source));
  let last!: Batch;
  let [rows, skipped] = [0, 0];
  const settings = { ...settingsFor(source, options), seeksFooter: countFooter !== undefined };
  for await (last of pump(source, settings, options, profileStage(countFooter, findEnums))) {
    reporter.report(last);
    rows += last.length;
    skipped += last.skippedCount;
  }
  const { profiles, anomalies } = last.stageResult as RunningProfile;
  return {
    meta: last.meta,
    rows,
    skipped,
    profiles: profiles(),
    repeatedHeaders: anomalies.of(Anomaly.RepeatedHeader),
  };
}
