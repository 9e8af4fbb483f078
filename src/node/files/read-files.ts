// Reads files one after another, and makes their batches those of one table.
import { statSync } from "node:fs";
import { CsvError } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import { printable } from "../../base/text.js";
import type { ColumnData } from "../../kernel/column-data.js";
import { pump } from "../../read/pump.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Hooks, Settings } from "../../schema/settings.js";
import type { Progress } from "../../schema/types.js";
import type { Batch, Shape } from "../../table/batch.js";
import { renumber } from "../../table/renumber.js";
import type { FileSource } from "../index.js";
import { JointColumns } from "./joint-columns.js";

const MOST_WARNINGS = 1000;

/** The categories of one column, over all the files. */
class Categories {
  readonly #ordinals = new Map<string, number>();
  /** From the ordinals of the file in hand. */
  map: number[] = [];

  adopt(data: ColumnData, plan: ColumnPlan, { maxCategories }: Settings, file: string): ColumnData {
    const added: string[] = [];
    for (const label of data.newLabels ?? []) {
      const key = foldText(label, plan.match ?? "style");
      if (!this.#ordinals.has(key) && added.push(label)) this.#ordinals.set(key, this.#ordinals.size);
      this.map.push(this.#ordinals.get(key) as number);
    }
    if (this.#ordinals.size <= maxCategories) return renumber(data, plan, this.map, this.#ordinals.size, added);
    const reason = `${printable(plan.key)} has more than ${maxCategories} categories. If that is right, raise maxCategories.`;
    throw new CsvError("limit_exceeded", reason, { file, column: plan.key });
  }
}

function nullTexts(length: number): ColumnData {
  return {
    values: new Uint32Array(length + 1),
    text: new Uint8Array(0),
    nulls: new Uint8Array(length).fill(1),
    fallbackCount: 0,
  };
}

function sizeOf(path: string | URL): number {
  const stats = statSync(path);
  if (stats.isFile()) return stats.size;
  throw new CsvError(
    "bad_option",
    `${printable(String(path))} is not a regular file, which each of several files must be.`,
  );
}

async function readHeaders(files: readonly FileSource[], settings: Settings, { signal }: Hooks): Promise<JointColumns> {
  const joint = new JointColumns(settings.plans);
  for (const file of files)
    for await (const { shape } of pump(file, { ...settings, limit: 0, threads: 1 }, { signal }))
      joint.add(shape.plans, file.name);
  return joint;
}

export async function* readFiles(
  paths: readonly (string | URL)[],
  files: readonly FileSource[],
  settings: Settings,
  hooks: Hooks,
): AsyncGenerator<Batch, void> {
  const sizes = paths.map(sizeOf);
  const totalBytes = sizes.reduce((total, size) => total + size, 0);
  const joint = settings.plans && !settings.keepOtherColumns ? undefined : await readHeaders(files, settings, hooks);
  let warnings = joint?.settle() ?? [];
  const plans = joint?.plans ?? (settings.plans as readonly ColumnPlan[]);
  const categories = plans.map(({ type }) => (type === "category" ? new Categories() : undefined));
  const common: Partial<Shape> = joint && !settings.plans ? { plans, headers: plans.map(({ key }) => key) } : { plans };
  let rowsAreArrays: boolean | undefined;
  let [rows, bytes] = [0, 0];
  for (const [at, file] of files.entries()) {
    const [rowsBefore, bytesBefore] = [rows, bytes];
    const onProgress = (own: Progress): void =>
      hooks.onProgress?.({ bytesRead: bytesBefore + own.bytesRead, totalBytes, rows: rowsBefore + own.rows });
    for (const column of categories) if (column) column.map = [];
    let places: number[] | undefined;
    let heard = 0;
    for await (const batch of pump(file, { ...settings, limit: settings.limit - rows }, { ...hooks, onProgress })) {
      const { shape, length } = batch;
      places ??= joint?.placesIn(shape.plans, file.name) ?? [...plans.keys()];
      rowsAreArrays ??= shape.width > 0 ? shape.rowsAreArrays : undefined;
      for (; heard < shape.warnings.length && warnings.length <= MOST_WARNINGS; heard++)
        warnings = [
          ...warnings,
          warnings.length < MOST_WARNINGS
            ? `${printable(file.name)}: ${shape.warnings[heard]}`
            : "Further warnings are left out.",
        ];
      const columns = places.map((place, column) => {
        const data = batch.columns[place] ?? nullTexts(length);
        return categories[column]?.adopt(data, plans[column], settings, file.name) ?? data;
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
        shape: { ...shape, ...common, warnings, rowsAreArrays: rowsAreArrays ?? false },
      };
    }
    bytes += sizes[at];
    if (rows >= settings.limit) return;
  }
}
