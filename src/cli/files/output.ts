// Where data goes: standard output, or a file that appears whole or not at all.

import { once } from "node:events";
import { printable } from "../../base/text.js";
import { decodeUtf8 } from "../../base/utf8.js";
import { clearProgress } from "../terminal/progress.js";
import { UsageError } from "../usage-error.js";
import { isGzipName } from "./formats.js";
import { hasUnfinishedFiles, type Output, openFile } from "./output-file.js";
import { identityOf } from "./paths.js";

export interface OutputFlags {
  readonly output?: string;
  readonly rejects?: string;
  readonly threads?: number | "auto" | undefined;
}

let isPipeClosed = false;

/** Called when the reader of standard output, such as `head`, closes the pipe. Exits, unless there is a file to finish. */
export function onClosedPipe(): void {
  isPipeClosed = true;
  if (!hasUnfinishedFiles()) process.exit();
}

export const standardOutput: Output = {
  async write(chunk) {
    if (isPipeClosed) return;
    clearProgress();
    // The bytes are copied, because the stream holds on to them and the caller reuses its buffer.
    let data = typeof chunk === "string" ? chunk : new Uint8Array(chunk);
    if (process.stdout.isTTY && typeof data !== "string")
      data = decodeUtf8(data).split(/\r?\n/).map(printable).join("\n");
    // The stream's own listener deals with an error.
    if (!process.stdout.write(data)) await once(process.stdout, "drain").catch(() => {});
  },
  commit() {},
};

function gzipped(file: Output): Output {
  const starting = import("node:zlib").then(({ createGzip }) => {
    const gzip = createGzip({ chunkSize: 2 ** 18 });
    const copying = (async () => {
      for await (const chunk of gzip) await file.write(chunk);
    })();
    // A failure is reported by a later write or by the commit.
    copying.catch(() => {});
    return { gzip, copying };
  });
  return {
    async write(chunk) {
      const { gzip, copying } = await starting;
      if (!gzip.destroyed && !gzip.write(Buffer.from(chunk))) await once(gzip, "drain").catch(() => {});
      if (gzip.destroyed) await copying;
    },
    async commit() {
      const { gzip, copying } = await starting;
      gzip.end();
      await copying;
      await file.commit();
    },
  };
}

export function openOutput(path: string | undefined, mayUseThreads = false): Output {
  if (path === undefined || path === "-" || path === "/dev/stdout") return standardOutput;
  // The path may be another name for the file that standard output is redirected to.
  if (!isGzipName(path) && identityOf(path, 1) === (identityOf("-", 1) ?? "")) return standardOutput;
  return isGzipName(path) ? gzipped(openFile(path)) : openFile(path, mayUseThreads);
}

export async function writeWhole(path: string | undefined, text: string): Promise<void> {
  const output = openOutput(path);
  await output.write(text);
  await output.commit();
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
    output: openOutput(flags.output, flags.threads !== 1),
    rejects: flags.rejects === undefined ? undefined : openOutput(flags.rejects),
  };
}
