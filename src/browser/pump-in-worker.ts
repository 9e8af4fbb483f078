import type { ColumnData } from "../column/column-data.js";
import { givenModule } from "../kernel/module.js";
import { pumpAtOnce, turnTaker } from "../read/stream/pump.js";
import { inTurn } from "../read/stream/read-queue.js";
import type { Hooks, Settings } from "../schema/settings.js";
import { sampleAndWhole } from "../source/replay.js";
import { discard, isBlob, type Source } from "../source/source.js";
import { type Batch, buffersOf, type TableMeta } from "../table/batch.js";
import type { FromWorker, ToWorker } from "./protocol.js";
import { WorkerStarter } from "./start-worker.js";
import { messagesOf, noWorker } from "./worker-link.js";

const readers = /* @__PURE__ */ new WorkerStarter(
  () => new Worker(new URL("./enumcsv-worker.js", import.meta.url), { type: "module" }),
  async () => (await import("../../build/out/browser-worker.js")).BROWSER_WORKER,
);

/**
 * Chromium holds a message's buffers until a full collection, and then frees tens of megabytes in one long task.
 * So the consumer gets copies, which die young, and the transferred buffers go back to be freed by the worker.
 */
function copyOf({ values, repeats, nulls, text, items, ...rest }: ColumnData): ColumnData {
  return {
    ...rest,
    items: items?.slice(),
    values: values.slice(),
    repeats: repeats?.slice(),
    nulls: nulls?.slice(),
    text: text?.slice(),
  };
}

async function* pumpHere(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  for await (const batch of pumpAtOnce(source, settings, hooks))
    yield { ...batch, meta: { ...batch.meta, warnings: [noWorker("enumcsv-worker.js"), ...batch.meta.warnings] } };
}

/** A function cannot be sent, so the header is read here too, and the worker gets its new names. */
async function withNamesSettled(source: Source, settings: Settings, { signal }: Hooks): Promise<[Source, Settings]> {
  const { transformHeader } = settings;
  if (typeof transformHeader !== "function") return [source, settings];
  const [sample, whole] = sampleAndWhole(source);
  const names: string[] = [];
  const noting = (name: string, index: number): string => {
    names[index] = transformHeader(name, index);
    return names[index];
  };
  try {
    for await (const _ of pumpAtOnce(
      sample,
      { ...settings, transformHeader: noting, limit: 0, resume: undefined },
      { signal },
    ));
  } catch (error) {
    discard(whole);
    throw error;
  }
  return [whole, { ...settings, transformHeader: names }];
}

async function* pumpThere(original: Source, asked: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  const { signal, onProgress } = hooks;
  const [source, settings] = await withNamesSettled(original, asked, hooks);
  const worker = await readers.start();
  if (!worker) return yield* pumpHere(source, settings, hooks);
  const blob = isBlob(source) ? source : undefined;
  const start: ToWorker = { type: "start", settings, blob, module: givenModule() };
  const takeTurns = turnTaker();
  let meta: TableMeta | undefined;
  for await (const [message, totalBytes] of messagesOf<FromWorker>(worker, readers, {
    source,
    isSourceSent: blob !== undefined,
    start,
    signal,
  })) {
    onProgress?.({ ...message.progress, totalBytes: message.progress.totalBytes ?? totalBytes });
    if (message.type === "end") return;
    meta = message.batch.meta ?? meta;
    const { columns, rawRows: raw, cuts: given } = message.batch;
    const rawRows = raw && { ...raw, bytes: raw.bytes.slice(), bounds: raw.bounds.slice() };
    const cuts = given && { ...given, rows: given.rows.slice() };
    yield { ...message.batch, columns: columns.map(copyOf), rawRows, cuts, meta: meta as TableMeta };
    const spent = buffersOf(message.batch);
    worker.postMessage({ type: "more", spent } satisfies ToWorker, spent);
    // Batches that queued up would otherwise be consumed in one long task.
    await takeTurns();
  }
}

/** The batches that `pump` would give, from a worker. */
export function pumpInWorker(source: Source, settings: Settings, hooks: Hooks): AsyncGenerator<Batch, void> {
  return inTurn(pumpThere(source, settings, hooks), source, hooks.signal, true);
}
