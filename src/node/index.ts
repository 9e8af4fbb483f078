import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import type { Stage } from "../read/engine/stage.js";
import { CAN_REOPEN } from "../source/replay.js";
import { PARTS, type Parts } from "../source/several.js";
import { fileSource } from "./file-source.js";
import { readFiles, sizeOf } from "./files/read-files.js";
import type { FileSource } from "./types.js";

export type { FileSource };

/**
 * A file as a source: a regular file or a pipe, gzipped or not. It is opened anew by each read and closed when that ends.
 * A file that cannot be opened gives Node's own error, with its `code`.
 */
export function fromFile(path: string | URL): FileSource {
  return fileSource(path);
}

/**
 * Regular files as a source that reads as one table. Each has its own dialect and header, columns are matched by name,
 * and one file is open at a time.
 */
export function fromFiles(paths: Iterable<string | URL>): AsyncIterable<Uint8Array> {
  const list = typeof paths === "object" && paths !== null && Symbol.iterator in paths ? [...paths] : [];
  if (list.length === 0)
    throw new CsvError("bad_option", `fromFiles takes a list of one or more paths, not ${show(paths)}.`);
  const files = list.map((path) => fileSource(path));
  return {
    [PARTS]: {
      files,
      sizes: () => list.map(sizeOf),
      read: (settings, hooks, stage, byFile) => readFiles(list, files, settings, hooks, stage as Stage, byFile),
    } satisfies Parts,
    [CAN_REOPEN]: () => true,
    [Symbol.asyncIterator](): never {
      throw new CsvError(
        "bad_option",
        "Several files make one table, but not one series of bytes. Take them one at a time here.",
      );
    },
  };
}
