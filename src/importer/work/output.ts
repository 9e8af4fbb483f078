// What comes out of a file once its questions are answered: its rows, a CSV file, and the rows that are left out.
import { type CleanReport, clean, loadSchema, type ReadOptions, readRows, type StandardSchema } from "../../index.js";
import {
  type Batch,
  convert,
  fitToTarget,
  KEEPS_REJECTS,
  pump,
  Rejects,
  streamRows,
  TargetCsvEncoder,
} from "../../jobs/for-page.js";
import type { Findings, Form, Hooks, Leniency, Outlet, Recipe, Written } from "../protocol.js";
import { BlobBuilder } from "./blob-builder.js";
import { withLeniency } from "./leniency.js";
import { optionsOf } from "./preview.js";

const BYTE_ORDER_MARK = "\ufeff";

type Sink = (part: Uint8Array<ArrayBuffer>) => unknown;

/** The read options for a recipe. They skip bad rows. */
export function optionsFor({ schema, target }: Recipe, hooks: Hooks, leniency?: Leniency): ReadOptions {
  const options = optionsOf({ ...(leniency ? withLeniency(schema, leniency) : schema), onInvalid: "skip" }, hooks);
  return target ? fitToTarget(options, loadSchema(target)) : options;
}

export async function* goodRows(
  hooks: Hooks,
  recipe: Recipe,
  { rowsLeftOut }: Findings,
  validate: StandardSchema | undefined,
): AsyncGenerator<unknown, void> {
  let skipped = 0;
  // A validator that asks a server may refuse more rows now than in the check. The user has not agreed to lose those, so this
  // throws.
  const onSkip: ReadOptions["onSkip"] = ([error]) => {
    if (++skipped > rowsLeftOut) throw error;
  };
  yield* readRows(recipe.file, { ...optionsFor(recipe, hooks), onSkip, validate });
}

export const NO_OUTPUT = { encode: () => [] };

export async function rejectedRows(
  hooks: Hooks,
  recipe: Recipe,
  leniency: Leniency,
  { validator }: Outlet,
): Promise<Blob> {
  const [blob, options] = [new BlobBuilder(), optionsFor(recipe, hooks, leniency)];
  if (!validator) {
    await convert(recipe.file, options, NO_OUTPUT, Boolean, (part) => blob.add(new Uint8Array(part)));
    return blob.finish();
  }
  // The reader does not know which rows the validator refuses, so they are collected from `onSkip`, batch by batch.
  const rejects = new Rejects();
  const skipped: Batch["skipped"][number][] = [];
  const produce: Parameters<typeof streamRows>[0] = async function* (source, settings, own) {
    for await (const batch of pump(source, { ...settings, ...KEEPS_REJECTS }, own)) {
      yield batch;
      blob.add(rejects.partFor({ ...batch, skipped: skipped.splice(0) }));
    }
  };
  const onSkip = (_: unknown, bytes: Uint8Array): unknown => skipped.push({ faults: [], bytes });
  for await (const _ of streamRows(produce, recipe.file, { ...options, validate: validator, onSkip }));
  return blob.finish();
}

/** As `enumcsv clean`, or for a target as `enumcsv convert --target`. */
export async function writeTo(
  write: Sink,
  { file, target }: Recipe,
  options: ReadOptions,
  form: Form,
): Promise<CleanReport> {
  if (!target) {
    const cleaning = clean(file, { ...options, escapeFormulas: form.guards, emptyNulls: form.emptiesNulls });
    for await (const chunk of cleaning) await write(chunk);
    return cleaning.report;
  }
  const encoder = new TargetCsvEncoder(loadSchema(target), { escapeFormulas: form.guards });
  const { rows, skipped, fallbacks } = await convert(file, options, encoder, (part) => write(new Uint8Array(part)));
  const columns = Object.fromEntries(
    Array.from(fallbacks, ([key, count]) => [key, { respelled: 0, fallbacks: count }]),
  );
  const { guarded = 0, quoted = 0 } = encoder.writer?.guardCounts ?? {};
  return { rows, skipped, columns, guarded, quoted, encoding: "utf-8", lacksByteOrderMark: false };
}

/** With `to`, the output goes to disk as it is made, and appears there whole or not at all. */
export async function writeCsv(
  hooks: Hooks,
  recipe: Recipe,
  leniency: Leniency,
  form: Form,
  to?: FileSystemFileHandle,
): Promise<Written> {
  const [csv, stream] = [new BlobBuilder(), await to?.createWritable()];
  const write: Sink = (part) => (stream ? stream.write(part) : csv.add(part));
  try {
    const report = await writeTo(write, recipe, optionsFor(recipe, hooks, leniency), form);
    if (stream && report.lacksByteOrderMark) {
      await stream.abort();
      const schema = { ...recipe.schema, encoding: report.encoding };
      return await writeCsv(hooks, { ...recipe, schema }, leniency, form, to);
    }
    await stream?.close();
    return { csv: stream ? undefined : csv.finish(report.lacksByteOrderMark ? BYTE_ORDER_MARK : ""), report };
  } catch (error) {
    await stream?.abort().catch(() => {});
    throw error;
  }
}
