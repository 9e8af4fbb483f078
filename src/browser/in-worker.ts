// What the scripts of both workers need.
import { CsvError, toFault } from "../base/errors.js";
import type { FromJobWorker } from "./job-protocol.js";
import type { FromAnyWorker, FromWorker } from "./protocol.js";

let onChunk: ((chunk: string | Uint8Array | undefined) => void) | undefined;

export function send(message: FromAnyWorker | FromWorker | FromJobWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

export function sendFailure(error: unknown): void {
  send(error instanceof CsvError ? { type: "fault", fault: toFault(error) } : { type: "crash", error });
}

/** A source that the page hands over, a chunk for each request. */
export async function* pulledChunks(): AsyncGenerator<string | Uint8Array> {
  for (;;) {
    send({ type: "pull" });
    const chunk = await new Promise<string | Uint8Array | undefined>((resolve) => {
      onChunk = resolve;
    });
    if (chunk === undefined) return;
    yield chunk;
  }
}

/** Without a chunk, the source has ended. */
export function takeChunk(chunk: string | Uint8Array | undefined): void {
  onChunk?.(chunk);
}
