import { show } from "../base/text.js";
import { type CellFormat, layoutsOf, mayBeNull } from "../column/cell-format.js";
import type { ColumnData } from "../column/column-data.js";
import { hasMembers } from "../column/column-types.js";
import { maxPartsOf } from "../column/list-items.js";
import type { EmitFormat } from "../kernel/table-emitter.js";
import type { GuardCounts, TextStyle } from "../kernel/text-style.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import { isValidDate } from "../schema/column-plan.js";
import type { ByteSink } from "./byte-sink.js";
import { encodeCell } from "./cell-encoder.js";
import { BY_HOST, emitFormatOf, ISO_BY_KIND } from "./emit-format.js";
import { valueFormatter } from "./format-value.js";
import { IsoFormat } from "./iso-format.js";

/** One column of CSV output, for single values and for the columns of tables. */
export class CsvColumn {
  readonly key: string;
  readonly plan: ColumnPlan | undefined;
  readonly isoFormat: IsoFormat;
  /** Every object has this key, so it counts only as a row's own. Other keys may be getters of a class. */
  readonly isInherited: boolean;
  readonly #style: TextStyle;
  readonly #format: (value: unknown) => string;
  /** It is called once at most. */
  #onWarning: ((warning: string) => void) | undefined;
  #emitting: { source: ColumnPlan; wanted: CellFormat; format: EmitFormat } | undefined;

  constructor(spec: ColumnPlan | string, style: TextStyle, onWarning?: (warning: string) => void) {
    [this.key, this.plan] = typeof spec === "string" ? [spec, undefined] : [spec.key, spec];
    this.isoFormat = new IsoFormat(this.plan?.timeZone !== undefined);
    this.isInherited = this.key in Object.prototype;
    this.#style = style;
    this.#onWarning = onWarning;
    this.#format = valueFormatter(this.key, this.plan, this.isoFormat, onWarning && ((time) => this.#warnOfLoss(time)));
  }

  #warnOfLoss(time: number): void {
    this.#onWarning?.(
      `The layout ${show(this.plan?.layout)} of the column ${show(this.key)} leaves out a part of ${new Date(time).toISOString()}. To keep such dates whole, give the column a list of layouts, with a fuller one among them.`,
    );
    this.#onWarning = undefined;
  }

  /** Whether `""` can stand in this column for no value, without being read as a value. */
  get takesEmptyQuotes(): boolean {
    return (
      this.plan !== undefined && (this.plan.type !== "string" || !(this.plan.nullable || this.plan.fallback === null))
    );
  }

  /** Looks at a value that is yet to be written. */
  foresee(value: unknown): void {
    if (isValidDate(value) && (this.plan?.kind ?? "instant") === "instant") this.isoFormat.see(value.getTime());
  }

  write(sink: ByteSink, value: unknown, counts: GuardCounts): void {
    if (value === null || value === undefined) return;
    if (this.plan?.separator && Array.isArray(value) && value.length === 0) return;
    const isText = this.plan?.type !== "decimal" && (typeof value === "string" || (this.plan && hasMembers(this.plan)));
    encodeCell(sink, this.#format(value), this.#style, isText ? counts : undefined);
  }

  /** How the kernel is to write this from a table's column, which `source` has read. */
  emitFormat(source: ColumnPlan, data: ColumnData, leavesEmptyBare: boolean): EmitFormat {
    let wanted: CellFormat = this.plan ?? source;
    const { kind = "instant" } = this.plan ?? {};
    if (source.type === "date" && !this.plan?.layout) {
      if (kind === "instant") this.isoFormat.seeColumn(data);
      if (wanted.type === "date") wanted = ISO_BY_KIND[kind === "instant" && !this.isoFormat.hasTimes ? "day" : kind];
    }
    if (this.#emitting?.source === source && this.#emitting.wanted === wanted) return this.#emitting.format;
    // The host writes each label, so labels suit any column. A plain value has no format of its own.
    const hasLabels = (hasMembers(source) || source.type === "boolean") && !source.separator;
    const given = hasLabels || (!this.plan && source.type !== "date") ? { type: source.type } : wanted;
    // Only the host can tell whether a list reads back as it was, and can change a decimal's scale.
    const isAlike = source.separator
      ? wanted === source && maxPartsOf(source) === 1 && !/(.).*\1/s.test(source.separator)
      : given.type === source.type && (source.type !== "decimal" || given.scale === source.scale);
    const format = isAlike ? emitFormatOf(given, this.#style, leavesEmptyBare && !mayBeNull(source)) : BY_HOST;
    const mindsLoss = kind === "day" || (this.plan?.layout && (layoutsOf(this.plan).length > 1 || this.#onWarning));
    this.#emitting = { source, wanted, format: mindsLoss ? format : { ...format, grain: 1 } };
    return this.#emitting.format;
  }
}
