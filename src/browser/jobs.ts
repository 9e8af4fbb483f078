// The whole jobs, in a worker of their own, which an app that only reads never loads.
import { toError } from "../base/errors.js";
import { tellWarning } from "../base/notice.js";
import { isRecord } from "../base/rules.js";
import { membersOf } from "../enum/members.js";
import type { CheckOptions, CheckReport } from "../jobs/check/check.js";
import type { Cleaning, CleanOptions } from "../jobs/clean/clean.js";
import { type CleanReport, emptyReport } from "../jobs/clean/report.js";
import { givenModule } from "../kernel/module.js";
import type { InferOptions } from "../mapping/infer-options.js";
import { turnTaker } from "../read/stream/pump.js";
import { inTurn } from "../read/stream/read-queue.js";
import type { Schema } from "../schema/load-schema.js";
import type { Progress } from "../schema/types.js";
import { isBlob, isChunk, nameOf, type Source } from "../source/source.js";
import {
  ENUM_KEY,
  type FromJobWorker,
  type JobEvent,
  type JobName,
  type JobStart,
  LISTENERS,
  replacing,
} from "./job-protocol.js";
import { WorkerStarter } from "./start-worker.js";
import { messagesOf, noWorker } from "./worker-link.js";

type Output = Uint8Array<ArrayBuffer>;

const workers = /* @__PURE__ */ new WorkerStarter(
  () => new Worker(new URL("./enumcsv-jobs-worker.js", import.meta.url), { type: "module" }),
  async () => (await import("../../build/out/jobs-worker.js")).JOBS_WORKER,
);

async function* runHere(
  job: JobName,
  source: Source,
  options: CleanOptions,
  result: object,
): AsyncGenerator<Output, void> {
  const jobs = await import("../jobs/index.js");
  if (job !== "clean") return void Object.assign(result, await jobs[job](source, options));
  const cleaning = jobs.clean(source, options);
  for await (const chunk of cleaning) {
    Object.assign(result, cleaning.report);
    yield chunk;
  }
  Object.assign(result, cleaning.report);
}

function startOf(job: JobName, source: Source, { signal, ...options }: CleanOptions): JobStart {
  const listeners = LISTENERS.filter((name) => typeof options[name] === "function");
  const plain = Object.entries(options).filter(([name]) => !(listeners as string[]).includes(name));
  const toDeclaration = (part: object): unknown => membersOf(part) && { [ENUM_KEY]: membersOf(part)?.declaration };
  return {
    type: "start",
    job,
    source: isBlob(source) || isChunk(source) ? source : undefined,
    options: replacing(Object.fromEntries(plain), toDeclaration) as object,
    listeners,
    module: givenModule(),
  };
}

/** Calls the user's listener for an event. Only the result of `onRejects` is returned, to be awaited. */
function relay(event: JobEvent, options: CleanOptions, source: Source, totalBytes: number | undefined): unknown {
  if (event[0] === "onRejects") return options.onRejects?.(event[1] as Output);
  if (event[0] === "onWarning" || event[0] === "onNote") options[event[0]]?.(event[1] as string);
  if (event[0] === "onSkip")
    options.onSkip?.(
      event[1].map((fault) => toError(fault, nameOf(source))),
      event[2],
    );
  if (event[0] === "onProgress")
    options.onProgress?.({ ...(event[1] as Progress), ...(totalBytes !== undefined && { totalBytes }) });
  return undefined;
}

/** Gives the job's output, and fills `result`. */
async function* run(job: JobName, source: Source, options: CleanOptions, result: object): AsyncGenerator<Output, void> {
  // Functions cannot be sent to a worker, so a job with `transformHeader` runs on this thread, as does one with malformed
  // options.
  const start = isRecord(options) ? startOf(job, source, options) : undefined;
  if (!start || !canSend(start.options)) return yield* runHere(job, source, options, result);
  const worker = await workers.start();
  if (!worker) {
    tellWarning(options.onWarning, noWorker("enumcsv-jobs-worker.js"));
    return yield* runHere(job, source, options, result);
  }
  const { signal } = options;
  const takeTurns = turnTaker();
  const work = { source, isSourceSent: start.source !== undefined, start, signal };
  for await (const [message, totalBytes] of messagesOf<FromJobWorker>(worker, workers, work)) {
    if (message.type === "end") return void Object.assign(result, message.result);
    for (const event of message.events) {
      signal?.throwIfAborted();
      const waited = relay(event, options, source, totalBytes);
      if (waited) await waited;
      if (event[0] !== "output") continue;
      Object.assign(result, event[2]);
      yield event[1];
    }
    if (message.waits) worker.postMessage({ type: "more" });
    await takeTurns();
  }
}

function canSend(options: object): boolean {
  try {
    structuredClone(options);
    return true;
  } catch {
    return false;
  }
}

async function* runInTurn<Result extends object>(
  job: JobName,
  source: Source,
  options: CleanOptions,
  result: Result,
): AsyncGenerator<Output, Result> {
  yield* inTurn(run(job, source, options, result), source, options?.signal, false);
  return result;
}

/** As `check` of `enumcsv`, in a Web Worker. */
export async function check(source: Source, options: CheckOptions = {}): Promise<CheckReport> {
  return (await runInTurn("check", source, options, {}).next()).value as CheckReport;
}

/** As `inferSchema` of `enumcsv`, in a Web Worker. */
export async function inferSchema(source: Source, options: InferOptions = {}): Promise<Schema> {
  return (await runInTurn("inferSchema", source, options, {}).next()).value as Schema;
}

/** As `clean` of `enumcsv`, in a Web Worker, which makes each chunk when the one before has been taken. */
export function clean(source: Source, options: CleanOptions = {}): Cleaning {
  const report: CleanReport = emptyReport();
  return Object.assign(runInTurn("clean", source, options, report), { report });
}
