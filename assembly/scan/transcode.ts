// From single-byte encodings and UTF-16 to UTF-8, with ASCII as a plain copy. Both may write 32 bytes too many.
import { Report } from "../abi";
import { byteAt } from "../bytes";
import { report } from "../memory";

/** UTF-8 never holds this byte, so the row that it is in is refused. */
const BAD_BYTE = 0xff;

/** `table` has a word for each byte from 0x80 on: up to three bytes of UTF-8, and their number. Returns the end of the output. */
export function widenBytes(start: usize, end: usize, firstOut: usize, table: usize): usize {
  let out = firstOut;
  for (let at = start; at < end; ) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    v128.store(out, low);
    v128.store(out, high, 16);
    if (!i8x16.bitmask(v128.or(low, high)) && at + 32 <= end) {
      at += 32;
      out += 32;
      continue;
    }
    const plain = min<usize>(ctz(i8x16.bitmask(low) | (i8x16.bitmask(high) << 16)), end - at);
    at += plain;
    out += plain;
    for (; at < end && byteAt(at) > 0x7f; at++) {
      const entry = load<u32>(table + (byteAt(at) - 0x80) * 4);
      store<u32>(out, entry);
      out += entry >> 24;
    }
  }
  return out;
}

// @inline
function unitAt(at: usize, isBigEndian: bool): u32 {
  return isBigEndian ? <u32>bswap<u16>(load<u16>(at)) : <u32>load<u16>(at);
}

// @inline
function writePoint(out: usize, point: u32): usize {
  const length: u32 = 1 + <u32>(point > 0x7f) + <u32>(point > 0x7ff) + <u32>(point > 0xffff);
  const sixes = (point >> 18) | ((point >> 4) & 0x3f00) | ((point << 10) & 0x3f0000) | ((point << 24) & 0x3f000000);
  store<u32>(out, length === 1 ? point : ((sixes | 0x80808080) >> (32 - length * 8)) | ((0xf00 >> length) & 0xff));
  return out + length;
}

/** Leaves a last odd byte, or the first half of a pair, and reports where it stopped. Returns the end of the output. */
export function narrowUnits(start: usize, end: usize, firstOut: usize, isBigEndian: bool): usize {
  const beyondAscii = i16x8.splat(isBigEndian ? <i16>0x80ff : <i16>0xff80);
  const shift = isBigEndian ? 8 : 0;
  let out = firstOut;
  let at = start;
  while (at + 1 < end) {
    const low = v128.load(at);
    const high = v128.load(at, 16);
    if (at + 32 <= end && !v128.any_true(v128.and(v128.or(low, high), beyondAscii))) {
      v128.store(out, i8x16.narrow_i16x8_u(i16x8.shr_u(low, shift), i16x8.shr_u(high, shift)));
      at += 32;
      out += 16;
      continue;
    }
    for (const stop = min(at + 32, end - 1); at < stop; at += 2) {
      const unit = unitAt(at, isBigEndian);
      if (unit >> 11 !== 0x1b) out = writePoint(out, unit);
      else if (unit < 0xdc00 && at + 3 >= end) {
        report(Report.Consumed, at);
        return out;
      } else if (unit < 0xdc00 && unitAt(at + 2, isBigEndian) >> 10 === 0x37) {
        at += 2;
        out = writePoint(out, 0x10000 + ((unit & 0x3ff) << 10) + (unitAt(at, isBigEndian) & 0x3ff));
      } else store<u8>(out++, BAD_BYTE);
    }
  }
  report(Report.Consumed, at);
  return out;
}
