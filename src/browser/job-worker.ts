// The script of a Web Worker that runs one job at a time. The page terminates it if a job does not run to its end.
import { type CsvError, toFault } from "../base/errors.js";
import { defineEnum } from "../enum/define-enum.js";
import { check, clean, inferSchema } from "../jobs/index.js";
import { useWasm } from "../kernel/use-wasm.js";
import { pulledChunks, send, sendFailure, takeChunk } from "./in-worker.js";
import {
  ENUM_KEY,
  type FromJobWorker,
  type JobEvent,
  type JobStart,
  replacing,
  type ToJobWorker,
} from "./job-protocol.js";

/** Events are sent in batches, because messages are costly and a file may have a million bad rows. */
const EVENTS_AT_A_TIME = 1000;

let events: JobEvent[] = [];
let onMore: (() => void) | undefined;

function flush(waits: boolean): void {
  const transfer = events.flatMap(([name, chunk]) => (name === "output" ? [chunk.buffer] : []));
  send({ type: "heard", events, waits } satisfies FromJobWorker, transfer);
  events = [];
}

function tellAndWait(event: JobEvent): Promise<void> {
  events.push(event);
  flush(true);
  return new Promise((resolve) => {
    onMore = resolve;
  });
}

function tell(event: JobEvent): void {
  if (events.push(event) >= EVENTS_AT_A_TIME || event[0] !== "onSkip") flush(false);
}

const RELAYS = {
  onProgress: (progress: unknown) => tell(["onProgress", progress]),
  onWarning: (warning: string) => tell(["onWarning", warning]),
  onNote: (note: string) => tell(["onNote", note]),
  // The bytes are copied, because posting a view would clone its whole buffer.
  onSkip: (errors: readonly CsvError[], bytes: Uint8Array) => tell(["onSkip", errors.map(toFault), bytes.slice()]),
  onRejects: (part: Uint8Array) => tellAndWait(["onRejects", part]),
};

function toEnum(part: Record<string, unknown>): unknown {
  const { members, ...options } = (part[ENUM_KEY] ?? {}) as { members?: string[] };
  return members && defineEnum(members, options);
}

async function run({ job, source: given, options: sent, listeners, module }: JobStart): Promise<unknown> {
  if (module) useWasm(module);
  const source = given ?? pulledChunks();
  const options = {
    ...(replacing(sent, toEnum) as object),
    ...Object.fromEntries(listeners.map((name) => [name, RELAYS[name]])),
  };
  if (job !== "clean") return (job === "check" ? check : inferSchema)(source, options);
  const cleaning = clean(source, options);
  for await (const chunk of cleaning) await tellAndWait(["output", chunk, cleaning.report]);
  return cleaning.report;
}

addEventListener("message", ({ data }: MessageEvent<ToJobWorker>) => {
  if (data.type === "chunk") takeChunk(data.chunk);
  else if (data.type === "more") onMore?.();
  else
    run(data)
      .finally(() => flush(false))
      .then((result) => send({ type: "end", result } satisfies FromJobWorker), sendFailure);
});
send({ type: "ready" });
