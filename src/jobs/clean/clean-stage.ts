import { CR, Edit, LF } from "../../../assembly/abi.js";
import { isFormula } from "../../base/formula-guard.js";
import { joinBytes } from "../../base/utf8.js";
import { isTextual } from "../../column/column-types.js";
import type { ColumnDecoder, Decoded } from "../../kernel/column-decoder.js";
import { type Changes, type FieldEdit, type Range, Respeller } from "../../kernel/respeller.js";
import type { GuardCounts } from "../../kernel/text-style.js";
import type { ReadWindow, Stage, StageContext } from "../../read/engine/stage.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import { csvStyle } from "../../write/csv-style.js";
import { valueFormatter } from "../../write/format-value.js";
import { OutputRoom } from "./output-room.js";

/** What became of one window. */
export interface Cleaned extends GuardCounts {
  /** Valid until the next window is read. */
  readonly output: Uint8Array<ArrayBuffer>;
  readonly changes: readonly (Changes & { readonly key: string })[];
  /** The offset in the source up to which it is known to be ASCII. `Infinity` once its encoding is known. */
  readonly asciiBytes: number;
  /** The offset of the byte that showed the source not to be UTF-8, or 0 if that was known from the start. */
  readonly transcodedFrom: number | undefined;
}

function fallbackText(plan: ColumnPlan): string | undefined {
  const { type, fallback, members } = plan;
  // A null fallback is not written in a string column, where empty is already null, or where an empty cell would read as a
  // member.
  if (
    fallback === undefined ||
    (fallback === null && (type === "string" || (members?.ordinals.has("") && !plan.separator)))
  )
    return undefined;
  // In a list that is not nullable, an empty cell does not read as null.
  if (fallback === null && plan.separator && !plan.nullable) return undefined;
  // If the fallback cannot be written in the column's format (NaN, say), the cell is kept, and reads as the fallback again.
  let isWhole = true;
  const format = valueFormatter(plan.key, { ...plan, separator: undefined }, undefined, () => {
    isWhole = false;
  });
  try {
    const text = fallback === null ? "" : format(fallback);
    return isWhole ? text : undefined;
  } catch {
    return undefined;
  }
}

function editsOf({ meta, decoders, settings }: StageContext, guards: boolean): FieldEdit[] {
  const readers = Array.from({ length: meta.width }, (): ColumnPlan[] => []);
  for (const [at, plan] of meta.plans.entries()) readers[meta.fields[at]]?.push(plan);
  const decoderOf = new Map(decoders.map((decoder) => [decoder.plan, decoder]));
  return readers.flatMap((plans, field): FieldEdit[] => {
    // A field that two columns read stays, as a change for one could be wrong for the other.
    const decoder = plans.length === 1 ? decoderOf.get(plans[0]) : undefined;
    const isText = plans.every(isTextual);
    const guard = (plans.length > 0 ? plans.some(({ trim }) => trim) : settings.trim) ? Edit.GuardTrimmed : Edit.Guard;
    if (!decoder) return guards && isText ? [{ field, kind: guard }] : [];
    const fallback = fallbackText(decoder.plan);
    const { type, nullable, nullValues } = decoder.plan;
    const emptiesNulls =
      settings.emptiesNulls === true &&
      type !== "string" &&
      nullable &&
      nullValues.length > 0 &&
      !decoder.plan.members?.ordinals.has("");
    const edit = { field, decoder, fallback, emptiesNulls };
    if (!isText)
      return fallback === undefined && !emptiesNulls && !decoder.plan.aliases ? [] : [{ ...edit, kind: Edit.Check }];
    if (decoder.plan.separator) return [{ ...edit, kind: Edit.RespellItems }];
    return [{ ...edit, kind: type === "string" ? guard : Edit.Respell }];
  });
}

/** The byte ranges of a window without its skipped rows. `lastByte` is the last byte written so far. */
function keptRanges(
  { rawFaults, end }: ReadWindow,
  { input, sourceDecoder }: StageContext,
  lastByte: number | undefined,
): Range[] {
  let before = lastByte;
  const ranges: Range[] = [];
  let start = 0;
  for (const { rowStart, rowEnd } of rawFaults) {
    if (rowStart < start || rowStart >= end) continue;
    ranges.push([start, rowStart]);
    if (start < rowStart) before = input.byteAt(rowStart - 1);
    start = input.afterBreak(rowEnd);
    // A lone CR before the gap could merge with the LF of a blank line after it. Keeping the skipped row's LF prevents that.
    if (before === CR && input.byteAt(start - 1) === LF && !(input.endsAt(start) && sourceDecoder.hasAddedBreak))
      start--;
  }
  return [...ranges, [start, end] as const].filter(([from, to]) => from < to);
}

/** With no header, the first row that is kept sets the width of the output. Undefined if the window keeps none. */
function widthOfOutput({ rawFaults, end }: ReadWindow, { scanner }: StageContext): number | undefined {
  const skipped = new Set(rawFaults.map(({ rowStart }) => rowStart));
  for (const { start, isBlank, width } of scanner.records())
    if (start < end && !isBlank && !skipped.has(start)) return width;
  return undefined;
}

/** The stage of `clean`. It needs the whole kernel. */
export function cleanStage(escapeFormulas: boolean): Stage<Cleaned> {
  return {
    inWorker: escapeFormulas ? "cleanAndGuard" : "clean",
    // The formula guard must recognise null words such as `--`, so that it leaves them as they are.
    decodes: ({ type, fallback, nullValues }) =>
      type !== "string" || fallback !== undefined || nullValues.some(isFormula),
    start(context) {
      const { input, sourceDecoder, meta, settings, decoders } = context;
      const style = csvStyle({ ...meta.dialect, quoteAlways: false, escapeFormulas }, [], settings.comment);
      const edits = editsOf(context, escapeFormulas);
      const respeller = new Respeller(input, meta.width, style, edits);
      const room = new OutputRoom(input.kernel, edits);
      const byDecoder = (decoded: readonly Decoded[]): Map<ColumnDecoder, Decoded> =>
        new Map(decoders.map((decoder, at) => [decoder, decoded[at]]));
      let { preamble } = meta;
      let lastByte = preamble?.at(-1);
      let width = meta.dialect.header || typeof settings.header === "object" ? meta.width : undefined;
      const take = (window: ReadWindow): Cleaned => {
        if (window.rowCount > 0) width ??= widthOfOutput(window, context);
        input.kernel.wasm.setAddedFields(Math.max(0, (width ?? 0) - meta.width));
        const counts = { guarded: 0, quoted: 0 };
        const head = preamble && respeller.copyLines(preamble, counts).slice();
        preamble = undefined;
        const ranges = keptRanges(window, context, lastByte);
        const rows = respeller.copyRows(ranges, window.rowCount, byDecoder(window.decoded), counts);
        const output = head ? joinBytes([head, rows.output]) : rows.output;
        const isLast = window.end === 0 && input.endsAt(0);
        lastByte = output.at(-1) ?? lastByte;
        const copiesLastLine = input.endsAt(ranges.at(-1)?.[1] ?? 0) && output.length > 0;
        const text = copiesLastLine && sourceDecoder.hasAddedBreak ? output.subarray(0, -1) : output;
        return {
          ...counts,
          output: isLast ? joinBytes([text, sourceDecoder.tail]) : text,
          changes: edits.flatMap(({ decoder }, at) =>
            decoder ? [{ key: (decoder.plan as ColumnPlan).key, ...rows.changes[at] }] : [],
          ),
          asciiBytes: sourceDecoder.encoding === undefined ? input.offset + window.end : Infinity,
          transcodedFrom: sourceDecoder.isVerbatim ? undefined : Math.max(0, sourceDecoder.encodingShownAt),
        };
      };
      const adopt = (stageResult: Cleaned): Cleaned | undefined => {
        // Refuses a worker's result that lacked context: a preamble to write, a lone CR before a skipped row, or another output
        // width.
        if (preamble || lastByte === CR || width !== meta.width) return undefined;
        lastByte = stageResult.output.at(-1) ?? lastByte;
        return { ...stageResult, asciiBytes: sourceDecoder.encoding === undefined ? input.offset : Infinity };
      };
      const startRange = (): void => {
        preamble = lastByte = undefined;
        width = meta.width;
      };
      return {
        needsSkippedRows: true,
        take,
        adopt,
        startRange,
        rowsThatFit: ({ rowCount, decoded }) => room.rowsThatFit(rowCount, byDecoder(decoded)),
      };
    },
  };
}
