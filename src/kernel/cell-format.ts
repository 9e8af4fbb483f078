// What the kernel is told of a column, as plain data.
import type { MatchMode } from "../base/fold.js";

export type CellType = "enum" | "category" | "string" | "int" | "bigint" | "float" | "boolean" | "date";

/** An enum as plain data, which can pass between threads and entry points. */
export interface Members {
  readonly labels: readonly string[];
  readonly values: readonly (string | number)[];
  readonly match: MatchMode;
  /** From the folded text of each label and alias to its ordinal. */
  readonly ordinals: ReadonlyMap<string, number>;
}

/** How the text of a cell is read. */
export interface CellFormat {
  readonly type: CellType;
  readonly members?: Members;
  readonly match?: MatchMode;
  readonly decimal?: string;
  readonly thousands?: string;
  readonly scale?: number;
  readonly layout?: string | readonly string[];
  readonly timeZone?: string;
  readonly months?: readonly string[];
}

/** A format, and what becomes of the cells that do not fit it. */
export interface ColumnRules extends CellFormat {
  readonly nullable?: boolean;
  readonly trim?: boolean;
  readonly nullValues?: readonly string[];
  readonly fallback?: unknown;
  /** Numbers are checked, but their values are not worked out. */
  readonly checksOnly?: boolean;
  /** With this many categories, any other text gets the next ordinal, which has no label. */
  readonly mostLabels?: number;
}

export function layoutsOf({ layout }: CellFormat): readonly string[] {
  return typeof layout === "string" ? [layout] : (layout ?? []);
}

export function decimalOf({ decimal, thousands }: CellFormat): string {
  return decimal ?? (thousands === "." ? "," : ".");
}

export function mayBeNull(plan: ColumnRules): boolean {
  return plan.nullable === true || plan.fallback === null;
}
