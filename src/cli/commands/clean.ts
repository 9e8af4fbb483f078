import { startCleaning } from "../../jobs/clean/clean.js";
import { BYTE_ORDER_MARK } from "../../jobs/rejects.js";
import { formatOfName } from "../files/formats.js";
import { withInput } from "../files/input.js";
import { type OutputFlags, openOutputs, standardOutput } from "../files/output.js";
import { readSchemaFile } from "../files/schema-file.js";
import { type ReadFlags, toReadOptions } from "../read-flags.js";
import { tellFallbacks, tellGuarded, tellSkipped } from "../terminal/changes.js";
import { tellWaiting } from "../terminal/suggestions.js";
import { counted, tell } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";

export interface CleanFlags extends ReadFlags, OutputFlags {
  readonly escapeFormulas: boolean;
  readonly emptyNulls?: boolean;
}

export async function cleanCommand(path: string, flags: CleanFlags): Promise<void> {
  const stored = flags.schema === undefined ? undefined : readSchemaFile(flags.schema);
  const options = {
    ...toReadOptions(flags, stored?.options),
    escapeFormulas: flags.escapeFormulas,
    emptyNulls: flags.emptyNulls,
  };
  const format = formatOfName(flags.output);
  if (format && format !== "csv" && (format !== "tsv" || /\.csv(\.gz)?$/i.test(path)))
    throw new UsageError(
      `Cannot write ${flags.output}: clean keeps the form of its input. For another format, use convert.`,
    );
  const { output, rejects } = openOutputs([path, flags.schema], flags);
  const report = await withInput([path], async (source, hooks) => {
    const cleaning = startCleaning(source, { ...options, ...hooks, onRejects: rejects?.write }, false);
    for await (const chunk of cleaning) await output.write(chunk);
    return cleaning.report;
  });
  const lacksMark = report.lacksByteOrderMark && !(await output.prepend?.(Uint8Array.from(BYTE_ORDER_MARK)));
  await rejects?.commit();
  await output.commit();

  const columns = Object.entries(report.columns);
  if (output !== standardOutput) tell(`Wrote ${counted(report.rows, "row")} to ${flags.output}.`);
  for (const [key, { respelled, fallbacks }] of columns) {
    if (respelled > 0) tell(`Respelled ${counted(respelled, "cell")} of ${key}.`);
    tellFallbacks(key, fallbacks);
  }
  if (columns.every(([, { respelled }]) => respelled === 0)) tell("No cell needed respelling.");
  tellSkipped(report.skipped, flags);
  tellGuarded(report);
  if (report.encoding !== "utf-8")
    tell(
      `Read ${report.encoding} and wrote UTF-8, ${lacksMark ? "too late for a byte-order mark. To get one, use -o or --encoding" : "with a byte-order mark"}.`,
    );
  if (stored) tellWaiting(stored.schema);
}
