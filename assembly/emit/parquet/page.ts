// The body of one page of Parquet. The host starts it, puts its levels and values, and takes it compressed.
import { Report } from "../../abi";
import { copyCell } from "../../bytes";
import { Area, report, reserve } from "../../memory";
import { lengthOf, restartOutput, roomFor, startOutput } from "../output";
import { packBits, putHybrid, putRun } from "./bits";

import { compress } from "./snappy";

let out: usize = 0;

export function startPage(): void {
  out = startOutput();
}

function makeRoom(count: u32, bytesEach: u32): void {
  out = roomFor(out, <u64>count * bytesEach + 256);
}

/** With no `levels`, all are 1. */
export function putLevels(levels: usize, count: u32, width: u32): void {
  makeRoom(count, 1);
  const end = levels ? putHybrid(out + 4, levels, count, width) : putRun(out + 4, 1, count, width);
  store<u32>(out, <u32>(end - out) - 4);
  out = end;
}

export function putIndexes(indexes: usize, count: u32, width: u32): void {
  makeRoom(count, 5);
  store<u8>(out, width);
  out = putHybrid(out + 1, indexes, count, width);
}

export function putBooleans(words: usize, count: u32): void {
  makeRoom(count, 1);
  memory.fill(words + count * 4, 0, 28);
  out = packBits(out, words, (count + 7) & ~7, 1);
}

/** 64-bit values in 8 bytes as they are, in 4, or for a decimal in 9 with the highest first. */
export function putNumbers(values: usize, count: u32, width: u32): void {
  makeRoom(count, width);
  if (width === 8) memory.copy(out, values, count * 8);
  for (let at: u32 = 0; at < count && width !== 8; at++) {
    const value = load<i64>(values + at * 8);
    store<u32>(out + at * width, <u32>(width === 4 ? value : value >> 63));
    if (width === 9) store<i64>(out + at * width, bswap<i64>(value), 1);
  }
  out += count * width;
}

export function putBytes(bytes: usize, size: u32): void {
  makeRoom(size, 1);
  memory.copy(out, bytes, size);
  out += size;
}

/** Each of the texts with these numbers, after its length. */
export function putTexts(numbers: usize, count: u32, offsets: usize, text: usize): void {
  let end = out;
  for (let at: u32 = 0; at < count; at++) {
    const offset = offsets + load<u32>(numbers + at * 4) * 4;
    const length = load<u32>(offset, 4) - load<u32>(offset);
    end = roomFor(end, <u64>length + 4);
    store<u32>(end, length);
    end = copyCell(end + 4, text + load<u32>(offset), length);
  }
  out = end;
}

/** Reports the compressed bytes, and returns how many there were before. */
export function finishPage(): u32 {
  const length = lengthOf(out);
  const compressed = reserve(Area.Text, <u64>length + length / 6 + 32);
  report(Report.Text, compressed);
  report(Report.TextLength, compress(compressed, restartOutput(), length) - compressed);
  return length;
}
