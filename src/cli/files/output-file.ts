// A file that appears whole or not at all.

import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, sep } from "node:path";
import type { Spool } from "../../arrow/file-encoder.js";
import { clearProgress } from "../terminal/progress.js";
import { warn } from "../terminal/terminal.js";
import { fileError, UsageError } from "../usage-error.js";
import { followLinks } from "./paths.js";
import { WriteBehind } from "./write-behind.js";

export interface Output {
  write(chunk: Uint8Array | string): Promise<void> | void;
  /** Puts bytes before all that was written. Returns false where that cannot be done. */
  prepend?(bytes: Uint8Array): Promise<boolean>;
  /** Makes what was written appear. */
  commit(): Promise<void> | void;
}

/** The shell has opened these, and may mean them to be added to. */
const OPEN_DESCRIPTOR = /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/self\/fd\/\d+)$/;

/** A smaller output is not worth the buffers and the threads. */
const WRITTEN_DIRECTLY = 2 ** 24;

const temporaryFiles = new Set<string>();
let unfinishedFiles = 0;

export function hasUnfinishedFiles(): boolean {
  return unfinishedFiles > 0;
}

function removeTemporaryFiles(): void {
  for (const path of temporaryFiles) rmSync(path, { force: true });
}

let isCleanupSet = false;

/**
 * However the process ends, short of being killed outright, no half file stays. This waits for the first such file,
 * because a handler holds a signal back for as long as the thread is busy, where otherwise it ends the process at once.
 */
function cleanUpOnExit(): void {
  if (isCleanupSet) return;
  isCleanupSet = true;
  process.on("exit", removeTemporaryFiles);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      removeTemporaryFiles();
      clearProgress();
      // Dying of the signal, not by exit, lets a calling shell stop its loop.
      process.kill(process.pid, signal);
    });
  }
}

function openTemporary(path: string, mode?: number): number {
  cleanUpOnExit();
  const descriptor = openSync(path, "wx+", mode);
  temporaryFiles.add(path);
  return descriptor;
}

/** Lets a signal that was held back take effect. Only the second wait is sure to have the event loop's poll before it. */
async function heedSignals(): Promise<void> {
  await new Promise(setImmediate);
  await new Promise(setImmediate);
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** Moves the content of a file on, from its end backwards, to make room at its start. */
function prependTo(descriptor: number, bytes: Uint8Array): void {
  const block = new Uint8Array(2 ** 20);
  const writeAt = (data: Uint8Array, position: number): void => {
    for (let done = 0; done < data.length; )
      done += writeSync(descriptor, data, done, data.length - done, position + done);
  };
  for (let end = fstatSync(descriptor).size; end > 0; end -= block.length) {
    const start = Math.max(0, end - block.length);
    writeAt(block.subarray(0, readSync(descriptor, block, 0, end - start, start)), start + bytes.length);
  }
  writeAt(bytes, 0);
}

/** Renaming over a file asks only its folder. */
function checkWritable(path: string, { mode }: Stats): void {
  if ((mode & 0o222) === 0) throw new UsageError(`Cannot write ${path}: it is read-only.`);
  accessSync(path, constants.W_OK);
}

function copyRights(descriptor: number, { uid, gid, mode }: Stats, path: string): void {
  const own = fstatSync(descriptor);
  try {
    if (own.gid !== gid) fchownSync(descriptor, own.uid, gid);
    if (own.uid !== uid) fchownSync(descriptor, uid, gid);
  } catch {
    warn(`${path} will be yours, as its owner or group cannot be kept.`);
  }
  // After the owner, whose change clears some bits.
  fchmodSync(descriptor, mode);
}

function temporaryNameFor(path: string): string {
  return `${dirname(path)}${sep}.${basename(path).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`;
}

/** On the output's own disk where it has one, as the folder for temporary files may be in memory. */
export function openSpool(output = "-"): Spool {
  const isFile =
    output !== "-" && !OPEN_DESCRIPTOR.test(output) && statSync(output, { throwIfNoEntry: false })?.isFile() !== false;
  const path = temporaryNameFor(isFile ? output : join(tmpdir(), "enumcsv"));
  const descriptor = attempt(path, () => openTemporary(path, 0o600));
  return {
    write: (piece) => attempt(isFile ? output : path, () => writeFileSync(descriptor, piece)),
    *drain() {
      const block = new Uint8Array(2 ** 20);
      for (let position = 0, size = 1; size > 0; position += size) {
        size = readSync(descriptor, block, 0, block.length, position);
        yield block.subarray(0, size);
      }
      closeSync(descriptor);
    },
  };
}

/** Throws what `openFile` would, for a command that opens its output only after long work. */
export function checkCanWrite(path: string): void {
  attempt(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (OPEN_DESCRIPTOR.test(path) || existing?.isFile() === false) return;
    if (existing) checkWritable(path, existing);
    accessSync(dirname(followLinks(path)), constants.W_OK);
  });
}

export function openFile(path: string, mayUseThreads = false): Output {
  return attempt(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, and a link is written through.
    const isReplaced = !OPEN_DESCRIPTOR.test(path) && (!existing || existing.isFile());
    const target = isReplaced ? followLinks(path) : path;
    if (existing && isReplaced) checkWritable(path, existing);
    const temporary = isReplaced ? temporaryNameFor(target) : undefined;
    const descriptor = temporary ? openTemporary(temporary) : openSync(target, "a");
    if (temporary && existing) copyRights(descriptor, existing, path);
    unfinishedFiles++;
    let written = 0;
    let behind: WriteBehind | undefined;
    const refuse = (error: unknown): never => {
      throw fileError(error, "write", path);
    };
    return {
      write(chunk) {
        const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
        if (mayUseThreads && temporary && written > WRITTEN_DIRECTLY) behind ??= new WriteBehind(descriptor, written);
        written += bytes.length;
        return behind ? behind.write(bytes).catch(refuse) : attempt(path, () => writeFileSync(descriptor, bytes));
      },
      async prepend(bytes) {
        await behind?.finish().catch(refuse);
        if (temporary) attempt(path, () => prependTo(descriptor, bytes));
        return temporary !== undefined;
      },
      async commit() {
        await behind?.finish().catch(refuse);
        await heedSignals();
        attempt(path, () => {
          closeSync(descriptor);
          if (temporary) renameSync(temporary, target);
        });
        unfinishedFiles--;
      },
    };
  });
}
