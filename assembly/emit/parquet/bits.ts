// Small numbers as Parquet packs them: levels, and indexes into a dictionary. All come as 32-bit words.

/** Multiplying by it mixes 64 bits into the highest ones. */
export const MIX: u64 = 0x9e3779b9_7f4a7c15;

/** A run of equal values this long is worth ending a packed one for. */
const MIN_RUN_LENGTH: u32 = 24;
/** Of eight values each. Their count then fits in one byte. */
const MAX_GROUPS: u32 = 63;

export function putVarint(first: usize, number: u64): usize {
  let out = first;
  let rest = number;
  for (; rest >= 0x80; rest >>= 7) store<u8>(out++, <u32>rest | 0x80);
  store<u8>(out, <u32>rest);
  return out + 1;
}

/** Lowest bit first. `count` is a multiple of eight. */
export function packBits(first: usize, values: usize, count: u32, width: u32): usize {
  let out = first;
  const end = values + count * 4;
  if (width <= 8) {
    for (let at = values; at < end; at += 32, out += width) {
      const low =
        load<u32>(at) |
        (load<u32>(at, 4) << width) |
        (load<u32>(at, 8) << (width * 2)) |
        (load<u32>(at, 12) << (width * 3));
      const high =
        load<u32>(at, 16) |
        (load<u32>(at, 20) << width) |
        (load<u32>(at, 24) << (width * 2)) |
        (load<u32>(at, 28) << (width * 3));
      store<u64>(out, <u64>low | ((<u64>high) << (<u64>(width * 4))));
    }
    return out;
  }
  let pending: u64 = 0;
  let bits: u32 = 0;
  for (let at = values; at < end; at += 4) {
    pending |= (<u64>load<u32>(at)) << (<u64>bits);
    bits += width;
    store<u64>(out, pending);
    out += bits >> 3;
    pending >>= <u64>(bits & ~7);
    bits &= 7;
  }
  return out;
}

// @inline
function runAt(values: usize, start: u32, count: u32): u32 {
  const value = load<u32>(values + start * 4);
  const last = min(count, start + MIN_RUN_LENGTH) - 1;
  if (load<u32>(values + last * 4) !== value || load<u32>(values + ((start + last) >> 1) * 4) !== value) return 0;
  let end = start + 1;
  while (end < count && load<u32>(values + end * 4) === value) end++;
  return end > last ? end - start : 0;
}

export function putRun(first: usize, value: u32, count: u32, width: u32): usize {
  const out = putVarint(first, (<u64>count) << 1);
  store<u32>(out, value);
  return out + ((width + 7) >> 3);
}

/** Runs of one value, and packed groups between them. The seven words after the values are overwritten. */
export function putHybrid(first: usize, values: usize, count: u32, width: u32): usize {
  let out = first;
  memory.fill(values + count * 4, 0, 28);
  for (let start: u32 = 0; start < count; ) {
    const run = runAt(values, start, count);
    if (run > 0) {
      out = putRun(out, load<u32>(values + start * 4), run, width);
      start += run;
      continue;
    }
    let groups: u32 = 1;
    while (groups < MAX_GROUPS && start + groups * 8 < count && runAt(values, start + groups * 8, count) === 0)
      groups++;
    store<u8>(out, groups * 2 + 1);
    out = packBits(out + 1, values + start * 4, groups * 8, width);
    start += groups * 8;
  }
  return out;
}
