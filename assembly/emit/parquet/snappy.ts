// Snappy's raw format: the length, and then literals and copies of what came up to 64 KiB before.
import { Area, reserve } from "../../memory";
import { MIX, putVarint } from "./bits";

const BLOCK: u32 = 1 << 16;
const MAX_TABLE_BITS: u32 = 14;
/** No match starts this near to the end of a block. */
const MARGIN: u32 = 12;

// @inline
function putLiteral(first: usize, text: usize, length: u32): usize {
  if (length <= 16) {
    store<u8>(first, (length - 1) << 2);
    v128.store(first, v128.load(text), 1);
    return first + length + <u32>(length > 0);
  }
  // A longer length follows the tag, in two bytes.
  const isLong = length > 60;
  store<u32>(first, isLong ? (61 << 2) | ((length - 1) << 8) : (length - 1) << 2);
  const out = first + (isLong ? 3 : 1);
  memory.copy(out, text, length);
  return out + length;
}

// @inline
function putCopy(first: usize, distance: u32, whole: u32): usize {
  let out = first;
  let length = whole;
  // One copy takes 4 to 64 bytes.
  for (; length > 64; length -= 60, out += 3) store<u32>(out, 2 | (59 << 2) | (distance << 8));
  const isShort = <u32>(length < 12) & <u32>(distance < 2048);
  const short = 1 | ((length - 4) << 2) | ((distance >> 8) << 5) | ((distance & 0xff) << 8);
  store<u32>(out, select<u32>(short, 2 | ((length - 1) << 2) | (distance << 8), isShort));
  return out + 3 - isShort;
}

function compressBlock(first: usize, start: usize, size: u32, table: usize): usize {
  const bits = min(MAX_TABLE_BITS, 32 - clz(size));
  memory.fill(table, 0, 2 << bits);
  const end = start + size;
  let out = first;
  let literal = start;
  // The steps grow with the misses, so that bytes which do not compress cost little.
  let misses: u32 = 32;
  for (let at = start + 1; at + MARGIN < end; ) {
    const word = load<u32>(at);
    // A hash of five bytes passes over matches of only four, which cost more time than they save room.
    const slot = table + <u32>(((load<u64>(at) << 24) * MIX) >> <u64>(64 - bits)) * 2;
    const earlier = start + load<u16>(slot);
    store<u16>(slot, at - start);
    if (load<u32>(earlier) !== word) {
      at += misses++ >> 5;
      continue;
    }
    let length: u32 = 4;
    let differs = load<u64>(at, 4) ^ load<u64>(earlier, 4);
    while (differs === 0 && at + length < end) {
      length += 8;
      differs = load<u64>(at + length) ^ load<u64>(earlier + length);
    }
    length = min(length + (<u32>ctz(differs) >> 3), <u32>(end - at));
    out = putCopy(putLiteral(out, literal, <u32>(at - literal)), <u32>(at - earlier), length);
    at += length;
    literal = at;
    misses = 32;
  }
  return putLiteral(out, literal, <u32>(end - literal));
}

/** `first` has room for a sixth more than `length`, and 32 bytes. Returns where the output ends. */
export function compress(first: usize, input: usize, length: u32): usize {
  const table = reserve(Area.Spans, 2 << MAX_TABLE_BITS);
  let out = putVarint(first, length);
  for (let done: u32 = 0; done < length; done += BLOCK)
    out = compressBlock(out, input + done, min(BLOCK, length - done), table);
  return out;
}
