import { printable } from "../base/text.js";
import type { Enum } from "../enum/types.js";
import { contentOf, type TableContent } from "../table/table.js";
import type { EnumColumn } from "../table/types.js";
import { findEnums } from "./find-enums.js";
import { openInput, readInput } from "./input.js";
import { standardOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { align, bar, counted, grouped, paint, safeJson, tell } from "./terminal.js";

export interface CountFlags extends ReadFlags {
  readonly json?: boolean;
  readonly top: number;
}

interface Tally {
  /** By ordinal. */
  counts: Float64Array;
  last: EnumColumn;
}

interface ColumnCounts {
  readonly counts: ReadonlyMap<string, number>;
  readonly nulls: number;
}

const BAR_WIDTH = 24;
const LONGEST_LABEL = 40;

/** Unlike `counts()`, this costs nothing for the members that a batch lacks. */
function addTo(tally: Tally, column: EnumColumn, labelCount: number): void {
  if (labelCount > tally.counts.length) {
    const larger = new Float64Array(labelCount * 2);
    larger.set(tally.counts);
    tally.counts = larger;
  }
  const { counts } = tally;
  const { ordinals } = column;
  for (let row = 0; row < ordinals.length; row++) if (ordinals[row] < labelCount) counts[ordinals[row]]++;
  tally.last = column;
}

function summarise({ counts, last }: Tally, rows: number, sampled: Enum | undefined): ColumnCounts {
  const byLabel = new Map<string, number>();
  for (const [ordinal, seen] of last.labels.entries()) {
    const label = String(sampled?.tryParse(seen) ?? seen);
    byLabel.set(label, (byLabel.get(label) ?? 0) + counts[ordinal]);
  }
  return { counts: byLabel, nulls: counts.reduce((rest, count) => rest - count, rows) };
}

function drawColumn(name: string, { counts, nulls }: ColumnCounts, rows: number, top: number): string {
  const sorted = [...counts].sort((left, right) => right[1] - left[1]);
  const shown = sorted.slice(0, top || undefined).map(([label, count]): [string, number] => {
    const characters = Array.from(printable(label));
    return [
      characters.length > LONGEST_LABEL ? `${characters.slice(0, LONGEST_LABEL - 1).join("")}…` : characters.join(""),
      count,
    ];
  });
  const rest = sorted.slice(shown.length);
  if (rest.length > 0)
    shown.push([`(${grouped(rest.length)} more)`, rest.reduce((total, [, count]) => total + count, 0)]);
  if (nulls > 0) shown.push(["(no value)", nulls]);
  const most = shown.reduce((largest, [, count]) => Math.max(largest, count), 1);
  const lines = shown.map(([label, count]) => {
    const drawn = count > 0 ? paint(process.stdout, "cyan", bar(count / most, BAR_WIDTH)) : "";
    return [label, grouped(count), `${((count / (rows || 1)) * 100).toFixed(1)}%`, drawn];
  });
  const title = `${paint(process.stdout, "bold", printable(name))} ${paint(process.stdout, "dim", `(${counted(counts.size, "member")})`)}`;
  return [title, ...align(lines, "lrr"), "", ""].join("\n");
}

export async function count(path: string, flags: CountFlags): Promise<void> {
  const options = toReadOptions(flags);
  const found = options.columns ? undefined : await findEnums(path, options);
  const tallies = new Map<string, Tally>();
  let rows = 0;
  let skipped = 0;
  for await (const table of readInput(found?.source ?? openInput(path), {
    ...options,
    columns: options.columns ?? found?.columns,
  })) {
    rows += table.length;
    skipped += table.errorCount;
    const { batch, columns, labels } = contentOf(table) as TableContent;
    for (const [at, column] of columns.entries()) {
      if (column.type !== "enum" && column.type !== "category") continue;
      const { key } = batch.shape.plans[at];
      const tally = tallies.get(key) ?? { counts: new Float64Array(0), last: column };
      tallies.set(key, tally);
      addTo(tally, column, labels[at].length);
    }
  }

  const columns = Array.from(
    tallies,
    ([name, tally]) => [name, summarise(tally, rows, found?.sampled.get(name))] as const,
  );
  if (flags.json) {
    const asJson = columns.map(([name, { counts, nulls }]) => [name, { counts: Object.fromEntries(counts), nulls }]);
    await standardOutput.write(
      safeJson({ rows, columns: Object.fromEntries(asJson), ...(skipped > 0 && { skipped }) }),
    );
  } else {
    await standardOutput.write(
      `${columns.map(([name, counts]) => drawColumn(name, counts, rows, flags.top)).join("")}${counted(rows, "row")}\n`,
    );
  }
  if (skipped > 0) tell(`Skipped ${counted(skipped, "bad row")}.`);
  if (columns.length === 0)
    tell(
      found
        ? "No column looks like an enum. Name the ones to count in a --schema."
        : "The schema has no enum or category column.",
    );
}
