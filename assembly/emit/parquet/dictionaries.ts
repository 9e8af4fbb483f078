// Each of these lists the different values of a chunk in `entries`, and writes each value's place there to `indexes`.
// It returns the number of entries, or 0 if there would be more than `most`.
import { sameBytes } from "../../bytes";
import { Area, reserve } from "../../memory";
import { MIX } from "./bits";

/** Only a crafted file makes values collide this often. Such a chunk gets no dictionary. */
const MAX_PROBES: u32 = 64;

/** Slots hold an entry's place plus one. */
function emptyTable(slots: u32): usize {
  const table = reserve(Area.Spans, <u64>slots * 4);
  memory.fill(table, 0, slots * 4);
  return table;
}

/** The entries are ordinals. `indexes` may be `ordinals`. */
export function indexOrdinals(indexes: usize, entries: usize, ordinals: usize, count: u32, labelCount: u32): u32 {
  const table = emptyTable(labelCount);
  let size: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const ordinal = load<u32>(ordinals + at * 4);
    if (load<u32>(table + ordinal * 4) === 0) {
      store<u32>(entries + size * 4, ordinal);
      store<u32>(table + ordinal * 4, ++size);
    }
    store<u32>(indexes + at * 4, load<u32>(table + ordinal * 4) - 1);
  }
  return size;
}

/** By their 64 bits, so that -0 is not 0. */
export function indexNumbers(indexes: usize, entries: usize, values: usize, count: u32, most: u32): u32 {
  const bits = 33 - clz(most);
  const table = emptyTable((1 << bits) + MAX_PROBES);
  let size: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const value = load<u64>(values + at * 8);
    let slot = table + <u32>(((value ^ (value >> 32)) * MIX) >> <u64>(64 - bits)) * 4;
    const last = slot + (MAX_PROBES - 1) * 4;
    while (load<u32>(slot) !== 0 && load<u64>(entries + (load<u32>(slot) - 1) * 8) !== value) {
      if (slot === last) return 0;
      slot += 4;
    }
    if (load<u32>(slot) === 0) {
      if (size === most) return 0;
      store<u64>(entries + size * 8, value);
      store<u32>(slot, ++size);
    }
    store<u32>(indexes + at * 4, load<u32>(slot) - 1);
  }
  return size;
}

// @inline
function hashOf(start: usize, length: u32): u64 {
  let hash = <u64>length;
  let at: u32 = 0;
  for (; at + 8 <= length; at += 8) hash = rotl((hash ^ load<u64>(start + at)) * MIX, 29);
  return (hash ^ (load<u64>(start + at) & (((<u64>1) << (<u64>((length - at) * 8))) - 1))) * MIX;
}

/** The values and the entries are the numbers of texts. */
export function indexTexts(
  indexes: usize,
  entries: usize,
  numbers: usize,
  count: u32,
  most: u32,
  offsets: usize,
  text: usize,
): u32 {
  const bits = 33 - clz(most);
  const table = emptyTable((1 << bits) + MAX_PROBES);
  let size: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const number = load<u32>(numbers + at * 4);
    const start = load<u32>(offsets + number * 4);
    const length = load<u32>(offsets + number * 4, 4) - start;
    let slot = table + <u32>(hashOf(text + start, length) >> <u64>(64 - bits)) * 4;
    for (const last = slot + (MAX_PROBES - 1) * 4; load<u32>(slot) !== 0; slot += 4) {
      const other = offsets + load<u32>(entries + (load<u32>(slot) - 1) * 4) * 4;
      if (load<u32>(other, 4) - load<u32>(other) === length && sameBytes(text + load<u32>(other), text + start, length))
        break;
      if (slot === last) return 0;
    }
    if (load<u32>(slot) === 0) {
      if (size === most) return 0;
      store<u32>(entries + size * 4, number);
      store<u32>(slot, ++size);
    }
    store<u32>(indexes + at * 4, load<u32>(slot) - 1);
  }
  return size;
}
