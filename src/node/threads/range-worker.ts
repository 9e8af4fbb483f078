// The script of a worker thread: reads byte ranges of a file, as if each started a row.

import { fstatSync, openSync, readSync } from "node:fs";
import { threadId, workerData } from "node:worker_threads";
import { CsvError } from "../../base/errors.js";
import { useWasm } from "../../kernel/use-wasm.js";
import { Engine } from "../../read/engine/engine.js";
import type { WindowResult } from "../../read/engine/row-reader.js";
import { buffersOf, outputOf } from "../../table/batch.js";

import type { RangeReply, RangeRequest, WorkerMessage, WorkerSetup } from "./protocol.js";
import { WORKER_STAGES } from "./worker-stages.js";

/** A range may grow a lot when it is decoded or cleaned. A reply stops at this size, and the calling thread reads the rest. */
const MAX_REPLY_BYTES = 2 ** 25;

const { port, module, file, settings, meta, stage } = workerData as WorkerSetup;

function isTheFile(candidate: number): boolean {
  try {
    return fstatSync(candidate, { bigint: true }).ino === file.inode;
  } catch {
    return false;
  }
}

// Deno's threads do not share descriptors.
const descriptor = isTheFile(file.descriptor) ? file.descriptor : openSync(file.path, "r");
if (!isTheFile(descriptor)) throw new Error("the file has been replaced");
useWasm(module);
/** A worker does not know how many rows come before its range, so it records a cut at every row. */
const cutting = settings.cutting && { size: 1, rowsBefore: 0 };
const engine = new Engine(
  { ...settings, cutting, encoding: "utf-8", limit: Infinity, skipFooter: 0, reusesBuffers: false },
  undefined,
  WORKER_STAGES[stage ?? ""]?.(),
);
/** Output buffers kept for reuse. Fresh memory costs a page fault for every 4 KB, which is slower than filling it. */
const spare: ArrayBuffer[] = [];

/** Copies a stage's output out of the kernel's memory, so that it can be sent to the calling thread. */
function withOwnOutput(step: WindowResult): WindowResult {
  const output = outputOf(step);
  if (!output) return step;
  const buffer = spare.pop();
  const copy = new Uint8Array(
    buffer && buffer.byteLength >= output.length ? buffer : new ArrayBuffer(output.length * 1.25),
    0,
    output.length,
  );
  copy.set(output);
  return { ...step, stageResult: { ...(step.stageResult as object), output: copy } };
}

const rows = engine.startRows({ ...meta, firstRowLine: -1 });

function readRange({ start, end, descriptionsLeft, workerState, forgetsBadTexts, spent }: RangeRequest): RangeReply {
  spare.push(...spent);
  const { input } = engine;
  input.jumpTo(start, 0);
  input.knownLineStart = end;
  rows.stage?.startRange?.(workerState);
  rows.failure = undefined;
  rows.descriptionsLeft = descriptionsLeft;
  for (const decoder of rows.categories) decoder.forgetCategories(true);
  if (forgetsBadTexts) for (const decoder of rows.decoders) decoder.forgetBadTexts();

  const steps: RangeReply = [];
  let roomLeft = MAX_REPLY_BYTES;
  // A step that fails is left for the calling thread, which then meets the error as it would alone.
  const goesOn = (): boolean => !rows.failure && roomLeft > 0;
  for (let position = start, size = 1; position < end && size > 0 && goesOn(); position += size) {
    const wanted = Math.min(engine.wantedBytes, end - position);
    size = readSync(descriptor, input.reserve(wanted), 0, wanted, position);
    input.commit(size);
    for (let step = rows.step(); step; step = goesOn() ? rows.step() : undefined) {
      const own = withOwnOutput(step);
      steps.push({ ...own, thread: threadId, hasFailed: rows.failure !== undefined });
      for (const { byteLength } of buffersOf(own)) roomLeft -= byteLength;
    }
  }
  return steps;
}

let hasGivenUp = false;

/**
 * If the stage throws, the reply is empty, so the calling thread reads the range and meets the error itself. The kernel may have
 * been left in any state, so this worker reads no further range.
 */
function tryRange(request: RangeRequest): RangeReply {
  try {
    return hasGivenUp ? [] : readRange(request);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    hasGivenUp = true;
    return [];
  }
}

port.on("message", (request: RangeRequest) => {
  const steps = tryRange(request);
  port.postMessage(steps, steps.flatMap(buffersOf));
});
port.postMessage("ready" satisfies WorkerMessage);
