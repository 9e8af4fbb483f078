// Where data goes: standard output, or a file that appears whole or not at all.
import { once } from "node:events";
import {
  closeSync,
  fchmodSync,
  fstatSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { printable } from "../base/text.js";
import { decodeUtf8 } from "../base/utf8.js";
import { clearProgress } from "./progress.js";
import { fileError, UsageError } from "./usage-error.js";

export interface Output {
  write(chunk: Uint8Array | string): Promise<void> | void;
  /** Puts bytes before all that was written. Returns false where that cannot be done. */
  prepend?(bytes: Uint8Array): boolean;
  /** Makes what was written appear. */
  commit(): void;
}

export interface OutputFlags {
  readonly output?: string;
  readonly rejects?: string;
}

const temporaryFiles = new Set<string>();

function removeTemporaryFiles(): void {
  for (const path of temporaryFiles) rmSync(path, { force: true });
}

/** However the process ends, short of being killed outright, no half file stays. */
export function cleanUpOnExit(): void {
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

export const standardOutput: Output = {
  async write(chunk) {
    clearProgress();
    // A stream keeps the bytes for a while, and the caller reuses them.
    let data = typeof chunk === "string" ? chunk : new Uint8Array(chunk);
    if (process.stdout.isTTY && typeof data !== "string")
      data = decodeUtf8(data).split(/\r?\n/).map(printable).join("\n");
    if (!process.stdout.write(data)) await once(process.stdout, "drain");
  },
  commit() {},
};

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

export function openOutput(path: string | undefined): Output {
  if (path === undefined || path === "-") return standardOutput;
  return attempt(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe cannot be replaced, and a link is written through.
    const target = existing?.isFile() ? realpathSync(path) : path;
    const temporary =
      existing && !existing.isFile()
        ? undefined
        : join(dirname(target), `.${basename(target).slice(0, 50)}.${Math.random().toString(36).slice(2)}.tmp`);
    const descriptor = openSync(temporary ?? target, temporary ? "wx+" : "w");
    if (temporary) temporaryFiles.add(temporary);
    if (temporary && existing) fchmodSync(descriptor, existing.mode);
    return {
      write: (chunk) => attempt(path, () => writeFileSync(descriptor, chunk)),
      prepend(bytes) {
        if (temporary) attempt(path, () => prependTo(descriptor, bytes));
        return temporary !== undefined;
      },
      commit: () =>
        attempt(path, () => {
          closeSync(descriptor);
          if (temporary) renameSync(temporary, target);
        }),
    };
  });
}

function identityOf(path: string, descriptor: number): string | undefined {
  let stats: Stats;
  try {
    stats = path === "-" ? fstatSync(descriptor) : statSync(path);
  } catch {
    // Opening it will report what is wrong, if anything is.
    return resolve(path);
  }
  return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Refuses to write over an input, or to write two outputs to one file, under whatever names. */
export function checkDistinct(inputs: readonly (string | undefined)[], outputs: readonly (string | undefined)[]): void {
  const taken = new Set(inputs.map((path) => path && identityOf(path, 0)));
  for (const path of outputs) {
    const identity = path && identityOf(path, 1);
    if (identity && taken.has(identity))
      throw new UsageError(
        `Cannot write ${path === "-" ? "standard output" : path}: this command also uses that file. Choose another name.`,
      );
    taken.add(identity);
  }
}

export function openOutputs(
  inputs: readonly (string | undefined)[],
  flags: OutputFlags,
): { output: Output; rejects?: Output } {
  if (flags.rejects === "-") throw new UsageError("--rejects needs a file name.");
  checkDistinct(inputs, [flags.output ?? "-", flags.rejects]);
  return {
    output: openOutput(flags.output),
    rejects: flags.rejects === undefined ? undefined : openOutput(flags.rejects),
  };
}
