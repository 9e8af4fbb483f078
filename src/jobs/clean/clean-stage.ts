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
  // An empty string cell is null already, and an empty member would take the place of a null.
  if (
    fallback === undefined ||
    (fallback === null && (type === "string" || (members?.ordinals.has("") && !plan.separator)))
  )
    return undefined;
  // In a list that is not nullable, an empty cell is no null.
  if (fallback === null && plan.separator && !plan.nullable) return undefined;
  // Where the column cannot spell its own fallback, such as NaN, the cell stays, and so is read as the fallback again.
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

/** The lines of a window, less its skipped rows. `lastByte` is the one that was written last. */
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
    // A lone CR would join the LF of a blank line after the gap. It gets the skipped row's own instead.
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

/** It needs the whole kernel. */
export function cleanStage(escapeFormulas: boolean): Stage<Cleaned> {
  return {
    inWorker: escapeFormulas ? "cleanAndGuard" : "clean",
    // The guard has to know a null such as `--`, to leave it one.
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
        // A lone CR needs care where a row is skipped after it.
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
