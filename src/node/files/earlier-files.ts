// A position identifies the files read before its own by hashing their sizes and their first and last bytes, not their names.
import { closeSync, openSync, readSync } from "node:fs";
import { encodeUtf8 } from "../../base/utf8.js";
import { hashOf } from "../../table/checkpoint.js";

/** Users store these hashes in their positions, so this number never changes. */
const END_BYTES = 2 ** 14;

function hashOfFile(path: string | URL, size: number, seed: number): number {
  const bytes = new Uint8Array(Math.min(size, END_BYTES));
  const descriptor = openSync(path, "r");
  try {
    let hash = hashOf(encodeUtf8(String(size)), seed);
    for (const start of new Set([0, size - bytes.length]))
      hash = hashOf(bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, start)), hash);
    return hash;
  } finally {
    closeSync(descriptor);
  }
}

/** For each file, one hash of all those before it. */
export function hashesOfEarlierFiles(paths: readonly (string | URL)[], sizes: readonly number[]): number[] {
  const hashes = [0];
  for (const [at, path] of paths.slice(0, -1).entries()) hashes.push(hashOfFile(path, sizes[at], hashes[at]));
  return hashes;
}
