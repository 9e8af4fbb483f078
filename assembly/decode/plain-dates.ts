// The fast path for dates: cells that differ from the last one parsed only in the digits of their parts.
//
//   cell      "9.04.2031 10:05"
//   fixed     ".  .     _  :  "     these bytes must be the same, and the others digits
//   gathered  2031 04 09 10 05 00   by two swizzles, with zeros where a part is short or absent
import { Status } from "../abi";
import { byteAt, fillAfter } from "../bytes";
import { allocate, REPORT } from "../memory";
import { timeOf } from "./calendar";
import { Column } from "./column";
import {
  DIGIT_ADDRESSES,
  fractionAt,
  fractionEnd,
  hasZone,
  isPlainDate,
  noteTime,
  PART_DIGITS,
  zoneMinutes,
} from "./date";

import { Zone } from "./zone";

const MAX_LENGTH: u32 = 32;

@unmanaged
class Template {
  // The cell filled to 32 bytes, with "0" for each digit; and the most by which each byte may exceed that.
  least: v128;
  leastHigh: v128;
  range: v128;
  rangeHigh: v128;
  gather: v128;
  gatherHigh: v128;
  length: u32;
  /** 0 if there is no fraction. */
  fraction: u32;
  zoneMinutes: i32;
  hasZone: bool;
  hasTime: bool;
}

function freeDigit(template: usize, offset: usize): void {
  store<u8>(template + offset, 0x30);
  store<u8>(template + offset, 9, offsetof<Template>("range"));
}

/** Makes the raw field whose date was just parsed the template for the fields after it. */
export function learnTemplate(column: Column, start: usize, end: usize): void {
  const length = <u32>(end - start);
  // Text with escapes is parsed from a copy, so its digits lie outside the field and it cannot be a template.
  if (
    !isPlainDate ||
    length > MAX_LENGTH ||
    load<u32>(DIGIT_ADDRESSES) - <u32>start >= length ||
    column.hasNumericNulls
  )
    return;
  if (!column.template) column.template = allocate(offsetof<Template>());
  const address = column.template;
  const template = changetype<Template>(address);
  template.least = v128.or(v128.load(start), v128.load(fillAfter(length)));
  template.leastHigh = v128.or(v128.load(start, 16), v128.load(fillAfter(length), 16));
  template.range = template.rangeHigh = i8x16.splat(0);
  template.gather = template.gatherHigh = i8x16.splat(-1);
  for (let lane: u32 = 0; lane < PART_DIGITS; lane++) {
    const offset = load<u32>(DIGIT_ADDRESSES + lane * 4) - <u32>start;
    if (offset >= length) continue;
    freeDigit(address, offset);
    store<u8>(address + (offset & 16) + lane, offset & 15, offsetof<Template>("gather"));
  }
  template.fraction = fractionAt ? <u32>(fractionAt - start) : 0;
  for (let digit = fractionAt; fractionAt && digit < fractionEnd; digit++) freeDigit(address, digit - start);
  template.length = length;
  template.zoneMinutes = zoneMinutes;
  template.hasZone = hasZone;
  template.hasTime = !column.layout && load<u32>(DIGIT_ADDRESSES, (PART_DIGITS - 6) * 4) !== 0;
}

/** Writes a time for each row from `first` on until a cell does not fit the template, and returns that row. */
export function parsePlainDates(column: Column, first: usize, end: usize, fieldOffset: usize, firstOut: usize): usize {
  const template = changetype<Template>(column.template);
  const zone: Zone | null = template.hasZone ? null : column.zone;
  let row = first;
  for (let out = firstOut; row < end; row += 4, out += 8) {
    const field = <usize>load<u32>(row) + fieldOffset - 4;
    const start = <usize>load<u32>(field) + 1;
    if (load<u32>(field, 4) - <u32>start !== template.length) break;
    const fill = fillAfter(template.length);
    const low = i8x16.sub(v128.or(v128.load(start), v128.load(fill)), template.least);
    const high = i8x16.sub(v128.or(v128.load(start, 16), v128.load(fill, 16)), template.leastHigh);
    if (v128.any_true(v128.or(i8x16.sub_sat_u(low, template.range), i8x16.sub_sat_u(high, template.rangeHigh)))) break;
    const digits = v128.or(i8x16.swizzle(low, template.gather), i8x16.swizzle(high, template.gatherHigh));
    const parts = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(0x0a01)), 8);
    const fraction = start + template.fraction;
    const status = timeOf(
      <i32>i16x8.extract_lane_u(parts, 0) * 100 + <i32>i16x8.extract_lane_u(parts, 1),
      i16x8.extract_lane_u(parts, 2),
      i16x8.extract_lane_u(parts, 3),
      i16x8.extract_lane_u(parts, 4),
      i16x8.extract_lane_u(parts, 5),
      i16x8.extract_lane_u(parts, 6),
      template.fraction ? byteAt(fraction) * 100 + byteAt(fraction + 1) * 10 + byteAt(fraction + 2) - 0x30 * 111 : 0,
      template.zoneMinutes,
      zone,
    );
    if (status !== Status.Ok) break;
    store<u64>(out, load<u64>(REPORT));
  }
  if (row > first && template.hasTime) noteTime();
  return row;
}
