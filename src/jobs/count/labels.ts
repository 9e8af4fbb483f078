// A column that the schema lacks is counted by its exact texts. The verdict on it then says which of those are one value.
import { foldText } from "../../base/fold.js";
import type { CellFormat } from "../../column/cell-format.js";
import { parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { enumOf } from "../../schema/schema-columns.js";

/** The text that a text is counted under, or null if it is no value. */
export type Labeller = (text: string) => string | null;

export function asTexts({ separator, nullValues }: SchemaColumn): SchemaColumn {
  return { type: "category", match: "exact", nullable: true, separator, nullValues };
}

export function labellerFor(column: SchemaColumn): Labeller {
  const { type, match = "style" } = column;
  const known = type === "enum" ? enumOf(column) : undefined;
  // A stream may bring members that its first rows did not have.
  const identify = type === "enum" ? (text: string): unknown => foldText(text, match) : parserFor(column);
  const firstTexts = new Map<unknown, string>();
  return (text) => {
    if (text.trim() === "") return null;
    const label = type === "string" ? text : (known?.tryParse(text) as string | undefined);
    if (label !== undefined) return label;
    const identity = identify(text) ?? text;
    if (!firstTexts.has(identity)) firstTexts.set(identity, text.trim());
    return firstTexts.get(identity) as string;
  };
}

function parserFor(column: SchemaColumn): (text: string) => unknown {
  return column.type === "string" ? String : parserOf(column as CellFormat);
}
