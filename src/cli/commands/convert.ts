import { show } from "../../base/text.js";
import { convert, csvEncoder, type Encoder } from "../../jobs/convert.js";
import { fitToTarget } from "../../jobs/target/fit-schema.js";
import { TargetCsvEncoder } from "../../jobs/target/target-encoder.js";
import type { ReadOptions } from "../../schema/types.js";
import type { CsvWriter } from "../../write/csv-writer.js";
import { JsonWriter } from "../../write/json-writer.js";
import type { WriteOptions } from "../../write/options.js";
import type { Format } from "../files/formats.js";
import { formatOfName } from "../files/formats.js";
import { withInput } from "../files/input.js";
import type { OutputFlags } from "../files/output.js";
import { openOutputs, standardOutput } from "../files/output.js";
import { openSpool } from "../files/output-file.js";
import { readSchemaFile } from "../files/schema-file.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { tellFallbacks, tellGuarded, tellSkipped } from "../terminal/changes.js";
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

/** `report` tells what it had to change. */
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

export async function convertCommand(paths: string[], flags: ConvertFlags): Promise<void> {
  const format = flags.to ?? formatOfName(flags.output) ?? "csv";
  if (flags.rejects && paths.length > 1)
    throw new UsageError(
      "--rejects takes one file, as its rows stand under that file's header. Use check to list the bad rows of several.",
    );
  if (flags.onlySchema && !flags.schema) throw new UsageError("--only-schema needs --schema.");
  const target = flags.target === undefined ? undefined : readSchemaFile(flags.target).options;
  // With no mapping, the file is taken to be in the target's own form.
  const given = toReadOptions({ ...flags, schema: flags.schema ?? flags.target });
  const options = target ? fitToTarget(given, target) : { ...given, keepOtherColumns: !flags.onlySchema };
  const { output, rejects } = openOutputs([...paths, flags.schema, flags.target], flags);
  if ((format === "arrow" || format === "parquet") && output === standardOutput && process.stdout.isTTY)
    throw new UsageError("That format is binary. Write it to a file with -o, or to a pipe.");
  const encoder = await createEncoder(format, flags, options.header !== false, target);

  // A row group of Parquet holds on to several batches.
  const reusesBuffers = format !== "parquet";
  const { rows, skipped, fallbacks } = await withInput(paths, (source, hooks) =>
    convert(source, { ...options, ...hooks }, encoder, output.write, rejects?.write, reusesBuffers),
  );
  await rejects?.commit();
  await output.commit();

  if (output !== standardOutput) tell(`Wrote ${counted(rows, "row")} to ${flags.output}.`);
  for (const [key, count] of fallbacks) tellFallbacks(key, count);
  tellSkipped(skipped, flags);
  encoder.report?.();
}
