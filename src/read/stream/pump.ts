import { hostGlobal } from "../../base/host.js";
import type { Hooks, Settings } from "../../schema/settings.js";
import { partsOf } from "../../source/several.js";
import { nameOf } from "../../source/source.js";
import type { Batch } from "../../table/batch.js";
import { Engine } from "../engine/engine.js";
import type { Stage } from "../engine/stage.js";
import { closeIfAbandoned } from "./abandoned.js";
import { openFeed } from "./feed.js";
import { inTurn } from "./read-queue.js";

/** A source that is always ready would otherwise keep timers and I/O waiting until the read ends. */
const MAX_TURN_MS = 8;

/** What a read is waiting for. Chromium collects a file's stream in the middle of a read if nothing else holds it, and the read then never ends. */
const awaited = new Set<object>();

/** Resolves in a new task, without the delay that browsers add to timers. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    try {
      const runSoon = hostGlobal<(callback: () => void) => void>("setImmediate");
      if (runSoon) return runSoon(resolve);
      const { port1, port2 } = new (hostGlobal("MessageChannel") as typeof MessageChannel)();
      awaited.add(port1);
      port1.onmessage = () => {
        awaited.delete(port1);
        resolve(port1.close());
      };
      port2.postMessage(0);
    } catch {
      // An edge runtime has neither, or has stand-ins that throw.
      setTimeout(resolve);
    }
  });
}

/** Gives a function to call between pieces of work. Now and then it returns a promise, which lets other tasks run. */
export function turnTaker(): () => Promise<void> | undefined {
  let turnStart = performance.now();
  const endTurn = async (): Promise<void> => {
    await nextTurn();
    turnStart = performance.now();
  };
  return () => (performance.now() - turnStart > MAX_TURN_MS ? endTurn() : undefined);
}

/** Waits for `work`, unless the signal aborts first. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal | undefined): Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}

/** Runs an engine over a source. It reads only when the consumer asks, and always closes the source. */
export async function* pumpAtOnce(
  source: unknown,
  settings: Settings,
  { signal, onProgress }: Hooks,
  stage?: Stage,
): AsyncGenerator<Batch, void> {
  const parts = partsOf(source);
  if (parts && (!stage || stage.takesSeveralFiles)) return yield* parts.read(settings, { signal, onProgress }, stage);
  const feed = openFeed(source);
  const closeFeed = (): void => void feed.close();
  const dismissWatch = feed.ownsSource ? closeIfAbandoned(feed) : undefined;
  let engine: Engine | undefined;
  signal?.addEventListener("abort", closeFeed);
  try {
    engine = new Engine(settings, nameOf(source), stage);
    let rows = 0;
    const takeTurns = turnTaker();
    for (let isDone = false; !isDone; ) {
      signal?.throwIfAborted();
      const batch = engine.take();
      isDone = !batch && engine.isDone;
      rows += batch?.length ?? 0;
      if (batch || isDone)
        onProgress?.({
          bytesRead: feed.bytesRead ?? engine.sourceDecoder.bytesReceived,
          totalBytes: feed.totalBytes,
          rows,
        });
      if (batch) yield batch;
      else if (!isDone) {
        const filling = feed.fill(engine);
        if (filling) awaited.add(feed);
        if (filling) await untilAborted(filling, signal);
        awaited.delete(feed);
      }
      const pause = takeTurns();
      if (pause) await pause;
    }
  } catch (error) {
    throw engine ? engine.named(error) : error;
  } finally {
    signal?.removeEventListener("abort", closeFeed);
    dismissWatch?.();
    awaited.delete(feed);
    await feed.close();
    engine?.close();
  }
}

/** As `pumpAtOnce`, but where the host has room for few reads, it waits its turn. */
export function pump(source: unknown, settings: Settings, hooks: Hooks, stage?: Stage): AsyncGenerator<Batch, void> {
  return inTurn(pumpAtOnce(source, settings, hooks, stage), source, hooks.signal, !stage && !settings.reusesBuffers);
}
