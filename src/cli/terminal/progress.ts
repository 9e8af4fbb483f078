import type { Progress } from "../../schema/types.js";
import { bar, counted } from "./terminal.js";

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

let isShown = false;

export function clearProgress(): void {
  if (isShown) process.stderr.write(CLEAR_LINE);
  isShown = false;
}

/** Draws on a terminal once the work has proved long. Elsewhere there is nothing to draw. */
export function progressBar(): ((progress: Progress) => void) | undefined {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return undefined;
  const start = performance.now();
  let nextDraw = start + QUIET_MS;
  return ({ bytesRead, totalBytes, rows }) => {
    const now = performance.now();
    if (now < nextDraw) return;
    nextDraw = now + REDRAW_MS;
    const share = totalBytes ? Math.min(1, bytesRead / totalBytes) : undefined;
    const gauge =
      share === undefined
        ? `${Math.round(bytesRead / 1e6)} MB`
        : `${bar(share, BAR_WIDTH).padEnd(BAR_WIDTH, "·")} ${Math.floor(share * 100)}%`;
    const line = `${gauge}  ${counted(rows, "row")}  ${Math.round(bytesRead / 1e3 / (now - start))} MB/s`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
    isShown = true;
  };
}
