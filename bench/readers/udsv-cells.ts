// uDSV with hand-made code for lists, money and local times.
import type { Pass, Workload } from "../types.js";
import { zeroes } from "./shared.js";
import { MATCHERS } from "./tally.js";
import { createParser, stream } from "./udsv.js";

const KEPT = 8192;

/** Whole cells are remembered, which is several times faster than splitting each. */
export function survey(workload: Workload): Pass {
  const parser = createParser(workload);
  const columns = Object.values(workload.enums).map((members) => ({
    find: MATCHERS.map(members),
    seen: new Map<string, number[]>(),
    offsets: new Uint32Array(KEPT),
    ordinals: new Uint8Array(KEPT),
  }));
  return (isChecking) => {
    const counts = Object.values(workload.enums).map((members) => members.map(() => 0));
    let [rows, next] = [0, 0];
    stream(parser, workload.file, "stringArrs", (cells: string[]) => {
      for (let at = 0; at < columns.length; at++) {
        const { find, seen, offsets, ordinals } = columns[at];
        const text = cells[at + 1];
        let items = seen.get(text);
        if (!items) {
          items = text ? text.split(";").map(find) : [];
          seen.set(text, items);
        }
        for (let item = 0; item < items.length; item++) ordinals[next++ & (KEPT - 1)] = items[item];
        offsets[rows & (KEPT - 1)] = next;
        if (isChecking) for (const ordinal of items) counts[at][ordinal]++;
      }
      rows++;
    });
    return isChecking
      ? { rows, counts: Object.fromEntries(Object.keys(workload.enums).map((name, at) => [name, counts[at]])) }
      : { rows };
  };
}

/** It checks nothing, and takes two places for granted. */
function centsOf(text: string): number {
  let cents = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) cents = cents * 10 + digit;
  }
  return text.charCodeAt(0) === 40 ? -cents : cents;
}

/** `Intl` is asked once for each day, which is right on all but the two days when the clocks change. */
function berlinMinutes(): (text: string) => number {
  const zone = new Intl.DateTimeFormat("en", { timeZone: "Europe/Berlin", timeZoneName: "shortOffset" });
  const midnights = new Map<number, number>();
  const two = (text: string, at: number): number => text.charCodeAt(at) * 10 + text.charCodeAt(at + 1) - 528;
  return (text) => {
    const key = (two(text, 6) * 100 + two(text, 8)) * 512 + two(text, 3) * 32 + two(text, 0);
    let midnight = midnights.get(key);
    if (midnight === undefined) {
      const local = Date.UTC(key >> 9, ((key >> 5) & 15) - 1, key & 31);
      midnight = local / 60_000 - Number(zone.format(local).split("GMT")[1]) * 60;
      midnights.set(key, midnight);
    }
    return midnight + two(text, 11) * 60 + two(text, 14);
  };
}

export function bank(workload: Workload): Pass {
  const parser = createParser(workload);
  const [findKind, minutesOf] = [MATCHERS.memoised(workload.enums.kind), berlinMinutes()];
  const [id, booked, kind, amount, balance] = workload.header.map(() => new Float64Array(KEPT));
  return (isChecking) => {
    const totals = zeroes(["id", "booked", "amount", "balance"]);
    let rows = 0;
    stream(parser, workload.file, "stringArrs", (cells: string[]) => {
      const at = rows++ & (KEPT - 1);
      id[at] = Number(cells[0]);
      booked[at] = minutesOf(cells[1]);
      kind[at] = findKind(cells[2]);
      amount[at] = centsOf(cells[3]);
      balance[at] = centsOf(cells[4]);
      if (isChecking)
        for (const [name, values] of Object.entries({ id, booked, amount, balance })) totals[name] += values[at];
    });
    return isChecking ? { rows, totals } : { rows };
  };
}
