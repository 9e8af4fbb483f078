// The match key of an ASCII cell. `foldText` on the host must agree with it, and covers the rest of Unicode.
import { CR, Match, NONE, SPACE, TAB } from "../abi";
import { byteAt, equalTo, lanesBelow, toLowerCase } from "../bytes";
import { Area, reserve } from "../memory";

/** For each 8-bit mask, the lanes whose bits are set, in order. */
const KEPT_LANES: usize = memory.data(256 * 8, 8);
for (let mask = 1; mask < 256; mask++) {
  const others = load<u64>(KEPT_LANES + (mask & (mask - 1)) * 8);
  store<u64>(KEPT_LANES + mask * 8, (others << 8) | <u64>ctz(mask));
}

export function reserveKey(length: u32): usize {
  return reserve(Area.Key, length);
}

// @inline
function ignoredLanes(bytes: v128, match: Match): i32 {
  if (match === Match.Case) return 0;
  const underscores = equalTo(bytes, 0x5f);
  if (match < Match.Loose) return i8x16.bitmask(underscores);
  const controls = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(<i8>TAB)), i8x16.splat(<i8>(CR - TAB)));
  const marks = v128.or(equalTo(bytes, 0x2d), equalTo(bytes, 0x2e));
  return i8x16.bitmask(v128.or(v128.or(underscores, marks), v128.or(controls, equalTo(bytes, SPACE))));
}

// bytes    in_pro_g
// kept     11.111.1
// written  inprog
// @inline
function writeKept(out: usize, bytes: v128, kept: i32): usize {
  v128.store64_lane(out, i8x16.swizzle(bytes, v128.load64_zero(KEPT_LANES + kept * 8)), 0);
  return out + popcnt(kept);
}

/** Writes the key of trimmed text to the key area. Returns its length, or `NONE` if the text is not ASCII. */
export function normalise(start: usize, length: u32, match: Match): i32 {
  const key = reserveKey(length);
  let out = key;
  let at: u32 = 0;
  if (match === Match.Ident && length > 0) {
    if (byteAt(start) > 0x7f) return NONE;
    store<u8>(out++, byteAt(start + at++));
  }
  for (; at < length; at += 16) {
    const raw = v128.load(start + at);
    const lanes = lanesBelow(length - at);
    if (i8x16.bitmask(raw) & lanes) return NONE;
    const bytes = toLowerCase(raw);
    const kept = lanes & ~ignoredLanes(bytes, match);
    out = writeKept(out, bytes, kept & 0xff);
    out = writeKept(out, i64x2.shuffle(bytes, bytes, 1, 1), kept >> 8);
  }
  if (out > key) return <i32>(out - key);
  // Text made only of ignored characters stands for itself, or `_` would match an empty cell.
  memory.copy(key, start, length);
  return length;
}
