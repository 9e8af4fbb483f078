// What the calling thread and its workers send each other.
import type { MessagePort } from "node:worker_threads";
import type { WindowResult } from "../../read/engine/row-reader.js";
import type { Settings } from "../../schema/settings.js";
import type { TableMeta } from "../../table/batch.js";

export interface OpenFile {
  readonly descriptor: number;
  readonly path: string;
  readonly size: number;
  /** Windows has inodes beyond the whole numbers of a double. */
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
  /** Some of the bad cells that the worker has described were not taken, so it is to describe their texts again. */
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
