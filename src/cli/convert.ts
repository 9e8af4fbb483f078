import { extname } from "node:path";
import { encodeUtf8 } from "../base/utf8.js";
import { pump } from "../read/pump.js";
import { streamTables } from "../read/readers.js";
import type { Table } from "../table/types.js";
import { CsvWriter } from "../write/csv-writer.js";
import { toWriteSettings } from "../write/options.js";
import { stringify } from "../write/write.js";
import { withInput } from "./input.js";
import { JsonLinesWriter } from "./json-lines.js";
import { checkDistinct, openOutput, standardOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { counted, tell } from "./terminal.js";
import { UsageError } from "./usage-error.js";

type Format = "csv" | "jsonl" | "arrow";

export interface ConvertFlags extends ReadFlags {
  readonly to?: Format;
  readonly output?: string;
  readonly onlySchema?: boolean;
  readonly rejects?: string;
  readonly escapeFormulas: boolean;
  readonly outDelimiter?: string;
  readonly newline?: "crlf" | "lf";
  readonly bom?: boolean;
}

interface Encoder {
  /** The bytes are valid until the next call. */
  encode(table: Table): Uint8Array;
  finish?(): Uint8Array;
  guarded?(): number;
}

const FORMATS_BY_EXTENSION: Readonly<Record<string, Format>> = {
  ".jsonl": "jsonl",
  ".ndjson": "jsonl",
  ".arrow": "arrow",
  ".feather": "arrow",
};
const NEWLINE = encodeUtf8("\n");

async function createEncoder(format: Format, flags: ConvertFlags, header: boolean): Promise<Encoder> {
  if (format === "jsonl") return new JsonLinesWriter();
  if (format === "arrow") {
    const encoder = new (await import("../arrow/file-encoder.js")).ArrowFileEncoder();
    return { encode: (table) => Buffer.concat(encoder.encode(table)), finish: () => Buffer.concat(encoder.finish()) };
  }
  const { outDelimiter: delimiter, escapeFormulas, bom } = flags;
  const settings = toWriteSettings({
    delimiter,
    escapeFormulas,
    bom,
    header,
    newline: flags.newline === "lf" ? "\n" : "\r\n",
  });
  const writer = new CsvWriter({ ...settings, leavesEmptyBare: true });
  const encode = (table: Table): Uint8Array => {
    writer.write(table);
    return writer.sink.drain();
  };
  return { encode, guarded: () => writer.guarded };
}

/** The header in the input's own dialect, so that the rejected rows can be mended and read like the input. */
function rejectsHeader({ headers, dialect: { header, delimiter, quote, escape: mark } }: Table): string {
  return header && headers.length > 0
    ? stringify([headers], { delimiter, quote, escape: mark ?? undefined, newline: "\n", escapeFormulas: false })
    : "";
}

export async function convertCommand(path: string, flags: ConvertFlags): Promise<void> {
  const format = flags.to ?? FORMATS_BY_EXTENSION[extname(flags.output ?? "").toLowerCase()] ?? "csv";
  if (flags.onlySchema && !flags.schema) throw new UsageError("--only-schema needs --schema.");
  if (flags.rejects === "-") throw new UsageError("--rejects needs a file name.");
  const options = toReadOptions({ ...flags, skipInvalid: flags.skipInvalid || flags.rejects !== undefined });
  checkDistinct([path, flags.schema], [flags.output ?? "-", flags.rejects]);
  const output = openOutput(flags.output);
  if (format === "arrow" && output === standardOutput && process.stdout.isTTY)
    throw new UsageError("Arrow is binary. Write it to a file with -o, or to a pipe.");
  const rejects = flags.rejects === undefined ? undefined : openOutput(flags.rejects);
  const encoder = await createEncoder(format, flags, options.header !== false);

  const rejected: Uint8Array[] = [];
  const onSkip = rejects && ((_: unknown, row: Uint8Array): void => void rejected.push(row, NEWLINE));
  let rows = 0;
  let skipped = 0;
  await withInput(path, async (source, hooks) => {
    for await (const table of streamTables(pump, source, {
      ...options,
      ...hooks,
      keepOtherColumns: !flags.onlySchema,
      onSkip,
    })) {
      if (rows + skipped === 0) await rejects?.write(rejectsHeader(table));
      if (rejected.length > 0) await rejects?.write(Buffer.concat(rejected.splice(0)));
      await output.write(encoder.encode(table));
      rows += table.length;
      skipped += table.errorCount;
    }
  });
  if (encoder.finish) await output.write(encoder.finish());
  rejects?.commit();
  output.commit();

  const guarded = encoder.guarded?.() ?? 0;
  if (output !== standardOutput) tell(`Wrote ${counted(rows, "row")} to ${flags.output}.`);
  if (skipped > 0)
    tell(
      `Skipped ${counted(skipped, "bad row")}${rejects ? `, kept in ${flags.rejects}` : ". To keep them, add --rejects FILE"}.`,
    );
  if (guarded > 0)
    tell(
      `Put ' before ${counted(guarded, "cell")} that a spreadsheet would run as a formula. --no-escape-formulas turns that off.`,
    );
}
