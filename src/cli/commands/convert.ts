import { CsvError, toError, toFault } from "../../base/errors.js";
import { toHints } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { convert, csvEncoder, type Encoder } from "../../jobs/convert.js";
import { TargetCsvEncoder } from "../../jobs/target-encoder.js";
import { fitToTarget } from "../../mapping/fit-schema.js";
import { expandSpec } from "../../schema/column-plan.js";
import type { ReadOptions } from "../../schema/types.js";
import type { Source } from "../../source/source.js";
import type { CsvWriter } from "../../write/csv-writer.js";
import { JsonWriter } from "../../write/json-writer.js";
import type { WriteOptions } from "../../write/options.js";
import type { Format } from "../files/formats.js";
import { formatOfName } from "../files/formats.js";
import { withInput } from "../files/input.js";
import type { OutputFlags } from "../files/output.js";
import { openOutputs, standardOutput } from "../files/output.js";
import { openSpool } from "../files/output-file.js";
import { readTargetFile } from "../files/schema-file.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { tellFallbacks, tellGuarded, tellSkipped } from "../terminal/changes.js";
import { clearProgress } from "../terminal/progress.js";
import { counted, tell, warn } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";

export interface ConvertFlags extends ReadFlags, OutputFlags {
  readonly to?: Format;
  readonly target?: string;
  readonly onlySchema?: boolean;
  readonly escapeFormulas: boolean;
  readonly outDelimiter?: string;
  readonly newline?: "crlf" | "lf";
  readonly deltas?: boolean;
  readonly bom?: boolean;
}

/** `report` prints what the encoder had to change. */
type ReportingEncoder = Encoder & { report?(): void };

async function createEncoder(
  format: Format,
  flags: ConvertFlags,
  header: boolean,
  target?: ReadOptions,
): Promise<ReportingEncoder> {
  if (format === "jsonl" || format === "json") return new JsonWriter(format === "json");
  if (format === "parquet") return new (await import("../../parquet/encoder.js")).ParquetEncoder(flags.deltas);
  if (format === "arrow")
    return new (await import("../../arrow/file-encoder.js")).ArrowFileEncoder(() => openSpool(flags.output));
  const { outDelimiter: delimiter = format === "tsv" ? "\t" : undefined, escapeFormulas, bom } = flags;
  const options: WriteOptions = {
    delimiter,
    escapeFormulas,
    bom,
    header,
    newline: flags.newline === "lf" ? "\n" : "\r\n",
    onWarning: warn,
  };
  const encoder = target ? new TargetCsvEncoder(target, options) : csvEncoder(options);
  const report = (): void => {
    const writer = encoder.writer as CsvWriter;
    tellGuarded(writer.guardCounts);
    for (const { key } of writer.columns?.filter(({ isoFormat }) => isoFormat.isMixed) ?? [])
      warn(
        `The column ${show(key)} starts with days and goes on with times, and is written so. For one shape, give it a layout.`,
      );
  };
  return Object.assign(encoder, { report });
}

/** Refuses flags that cannot go together, before anything is read. */
export function formatFor(paths: readonly string[], flags: ConvertFlags): Format {
  const format = flags.to ?? formatOfName(flags.output) ?? "csv";
  if (flags.rejects && paths.length > 1)
    throw new UsageError(
      "--rejects takes one file, as its rows stand under that file's header. Use check to list the bad rows of several.",
    );
  if ((format === "arrow" || format === "parquet") && (flags.output ?? "-") === "-" && process.stdout.isTTY)
    throw new UsageError("That format is binary. Write it to a file with -o, or to a pipe.");
  return format;
}

/** Replaces advice on changing a column, which is useless with a fixed target, by advice on fixing the file. */
function withCureForTarget(error: unknown): unknown {
  if (!(error instanceof CsvError) || !["invalid_value", "missing_value", "unknown_member"].includes(error.code))
    return error;
  const cure =
    "Mend the file, or leave such rows out with --rejects FILE or --skip-invalid. enumcsv map --aliases takes a sheet of texts to read instead.";
  return toError({ ...toFault(error), hints: toHints([cure]) });
}

/** Reads a source with `options`, and writes what the flags ask for. `inputs` are the files that must not be written over. */
export async function writeConverted(
  source: Source,
  options: ReadOptions,
  target: ReadOptions | undefined,
  format: Format,
  flags: ConvertFlags,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  const reading = target ? fitToTarget(options, target) : { ...options, keepOtherColumns: !flags.onlySchema };
  const { output, rejects } = openOutputs(inputs, flags);
  const encoder = await createEncoder(format, flags, reading.header !== false, target);
  const { rows, skipped, fallbacks } = await convert(source, reading, encoder, output.write, rejects?.write).catch(
    (error) => {
      throw target ? withCureForTarget(error) : error;
    },
  );
  await rejects?.commit();
  if (rows === 0 && encoder instanceof TargetCsvEncoder) {
    clearProgress();
    tellSkipped(skipped, flags);
    const reason = skipped > 0 ? "Every row is bad, and check lists why." : "There are no rows.";
    throw new CsvError("invalid_row", `The output would not pass the target. ${reason}`);
  }
  await output.commit();
  clearProgress();

  if (output !== standardOutput) tell(`Wrote ${counted(rows, "row")} to ${flags.output}.`);
  for (const [key, count] of fallbacks) if (expandSpec(reading.columns?.[key]).from !== null) tellFallbacks(key, count);
  tellSkipped(skipped, flags);
  encoder.report?.();
}

export async function convertCommand(paths: string[], flags: ConvertFlags): Promise<void> {
  const format = formatFor(paths, flags);
  if (flags.onlySchema && !flags.schema) throw new UsageError("--only-schema needs --schema.");
  const target = flags.target === undefined ? undefined : readTargetFile(flags.target).options;
  // With no mapping, the file is taken to be in the target's own form.
  const options = toReadOptions(flags, flags.schema === undefined ? target : undefined);
  await withInput(paths, (source, hooks) =>
    writeConverted(source, { ...options, ...hooks }, target, format, flags, [...paths, flags.schema, flags.target]),
  );
}
