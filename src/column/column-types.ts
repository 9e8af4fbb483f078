// How the kernel decodes and holds each column type.
import { Addend, Kind } from "../../assembly/abi.js";
import type { CellType } from "./cell-type.js";

/** How a column stores its values, or a list its items. */
export type ValueStorage = "ordinals" | "text" | "doubles" | "longs" | "bytes";

interface TypeTraits {
  /** How the kernel decodes a cell. */
  readonly kind: Kind;
  readonly storage: ValueStorage;
  /** How the kernel adds the values up, if they have a sum. */
  readonly addend: Addend | undefined;
}

export const COLUMN_TYPES: Readonly<Record<CellType, TypeTraits>> = {
  enum: { kind: Kind.Enum, storage: "ordinals", addend: undefined },
  category: { kind: Kind.Category, storage: "ordinals", addend: undefined },
  string: { kind: Kind.String, storage: "text", addend: undefined },
  int: { kind: Kind.Int, storage: "doubles", addend: Addend.WholeDouble },
  bigint: { kind: Kind.BigInt, storage: "longs", addend: Addend.Wide },
  float: { kind: Kind.Float, storage: "doubles", addend: Addend.Float },
  decimal: { kind: Kind.BigInt, storage: "longs", addend: Addend.Wide },
  boolean: { kind: Kind.Boolean, storage: "bytes", addend: Addend.Byte },
  date: { kind: Kind.Date, storage: "doubles", addend: undefined },
};

interface Typed {
  readonly type: CellType;
}

export function storageOf({ type }: Typed): ValueStorage {
  return COLUMN_TYPES[type].storage;
}

export function hasMembers(format: Typed): boolean {
  return storageOf(format) === "ordinals";
}

/** Whether the values are text, and not numbers, dates or booleans. */
export function isTextual(format: Typed): boolean {
  return hasMembers(format) || storageOf(format) === "text";
}
