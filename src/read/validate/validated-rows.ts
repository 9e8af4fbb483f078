import { CsvError, toError, toFault } from "../../base/errors.js";
import type { MatchMode } from "../../base/fold.js";
import type { ReadOptions } from "../../schema/types.js";
import { closingOnError, nameOf, type Source } from "../../source/source.js";
import type { SkippedRow } from "../../table/batch.js";
import { TableAssembler } from "../../table/table.js";
import { type Producer, settingsFor } from "../readers.js";
import { turnTaker, untilAborted } from "../stream/pump.js";
import { Unreadable } from "./cell-reader.js";
import { describeIssues, placeThrown } from "./describe-issues.js";
import type { Row } from "./fit-row.js";
import type { RowResult } from "./validator.js";
import { isPending, Validator } from "./validator.js";

/** The rows that are validated ahead of the consumer. A validator that gives promises is never ahead. */
const BLOCK_ROWS = 128;

export interface ValidatedOptions extends ReadOptions {
  readonly match?: MatchMode | undefined;
}

/** The validator's output for each row, in blocks. Its faults and the reader's are told in the order of the file. */
export async function* validatedRows(
  produce: Producer,
  source: Source,
  schema: unknown,
  { match, ...options }: ValidatedOptions,
): AsyncGenerator<unknown[], void> {
  const validator = closingOnError(source, () => new Validator(schema, options, match));
  const { messages } = validator;
  const reworded = async ({ faults, bytes }: SkippedRow): Promise<SkippedRow> => ({
    faults: await Promise.all(faults.map((fault) => messages.reword(fault))),
    bytes,
  });
  const settings = settingsFor(source, validator.options);
  const { signal, onSkip } = options;
  const assembler = new TableAssembler(options, nameOf(source));
  // The limit is of good rows, which the reader cannot count if the validator drops some.
  const limit = settings.skipsInvalid && settings.limit > 0 ? Infinity : settings.limit;
  const describesFaults = onSkip !== undefined || !settings.skipsInvalid;
  const reading = { ...settings, limit, keepsLineNumbers: true, keepsRawRows: describesFaults };
  const takeTurns = turnTaker();
  let rowsLeft = settings.limit;
  const block: unknown[] = [];

  try {
    for await (const batch of produce(source, reading, options)) {
      const { meta, lineNumbers = [] } = batch;
      const skipped: SkippedRow[] = [];
      for (const row of onSkip ? batch.skipped : []) skipped.push(await reworded(row));
      const tell = (rows: readonly SkippedRow[]): unknown => assembler.reporter.report({ meta, skipped: rows });
      let [index, told] = [0, 0];
      // The warnings go first.
      tell([]);
      const validate = validator.forRowsOf(meta);
      for (const row of assembler.assemble(batch, [])) {
        while (told < skipped.length && (skipped[told].faults[0].line ?? 0) < lineNumbers[index])
          tell([skipped[told++]]);
        let outcome: ReturnType<typeof validate>;
        let result: RowResult;
        try {
          outcome = validate(row as Row);
          result = isPending(outcome) ? await untilAborted(outcome, signal) : outcome;
        } catch (error) {
          signal?.throwIfAborted();
          throw placeThrown(error, batch.file ?? nameOf(source), lineNumbers[index]);
        }
        if (!(result instanceof Unreadable || result.issues)) {
          block.push(result.value);
          if (--rowsLeft === 0 && settings.skipsInvalid) return yield block;
        } else if (describesFaults) {
          const refused = describeIssues(
            result instanceof Unreadable ? result : (result.issues ?? []),
            batch,
            index,
            validator.hintFor,
          );
          if (!settings.skipsInvalid) throw toError(refused.faults[0], nameOf(source));
          tell([await reworded(refused)]);
        }
        if (++index % BLOCK_ROWS !== 0 && !isPending(outcome)) continue;
        yield block.splice(0);
        await takeTurns();
        signal?.throwIfAborted();
      }
      tell(skipped.slice(told));
      yield block.splice(0);
      signal?.throwIfAborted();
    }
  } catch (error) {
    // The rows before an error are given too.
    yield block;
    const fault = error instanceof CsvError && toFault(error);
    const own = fault && (await messages.reword(fault));
    throw own && own !== fault ? toError(own) : error;
  }
}
