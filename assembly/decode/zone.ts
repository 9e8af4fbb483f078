// The offsets of a time zone, from a cache of spans of time that the host describes once each.
import { ZONE_SPAN_BITS, ZoneSpan } from "../abi";
import { describeZoneSpan } from "../host";
import { allocateZeroed } from "../memory";

/** Enough for 136 years. */
const CACHED_SPANS = 1 << 14;
/** Makes the number of every span that a `Date` can reach positive. */
const SPAN_BIAS = 1 << 26;
const DAY: i64 = 86400;

export const NO_SUCH_TIME: i64 = i64.MIN_VALUE;

@unmanaged
export class Zone {
  id: i32;
  spans: usize;

  /** In seconds, as all times are here. */
  offsetAt(time: i64): i64 {
    const span = <i32>(time >> ZONE_SPAN_BITS);
    const entry = this.spans + (span & (CACHED_SPANS - 1)) * ZoneSpan.Words * 4;
    if (load<i32>(entry, ZoneSpan.Tag * 4) !== span + SPAN_BIAS) {
      describeZoneSpan(this.id, span, entry);
      store<i32>(entry, span + SPAN_BIAS, ZoneSpan.Tag * 4);
    }
    const isAfter = (<i32>time & ((1 << ZONE_SPAN_BITS) - 1)) >= load<i32>(entry, ZoneSpan.Change * 4);
    return load<i32>(entry + (isAfter ? ZoneSpan.After : ZoneSpan.Before) * 4);
  }

  /** The first time at which the zone's clocks show `local`, or `NO_SUCH_TIME`. */
  timeOf(local: i64): i64 {
    const before = this.offsetAt(local - DAY);
    const after = this.offsetAt(local + DAY);
    if (before === after || this.offsetAt(local - before) === before) return local - before;
    return this.offsetAt(local - after) === after ? local - after : NO_SUCH_TIME;
  }

  /** Whether the clocks, which show `local` at `time`, show it again later. */
  showsAgain(local: i64, time: i64): bool {
    const after = this.offsetAt(local + DAY);
    return local - after > time && this.offsetAt(local - after) === after;
  }

  /** The time at which the clocks jump over `midnight`, or `NO_SUCH_TIME` if they skip all of its day. */
  jumpOver(midnight: i64): i64 {
    const after = this.offsetAt(midnight + DAY);
    let early = midnight - after;
    let late = midnight - this.offsetAt(midnight - DAY);
    while (late - early > 1) {
      const middle = (early + late) >> 1;
      if (this.offsetAt(middle) === after) late = middle;
      else early = middle;
    }
    return late + after < midnight + DAY ? late : NO_SUCH_TIME;
  }
}

export function createZone(id: i32): Zone {
  const zone = changetype<Zone>(allocateZeroed(offsetof<Zone>()));
  zone.id = id;
  zone.spans = allocateZeroed(CACHED_SPANS * ZoneSpan.Words * 4);
  return zone;
}
