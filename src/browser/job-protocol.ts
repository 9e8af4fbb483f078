// What a page and the worker of the whole jobs send each other.

import type { Fault } from "../base/errors.js";
import { isRecord } from "../base/rules.js";
import type { Source } from "../source/source.js";

export type JobName = "check" | "clean" | "inferSchema";

/** The options that are functions which the page calls for the worker. */
export const LISTENERS = ["onProgress", "onWarning", "onNote", "onSkip", "onRejects"] as const;

/** An enum travels as its declaration, under this key. */
export const ENUM_KEY = "enumcsv.enum";

export interface JobStart {
  readonly type: "start";
  readonly job: JobName;
  /** Undefined if the source cannot be sent. The worker then asks for its chunks. */
  readonly source: Source | undefined;
  readonly options: object;
  readonly listeners: readonly (typeof LISTENERS)[number][];
  readonly module: WebAssembly.Module | undefined;
}

export type ToJobWorker =
  JobStart | { readonly type: "more" } | { readonly type: "chunk"; readonly chunk?: string | Uint8Array };

/** The worker waits for "more" after output, and after anything else that could pile up. */
export type FromJobWorker =
  | { readonly type: "heard"; readonly events: readonly JobEvent[]; readonly waits: boolean }
  | { readonly type: "end"; readonly result: unknown };

export type JobEvent =
  | readonly [listener: "onProgress" | "onWarning" | "onNote" | "onRejects", argument: unknown]
  | readonly [listener: "onSkip", faults: readonly Fault[], bytes: Uint8Array]
  | readonly [listener: "output", chunk: Uint8Array<ArrayBuffer>, report: object];

/** Deep-copies options, replacing each object for which `replace` returns a value. */
export function replacing(value: unknown, replace: (part: Record<string, unknown>) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => replacing(item, replace));
  if (!isRecord(value) || value instanceof RegExp || value instanceof Date) return value;
  return (
    replace(value) ?? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, replacing(part, replace)]))
  );
}
