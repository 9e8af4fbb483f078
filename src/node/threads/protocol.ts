// What the calling thread and its workers send each other.
import type { MessagePort } from "node:worker_threads";
import type { WindowResult } from "../../read/engine/row-reader.js";
import type { Settings } from "../../schema/settings.js";
import type { TableMeta } from "../../table/batch.js";

export interface OpenFile {
  readonly descriptor: number;
  readonly path: string;
  readonly size: number;
  /** A bigint, as inode numbers on Windows can be too large for a double. */
  readonly inode: bigint;
}

export interface WorkerSetup {
  readonly port: MessagePort;
  readonly module: WebAssembly.Module;
  readonly file: OpenFile;
  readonly settings: Settings;
  readonly meta: TableMeta;
  readonly stage: string | undefined;
}

export interface RangeRequest {
  readonly start: number;
  readonly end: number;
  readonly descriptionsLeft: number;
  readonly workerState: unknown;
  /** Tells the worker to describe bad texts again, because some of its earlier descriptions were discarded. */
  readonly forgetsBadTexts: boolean;
  /** Buffers that earlier replies have brought, to be filled again. */
  readonly spent: readonly ArrayBuffer[];
}

/**
 * The windows of a range, up to one that would end the read or make the reply too large. Lines count from 0, and each
 * range numbers its categories anew.
 */
export type RangeReply = (WindowResult & { readonly hasFailed: boolean })[];

export type WorkerMessage = "ready" | RangeReply;
