// Reads files one after another, and makes their batches those of one table.

import { statSync } from "node:fs";
import { NONE } from "../../../assembly/abi.js";
import { CsvError } from "../../base/errors.js";
import type { Notice } from "../../base/notice.js";
import { notice } from "../../base/notice.js";
import { printable } from "../../base/text.js";
import type { ColumnData } from "../../column/column-data.js";
import { misfit } from "../../read/engine/checkpoints.js";
import type { Stage } from "../../read/engine/stage.js";
import { JointCategories } from "../../read/joint-categories.js";
import { EMPTY_FILE, JointColumns } from "../../read/joint-columns.js";
import { pump } from "../../read/stream/pump.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Hooks, Settings } from "../../schema/settings.js";
import type { Progress } from "../../schema/types.js";
import type { Batch, TableMeta } from "../../table/batch.js";
import { renumber } from "../../table/renumber.js";
import type { FileSource } from "../types.js";
import { hashesOfEarlierFiles } from "./earlier-files.js";

const MAX_WARNINGS = 1000;
/** The largest size of a file that may count as empty: a byte-order mark, a few blank lines, and gzip around them. */
const MAX_EMPTY_BYTES = 512;

function withJointOrdinals(data: ColumnData, plan: ColumnPlan, categories: JointCategories, file: string): ColumnData {
  const added = categories.add(data.newLabels, file);
  return renumber(data, plan, categories.map, categories.labels.length, added);
}

function nullTexts(length: number): ColumnData {
  return {
    values: new Uint32Array(length + 1),
    text: new Uint8Array(0),
    nulls: new Uint8Array(length).fill(1),
    fallbackCount: 0,
  };
}

export function sizeOf(path: string | URL): number {
  const stats = statSync(path);
  if (stats.isFile()) return stats.size;
  throw new CsvError(
    "bad_option",
    `${printable(String(path))} is not a regular file, which each of several files must be.`,
  );
}

/** Reads only the header of a file, to get its `TableMeta`. */
async function metaOf(file: FileSource, settings: Settings, { signal }: Hooks): Promise<TableMeta> {
  let meta!: TableMeta;
  for await ({ meta } of pump(file, { ...settings, limit: 0, threads: 1, resume: undefined }, { signal }));
  return meta;
}

/** Whether a file lacks even a header, as an export of no rows may. Only small files are opened to check. */
async function isEmpty(file: FileSource, size: number, settings: Settings, hooks: Hooks): Promise<boolean> {
  if (size > MAX_EMPTY_BYTES) return false;
  const { header } = settings;
  const asText = { ...settings, plans: undefined, header: typeof header === "object" ? false : header };
  return (await metaOf(file, asText, hooks)).width === 0;
}

/** With a `stage` the batches have its results in place of columns, and each file numbers its own categories. */
export async function* readFiles(
  paths: readonly (string | URL)[],
  files: readonly FileSource[],
  settings: Settings,
  hooks: Hooks,
  stage?: Stage,
  byFile: readonly Partial<Settings>[] = [],
): AsyncGenerator<Batch, void> {
  const sizes = paths.map(sizeOf);
  const totalBytes = sizes.reduce((total, size) => total + size, 0);
  const { resume } = settings;
  const firstFile = resume ? resume.file : 0;
  const settingsAt = (at: number): Settings =>
    resume && at === firstFile
      ? { ...settings, ...byFile[at], resume: { ...resume, file: undefined } }
      : { ...settings, ...byFile[at], resume: undefined };
  const empty = new Set<FileSource>();
  for (const [at, file] of files.entries()) if (await isEmpty(file, sizes[at], settingsAt(at), hooks)) empty.add(file);
  // If all the files are empty, none is skipped, so that the read behaves as for a single empty file.
  if (empty.size === files.length) empty.clear();
  if (firstFile === undefined) throw misfit("it is of a read of one file");
  if (resume && (firstFile >= files.length || empty.has(files[firstFile])))
    throw misfit("its file is no longer among these");
  const hashes = stage ? [] : hashesOfEarlierFiles(paths, sizes);
  if (resume?.earlierFiles !== undefined && resume.earlierFiles !== hashes[firstFile])
    throw misfit(`a file before ${printable(files[firstFile].name)} has been changed, added or removed`);
  const joint = settings.plans && !settings.keepOtherColumns ? undefined : new JointColumns(settings.plans);
  for (const [at, file] of files.entries())
    if (!empty.has(file)) joint?.add((await metaOf(file, settingsAt(at), hooks)).plans, file.name);
  const passed = Array.from(empty, ({ name }): Notice => ({ ...EMPTY_FILE, file: name }));
  let warnings = [...passed.slice(0, MAX_WARNINGS), ...(joint?.settle() ?? [])];
  const plans = joint?.plans ?? [...(settings.plans ?? []), ...settings.origins];
  const categories = plans.map((plan) =>
    plan.type === "category" ? new JointCategories(plan, settings.maxCategories) : undefined,
  );
  const common: Partial<TableMeta> =
    joint && !settings.plans
      ? { plans, headers: plans.flatMap(({ key, origin }) => (origin ? [] : [key])) }
      : { plans };
  let rowsAreArrays: boolean | undefined;
  let notes: readonly Notice[] = [];
  let [rows, bytes] = [0, 0];
  for (const [at, file] of files.entries()) {
    const [rowsBefore, bytesBefore] = [rows, bytes];
    bytes += sizes[at];
    if (empty.has(file) || at < firstFile) continue;
    const onProgress = (own: Progress): void =>
      hooks.onProgress?.({ bytesRead: bytesBefore + own.bytesRead, totalBytes, rows: rowsBefore + own.rows });
    for (const column of categories) column?.startFile();
    let indexes: number[] | undefined;
    let fields: number[] | undefined;
    let heard = 0;
    const notesBefore = notes;
    for await (const batch of pump(
      file,
      {
        ...settingsAt(at),
        limit: settings.limit - rows,
        cutting: settings.cutting && { ...settings.cutting, rowsBefore },
      },
      { ...hooks, onProgress },
      stage,
    )) {
      const { meta, length } = batch;
      indexes ??= joint?.indexesIn(meta.plans, file.name) ?? [...plans.keys()];
      fields ??= indexes.map((index) => meta.fields[index] ?? NONE);
      rowsAreArrays ??= meta.width > 0 ? meta.rowsAreArrays : undefined;
      for (; heard < meta.warnings.length && warnings.length <= MAX_WARNINGS; heard++)
        warnings = [
          ...warnings,
          warnings.length < MAX_WARNINGS
            ? { ...meta.warnings[heard], file: file.name }
            : notice("warnings_left_out", "Further warnings are left out."),
        ];
      if (notesBefore.length < MAX_WARNINGS && notes.length < notesBefore.length + meta.notes.length)
        notes = [...notesBefore, ...meta.notes.map((note) => ({ ...note, file: file.name }))];
      const columns = (stage ? [] : indexes).map((index, column) => {
        const data = batch.columns[index] ?? nullTexts(length);
        const joined = categories[column];
        return joined ? withJointOrdinals(data, plans[column], joined, file.name) : data;
      });
      const skipped = batch.skipped.map((row) => ({
        ...row,
        faults: row.faults.map((fault) => ({ ...fault, file: file.name })),
      }));
      rows += length;
      yield {
        ...batch,
        columns,
        skipped,
        file: file.name,
        checkpoint: batch.checkpoint && { ...batch.checkpoint, file: at, earlierFiles: hashes[at] },
        meta: { ...meta, ...common, fields, warnings, notes, rowsAreArrays: rowsAreArrays ?? false },
      };
    }
    if (rows >= settings.limit) return;
  }
}
