import { ByteClass } from "../../assembly/abi.js";
import { encodeUtf8 } from "../base/utf8.js";
import { isoText } from "../column/cell-format.js";
import { ordinalsByValue } from "../enum/members.js";
import type { TextStyle } from "../kernel/text-style.js";
import type { ColumnPlan } from "../schema/column-plan.js";
import type { TableContent } from "../table/table.js";
import { classifyBytes } from "./csv-style.js";
import { emitFormatOf, ISO_BY_KIND } from "./emit-format.js";
import { formatNumber } from "./format-value.js";
import { type CellWriter, TableWriter } from "./table-writer.js";

function jsonStyle(): TextStyle {
  const controls = Array.from({ length: 32 }, (_, code) => String.fromCharCode(code));
  const classes = classifyBytes([ByteClass.NeedsEscape, ['"', "\\", ...controls]]);
  return { classes, isJson: true, quote: '"', escape: "\\", quoteAlways: true, escapeFormulas: false };
}

/** JSON has no infinity, and most of its readers would round a bigint, so both go as strings. */
function toJson(value: unknown): string {
  if (typeof value === "number") return Number.isFinite(value) ? formatNumber(value) : `"${value}"`;
  return typeof value === "bigint" ? `"${value}"` : JSON.stringify(value);
}

function cellWriter(
  { type, kind, members, separator, scale }: ColumnPlan,
  index: number,
  style: TextStyle,
): CellWriter {
  // A numeric enum is written by its label too.
  const ordinals = ordinalsByValue(members?.values ?? []);
  const spell = (value: unknown): unknown =>
    value instanceof Date ? isoText(value.getTime(), kind) : (members?.labels[ordinals.get(value) as number] ?? value);
  const format = emitFormatOf(
    type === "date"
      ? ISO_BY_KIND[kind ?? "instant"]
      : { type, separator, scale: type === "decimal" ? scale : undefined },
    style,
    false,
  );
  return { index, format, encode: (value) => encodeUtf8(toJson(spell(value))) };
}

/** Writes tables that have the same columns as JSON Lines, or as one JSON array. */
export class JsonWriter {
  readonly #isArray: boolean;
  #hasRows = false;
  #tables: TableWriter | undefined;
  #cells: CellWriter[] = [];

  constructor(isArray: boolean) {
    this.#isArray = isArray;
  }

  /** Each piece is valid until the next is asked for. */
  *encode(content: TableContent): Generator<Uint8Array<ArrayBuffer>> {
    if (!this.#tables) {
      const { plans, rowsAreArrays } = content.batch.meta;
      const [bracket, closing] = rowsAreArrays ? "[]" : "{}";
      const [open, close] = this.#isArray ? [`,\n${bracket}`, closing] : [bracket, `${closing}\n`];
      const text = jsonStyle();
      const prefixes = plans.map(({ key }, at) =>
        encodeUtf8((at === 0 ? open : ",") + (rowsAreArrays ? "" : `${JSON.stringify(key)}:`)),
      );
      this.#tables = new TableWriter({
        text,
        prefixes,
        rowEnd: encodeUtf8(`${plans.length === 0 ? open : ""}${close}`),
      });
      this.#cells = plans.map((plan, index) => cellWriter(plan, index, text));
    }
    for (const piece of this.#tables.write(content, this.#cells, { guarded: 0, quoted: 0 })) {
      // Every row starts with a comma, and the first row's is overwritten with the opening bracket.
      if (this.#isArray && !this.#hasRows) piece.set(encodeUtf8("["));
      this.#hasRows = true;
      yield piece;
    }
  }

  finish(): Uint8Array[] {
    this.#tables?.close();
    return this.#isArray ? [encodeUtf8(this.#hasRows ? "\n]\n" : "[]\n")] : [];
  }
}
