// How a source that is several files is known, from any entry point.
import { isRecord } from "../base/rules.js";
import type { Source } from "./source.js";

export const PARTS: symbol = Symbol.for("enumcsv.parts");

export interface Parts<Read = unknown> {
  readonly files: readonly Source[];
  /** Reads them as one table. */
  readonly read: Read;
}

export function partsOf<Read>(source: unknown): Parts<Read> | undefined {
  return isRecord(source) ? (Reflect.get(source, PARTS) as Parts<Read> | undefined) : undefined;
}
