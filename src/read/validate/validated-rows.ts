import { CsvError, toError, toFault } from "../../base/errors.js";
import type { MatchMode } from "../../base/fold.js";
import type { ReadOptions } from "../../schema/types.js";
import { closingOnError, nameOf, type Source } from "../../source/source.js";
import type { SkippedRow } from "../../table/batch.js";
import { TableAssembler } from "../../table/table.js";
import { type Producer, settingsFor } from "../readers.js";
import { type Block, CUT_AT_EVERY_ROW } from "../row-iterator.js";
import { turnTaker, untilAborted } from "../stream/pump.js";
import { Unreadable } from "./cell-reader.js";
import { describeIssues, locateThrown } from "./describe-issues.js";
import type { Row } from "./fit-row.js";
import type { RowResult } from "./validator.js";
import { isPending, Validator } from "./validator.js";

/** How many rows are validated ahead of the consumer. An asynchronous validator never runs ahead. */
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
): AsyncGenerator<Block, void> {
  const validator = closingOnError(source, () => new Validator(schema, options, match));
  const { messages } = validator;
  const reworded = async ({ faults, bytes }: SkippedRow): Promise<SkippedRow> => ({
    faults: await Promise.all(faults.map((fault) => messages.reword(fault))),
    bytes,
  });
  const settings = settingsFor(source, validator.options);
  const { signal, onSkip } = options;
  const assembler = new TableAssembler(options, nameOf(source));
  // `limit` counts good rows, so the reader cannot apply it when the validator may drop some.
  const limit = settings.skipsInvalid && settings.limit > 0 ? Infinity : settings.limit;
  const describesFaults = onSkip !== undefined || !settings.skipsInvalid;
  const reading = {
    ...settings,
    limit,
    keepsLineNumbers: true,
    keepsRawRows: describesFaults,
    cutting: CUT_AT_EVERY_ROW,
  };
  const takeTurns = turnTaker();
  let rowsLeft = settings.limit;
  /** Good rows not yet yielded. They are flushed before a skipped row is reported, so that a position covers both. */
  let block: (Block & { rows: unknown[] }) | undefined;
  function* flush(): Generator<Block> {
    const waiting = block;
    block = undefined;
    if (waiting) yield waiting;
    signal?.throwIfAborted();
  }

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
        while (told < skipped.length && (skipped[told].faults[0].line ?? 0) < lineNumbers[index]) {
          if (block) yield* flush();
          tell([skipped[told++]]);
        }
        let outcome: ReturnType<typeof validate>;
        let result: RowResult;
        try {
          outcome = validate(row as Row);
          result = isPending(outcome) ? await untilAborted(outcome, signal) : outcome;
        } catch (error) {
          signal?.throwIfAborted();
          throw locateThrown(error, batch.file ?? nameOf(source), lineNumbers[index]);
        }
        if (!(result instanceof Unreadable || result.issues)) {
          block ??= { batch, first: index, rows: [] };
          block.rows.push(result.value);
          if (--rowsLeft === 0 && settings.skipsInvalid) return yield* flush();
        } else {
          if (block) yield* flush();
          const issues = result instanceof Unreadable ? result : (result.issues ?? []);
          const refused = describesFaults && describeIssues(issues, batch, index, validator.hintFor);
          if (refused && !settings.skipsInvalid) throw toError(refused.faults[0], nameOf(source));
          if (refused) tell([await reworded(refused)]);
        }
        if (++index % BLOCK_ROWS !== 0 && !isPending(outcome)) continue;
        if (block) yield* flush();
        await takeTurns();
        signal?.throwIfAborted();
      }
      if (block) yield* flush();
      tell(skipped.slice(told));
      yield { batch, rows: [] };
      signal?.throwIfAborted();
    }
  } catch (error) {
    // The rows before an error are given too.
    if (block) yield* flush();
    const fault = error instanceof CsvError && toFault(error);
    const own = fault && (await messages.reword(fault));
    throw own && own !== fault ? toError(own) : error;
  }
}
