// Guesses where a row starts in the middle of a file. A wrong guess costs time, never a wrong result.
import { readSync } from "node:fs";
import { CR, LF } from "../../../assembly/abi.js";
import type { Dialect } from "../../schema/types.js";

const sample = Buffer.alloc(16384);

/** Whether the first quote after `start` that shows its role closes a field, so that `start` is inside that field. */
function isInsideQuotes(bytes: Buffer, start: number, { quote, delimiter }: Dialect): boolean {
  if (quote === null) return false;
  const quoteByte = quote.charCodeAt(0);
  const isSeparator = (byte: number): boolean => byte === LF || byte === CR || byte === delimiter.charCodeAt(0);
  let isOdd = false;
  for (
    let at = bytes.indexOf(quoteByte, start);
    at >= 0 && at + 1 < bytes.length;
    at = bytes.indexOf(quoteByte, at + 1)
  ) {
    if (bytes[at + 1] === quoteByte) at++;
    else if (isSeparator(bytes[at - 1]) === isSeparator(bytes[at + 1])) isOdd = !isOdd;
    else return isSeparator(bytes[at + 1]) !== isOdd;
  }
  return false;
}

/** A line start after `position` that is probably a row start, or undefined if no line ends nearby. */
export function guessRowStart(descriptor: number, position: number, dialect: Dialect): number | undefined {
  const bytes = sample.subarray(0, readSync(descriptor, sample, 0, sample.length, position));
  let first: number | undefined;
  for (let at = 1, tries = 0; at < bytes.length && tries < 32; at++) {
    if (bytes[at - 1] !== LF && (bytes[at - 1] !== CR || bytes[at] === LF)) continue;
    if (!isInsideQuotes(bytes, at, dialect)) return position + at;
    first ??= position + at;
    tries++;
  }
  return first;
}
