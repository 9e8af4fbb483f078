import { WHOLE_KERNEL } from "../../../build/out/whole-kernel.js";
import { CALLBACK, FLAG } from "../../base/rules.js";
import { jobSettings } from "../../read/job-settings.js";
import { pump } from "../../read/stream/pump.js";
import type { Settings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { nameOf, type Source } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { Reporter } from "../../table/reporter.js";
import { BYTE_ORDER_MARK, KEEPS_REJECTS, Rejects } from "../rejects.js";
import { type Cleaned, cleanStage } from "./clean-stage.js";
import { ReadBack } from "./read-back.js";
import { type CleanReport, emptyReport } from "./report.js";

/** The options of `clean`: those of a read, and its own. */
export interface CleanOptions extends ReadOptions {
  /** Puts `'` before text that a spreadsheet would run. Default `true`. */
  readonly escapeFormulas?: boolean | undefined;
  /** Empties the cells that are among the `nullValues` of a nullable column that is no string. */
  readonly emptyNulls?: boolean | undefined;
  /** Skips bad rows, and gets a file of them in parts: first all that stood above the first row. */
  readonly onRejects?: ((part: Uint8Array<ArrayBuffer>) => unknown) | undefined;
}

/** The chunks of the cleaned file. `report` grows as they are taken, and is also what the generator returns. */
export interface Cleaning extends AsyncGenerator<Uint8Array<ArrayBuffer>, CleanReport> {
  /** What has been changed so far. It is complete when the bytes have ended. */
  readonly report: CleanReport;
}

type Growing = { -readonly [Key in keyof CleanReport]: CleanReport[Key] };

/** Output waits this long for the input to show whether it needs a byte-order mark. */
const HELD_BYTES = 2 ** 23;
/** It waits less long where it is many times the size of its input. */
const MAX_HELD_OUTPUT = 2 ** 25;

function settingsOf(source: Source, options: CleanOptions): Settings {
  const settings = jobSettings(
    source,
    options,
    { escapeFormulas: FLAG, emptyNulls: FLAG, onRejects: CALLBACK },
    "clean",
  );
  const { onRejects } = options;
  const plans = settings.plans?.map((plan) => ({ ...plan, checksOnly: true }));
  return {
    ...settings,
    ...(onRejects && KEEPS_REJECTS),
    plans,
    keepsPreamble: true,
    emptiesNulls: options.emptyNulls,
    // A category's label is its first spelling in the whole file, which a worker cannot know.
    threads: plans?.some(({ type }) => type === "category") ? 1 : settings.threads,
  };
}

function addChanges(report: Growing, { changes, guarded, quoted }: Cleaned): void {
  const earlier = new Map(Object.entries(report.columns));
  report.columns = Object.fromEntries(
    changes.map(({ key, respelled, fallbacks }) => [
      key,
      {
        respelled: respelled + (earlier.get(key)?.respelled ?? 0),
        fallbacks: fallbacks + (earlier.get(key)?.fallbacks ?? 0),
      },
    ]),
  );
  report.guarded += guarded;
  report.quoted += quoted;
}

/** Cleans each window, and checks that the output reads as the rows of the input. */
async function* cleanWindows(source: Source, options: CleanOptions): AsyncGenerator<Batch, void> {
  const settings = settingsOf(source, options);
  const stage = { ...cleanStage(options.escapeFormulas ?? true), kernel: WHOLE_KERNEL };
  let readBack: ReadBack | undefined;
  let rows = 0;
  try {
    for await (const batch of pump(source, settings, options, stage)) {
      readBack ??= new ReadBack(settings, nameOf(source), options.onWarning);
      readBack.add(batch.stageResult as Cleaned, batch.meta);
      rows += batch.length;
      yield batch;
    }
    readBack?.finish(rows);
  } finally {
    readBack?.close();
  }
}

async function* cleanInto(
  report: Growing,
  source: Source,
  options: CleanOptions,
  copies: boolean,
): AsyncGenerator<Uint8Array<ArrayBuffer>, CleanReport> {
  const reporter = new Reporter(options, nameOf(source));
  const rejects = new Rejects();
  let held: Uint8Array<ArrayBuffer>[] | undefined = [];
  let heldBytes = 0;
  let isMarked = false;
  for await (const batch of cleanWindows(source, options)) {
    const cleaned = batch.stageResult as Cleaned;
    const { output, asciiBytes, transcodedFrom = Infinity } = cleaned;
    reporter.report(batch);
    const rejected = options.onRejects && rejects.partFor(batch);
    if (rejected?.length) await options.onRejects?.(rejected);
    addChanges(report, cleaned);
    report.rows += batch.length;
    report.skipped += batch.skippedCount;
    report.encoding = batch.meta.dialect.encoding;

    if (held && (asciiBytes >= HELD_BYTES || heldBytes >= MAX_HELD_OUTPUT)) {
      isMarked = batch.meta.hasMark || (transcodedFrom < HELD_BYTES && heldBytes < MAX_HELD_OUTPUT);
      if (isMarked) yield Uint8Array.from(BYTE_ORDER_MARK);
      yield* held;
      held = undefined;
    }
    report.lacksByteOrderMark = transcodedFrom < Infinity && !isMarked;
    heldBytes += output.length;
    if (output.length === 0) continue;
    if (held) held.push(new Uint8Array(output));
    else yield copies ? new Uint8Array(output) : output;
  }
  yield* held ?? [];
  return report;
}

/** As `clean`. Without `copies`, a chunk is valid only until the next is asked for. */
export function startCleaning(source: Source, options: CleanOptions, copies: boolean): Cleaning {
  const report = emptyReport();
  return Object.assign(cleanInto(report, source, options, copies), { report });
}

/** Checks every declared column, and copies the source with its enum and category cells spelled as their labels. */
export function clean(source: Source, options: CleanOptions = {}): Cleaning {
  return startCleaning(source, options, true);
}
