import { isAscii } from "node:buffer";
import { statSync } from "node:fs";
import { hint, listenToNotices, notice, set } from "../../base/notice.js";
import { ForeignLines } from "../../guess/index.js";
import type { FileSource } from "../../node/index.js";
import { fromFile, fromFiles } from "../../node/index.js";
import { streamChunks } from "../../node/stream-chunks.js";
import type { ReadOptions } from "../../schema/types.js";
import { iterableReader } from "../../source/chunk-readers.js";
import { Gunzipper } from "../../source/gunzip.js";
import { CAN_REOPEN } from "../../source/replay.js";
import { nameOf, type Source } from "../../source/source.js";
import { clearProgress, progressBar } from "../terminal/progress.js";
import { tellNotes, warn } from "../terminal/terminal.js";
import { fileError, UsageError } from "../usage-error.js";

type Hooks = Pick<ReadOptions, "onProgress" | "onWarning" | "onNote">;

/** Opens a file or standard input. A stream cannot be read twice, so `foreign` samples it on the way, to guess its encoding later. */
function openInput(path: string, foreign: ForeignLines): Source {
  if (path !== "-" && statSync(path, { throwIfNoEntry: false })?.isFile() !== false) return fromFile(path);
  const reader = new Gunzipper(path === "-" ? iterableReader(process.stdin) : streamChunks(path));
  const next = async (): Promise<IteratorResult<unknown>> => {
    const result = await reader.read();
    if (!result.done && !isAscii(result.value as Uint8Array)) foreign.add(result.value as Uint8Array);
    return result;
  };
  return {
    name: path === "-" ? "stdin" : path,
    [Symbol.asyncIterator]: () => ({ next, return: () => reader.close() }),
  } as Source;
}

async function tellLikelyEncoding(source: Source, foreign: ForeignLines): Promise<void> {
  for await (const chunk of CAN_REOPEN in (source as object) ? (source as FileSource) : []) {
    if (!isAscii(chunk)) foreign.add(chunk);
    if (foreign.isFull) break;
  }
  const encoding = await foreign.guessEncoding();
  if (encoding)
    warn(
      notice("encoding_fallback", `The text looks like ${encoding}.`, hint`If it is, ${set("encoding", encoding)}.`),
    );
}

/** Runs a job on files or on standard input, with a progress bar and with its warnings and notes printed. */
export async function withInput<Result>(
  paths: readonly string[],
  job: (source: Source, hooks: Hooks) => Promise<Result>,
  printsWarnings = true,
): Promise<Result> {
  const foreign = new ForeignLines();
  if (paths.length > 1 && paths.includes("-")) throw new UsageError("Standard input cannot be one of several files.");
  const source = paths.length > 1 ? fromFiles(paths) : openInput(paths[0], foreign);
  let fellBack: Source | undefined;
  const onWarning = listenToNotices((warning) => {
    if (warning.code === "encoding_fallback")
      fellBack ??= paths.length > 1 ? fromFile(warning.file ?? paths[0]) : source;
    clearProgress();
    if (printsWarnings) warn(warning);
  });
  const onNote = listenToNotices((note) => {
    clearProgress();
    if (printsWarnings) tellNotes([note]);
  });
  try {
    return await job(source, { onProgress: progressBar(), onWarning, onNote });
  } catch (error) {
    throw fileError(error, "read", nameOf(source) ?? String((error as NodeJS.ErrnoException).path));
  } finally {
    clearProgress();
    if (fellBack) await tellLikelyEncoding(fellBack, foreign);
  }
}
