// The script of a Web Worker: runs one read at a time. It is terminated unless that comes to its end.

import { useWasm } from "../kernel/use-wasm.js";
import { pumpAtOnce } from "../read/stream/pump.js";
import type { Progress } from "../schema/types.js";
import { buffersOf, type TableMeta } from "../table/batch.js";
import { pulledChunks, send, sendFailure, takeChunk } from "./in-worker.js";
import { BATCHES_AHEAD, type ToWorker } from "./protocol.js";

let credit = BATCHES_AHEAD;
let onCredit: (() => void) | undefined;
async function read({ settings, blob, module }: ToWorker & { type: "start" }): Promise<void> {
  if (module) useWasm(module);
  credit = BATCHES_AHEAD;
  let progress!: Progress;
  let sentMeta: TableMeta | undefined;
  const onProgress = (latest: Progress): void => {
    progress = latest;
  };
  for await (const { meta, ...content } of pumpAtOnce(blob ?? pulledChunks(), settings, { onProgress })) {
    send({ type: "batch", batch: meta === sentMeta ? content : { ...content, meta }, progress }, buffersOf(content));
    sentMeta = meta;
    if (--credit > 0) continue;
    await new Promise<void>((resolve) => {
      onCredit = resolve;
    });
  }
  send({ type: "end", progress });
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "chunk") takeChunk(data.chunk);
  else if (data.type === "start") read(data).catch(sendFailure);
  else {
    credit++;
    onCredit?.();
  }
});
send({ type: "ready" });
