import { CR, LF } from "../../assembly/abi.js";
import { joinBytes } from "../base/utf8.js";
import type { Settings } from "../schema/settings.js";
import type { Batch } from "../table/batch.js";

export const BYTE_ORDER_MARK: readonly number[] = [0xef, 0xbb, 0xbf];

/** The settings that `Rejects` needs. */
export const KEEPS_REJECTS: Partial<Settings> = { skipsInvalid: true, reportsEverySkip: true, keepsPreamble: true };

/** Makes a file of the skipped rows, between all that stood above the first row and the footer, so that the same schema reads it. */
export class Rejects {
  #lineEnd: Uint8Array | undefined;

  /** The next part of the file. */
  partFor({ meta, skipped, footer }: Batch): Uint8Array<ArrayBuffer> {
    const { preamble = new Uint8Array(0), hasMark, dialect } = meta;
    // The mark overrules an encoding in the schema. A file that falls back to one later has none there.
    const head = this.#lineEnd
      ? []
      : [Uint8Array.from(hasMark || dialect.encoding !== "utf-8" ? BYTE_ORDER_MARK : []), preamble];
    this.#lineEnd ??= preamble.at(-2) === CR && preamble.at(-1) === LF ? Uint8Array.of(CR, LF) : Uint8Array.of(LF);
    return joinBytes([
      ...head,
      ...skipped.flatMap(({ bytes }) => [bytes as Uint8Array, this.#lineEnd as Uint8Array]),
      ...(footer ? [footer] : []),
    ]);
  }
}
