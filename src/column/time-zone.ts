// The offsets of time zones, from `Intl`. All times here are in seconds.
import { ZONE_SPAN_BITS } from "../../assembly/abi.js";

/** The second within a span from which `after` holds, and the two offsets. */
export type Span = readonly [change: number, before: number, after: number];

const SPAN_SECONDS = 2 ** ZONE_SPAN_BITS;
const LAST_SECOND = 8.64e12;
const MAX_SPANS_KEPT = 2 ** 15;
const MAX_ZONES_KEPT = 16;
const FIXED_OFFSET = /^[+-](?:[01]\d|2[0-3]):[0-5]\d$/;

const zones = new Map<string, TimeZone>();

function parseOffset(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([+\u2212-])(\d\d):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  return (sign === "+" ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) || 0;
}

export class TimeZone {
  readonly #name: string;
  readonly #format: Intl.DateTimeFormat | undefined;
  readonly #spans = new Map<number, Span>();

  /** Throws a `RangeError` if the runtime does not know the name. */
  static named(name: string): TimeZone {
    if (zones.size === MAX_ZONES_KEPT) zones.clear();
    const zone = zones.get(name) ?? new TimeZone(name);
    zones.set(name, zone);
    return zone;
  }

  private constructor(timeZone: string) {
    this.#name = timeZone;
    // Node 20's Intl takes no plain offset.
    if (!FIXED_OFFSET.test(timeZone))
      this.#format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  }

  span(number: number): Span {
    if (this.#spans.size === MAX_SPANS_KEPT) this.#spans.clear();
    const span = this.#spans.get(number) ?? this.#findChange(number * SPAN_SECONDS);
    this.#spans.set(number, span);
    return span;
  }

  offsetAt(time: number): number {
    const number = Math.floor(time / SPAN_SECONDS);
    const [change, before, after] = this.span(number);
    return time - number * SPAN_SECONDS < change ? before : after;
  }

  #ask(time: number): number {
    return parseOffset(this.#format?.format(Math.min(Math.max(time, -LAST_SECOND), LAST_SECOND) * 1000) ?? this.#name);
  }

  #findChange(start: number): Span {
    let [last, change] = [0, SPAN_SECONDS];
    const [before, after] = [this.#ask(start), this.#ask(start + change)];
    while (before !== after && change - last > 1) {
      const middle = (last + change) >> 1;
      if (this.#ask(start + middle) === before) last = middle;
      else change = middle;
    }
    return [change, before, after];
  }
}
