import { NONE, Report } from "../../assembly/abi.js";
import type { Kernel } from "./kernel.js";

/** How the kernel writes text. */
export interface TextStyle {
  /** A `ByteClass` for each byte. */
  readonly classes: Uint8Array;
  readonly isJson: boolean;
  readonly quote: string | null;
  readonly escape: string | null;
  readonly quoteAlways: boolean;
  readonly escapeFormulas: boolean;
  /** Throws if a text that needs quotes cannot do without them. */
  checkBare?(text: string): void;
}

/** The cells that the formula guard has given an apostrophe, and those that it has given only quotes. */
export interface GuardCounts {
  guarded: number;
  quoted: number;
}

export function loadTextStyle(kernel: Kernel, style: TextStyle): void {
  const [quote, escapeByte] = [style.quote, style.escape].map((mark) => mark?.charCodeAt(0) ?? NONE);
  kernel.wasm.setTextStyle(
    kernel.store(style.classes),
    style.isJson,
    quote,
    escapeByte,
    style.quoteAlways,
    style.escapeFormulas,
  );
  kernel.callbacks.checkBare = style.checkBare;
}

/** Takes the output that the kernel has just finished. It is valid until the next call. */
export function takeOutput(kernel: Kernel, counts: GuardCounts): Uint8Array<ArrayBuffer> {
  counts.guarded += kernel.report(Report.Guarded);
  counts.quoted += kernel.report(Report.GuardQuoted);
  return kernel.reportedBytes();
}

/** Adds texts to a list from `createLabels`, and returns that. */
export function addLabels(kernel: Kernel, labels: number, texts: readonly string[]): number {
  // One block for all: each allocation has slack after it.
  let next = texts.length > 0 ? kernel.wasm.allocate(texts.reduce((size, { length }) => size + length * 3, 0)) : 0;
  for (const text of texts) {
    const length = kernel.write(text, next);
    kernel.wasm.addLabel(labels, next, length);
    next += length;
  }
  return labels;
}
