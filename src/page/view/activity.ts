// The strip that shows what is running, how fast, and what went wrong.
import { Cancelled, runJob } from "../jobs.js";
import type { Jobs } from "../protocol.js";
import { byId, counted, keepingFocus, number } from "./dom.js";

let latest = 0;

export function showFailure(message: string): void {
  byId("failure").textContent = message;
}

export function showStatus(message: string): void {
  byId("status").textContent = message;
}

/** Runs a job with a progress bar. Gives undefined if it failed or was cancelled, and has then said so. */
export async function perform<Name extends keyof Jobs>(
  title: string,
  job: Name,
  ...args: Parameters<Jobs[Name]>
): Promise<ReturnType<Jobs[Name]> | undefined> {
  const turn = ++latest;
  const gauge = byId<HTMLProgressElement>("progress");
  let start = performance.now();
  let reached = 0;
  showStatus(`${title}…`);
  gauge.removeAttribute("value");
  byId("speed").textContent = "";
  byId("activity").hidden = false;
  try {
    const result = await runJob(job, args, ({ bytesRead, totalBytes, rows }) => {
      // A job may read the file more than once.
      if (bytesRead < reached) start = performance.now();
      reached = bytesRead;
      gauge.value = bytesRead / (totalBytes || 1);
      const elapsed = performance.now() - start;
      byId("speed").textContent =
        counted(rows, "row") + (elapsed > 20 ? `, ${number(bytesRead / 1e3 / elapsed)} MB/s` : "");
    });
    showStatus("");
    return result;
  } catch (error) {
    if (turn !== latest) return undefined;
    showStatus(error instanceof Cancelled ? "Cancelled." : "");
    if (!(error instanceof Cancelled)) showFailure((error as Error).message);
    return undefined;
  } finally {
    if (turn === latest) keepingFocus(() => byId("activity").toggleAttribute("hidden", true));
  }
}
