// The ways in which a rival's strings become ordinals. The browser benchmark uses this file too.

import type { EnumColumn, Table } from "enumcsv";
import type { Enums, Truth, Workload } from "../types.js";

type Matcher = (members: readonly string[]) => (text: string) => number;

interface Tally {
  addRow(cells: string[]): void;
  addCount(name: string, text: string | null, count: number): void;
  result(): Truth;
}

export const normalise = (text: string): string => text.toLowerCase().replaceAll("_", "");

function byKey(members: readonly string[]): Map<string, number> {
  return new Map(members.map((member, ordinal) => [normalise(member), ordinal]));
}

export const MATCHERS: Record<string, Matcher> = {
  map(members) {
    const ordinals = byKey(members);
    return (text) => ordinals.get(normalise(text)) as number;
  },
  memoised(members) {
    const find = MATCHERS.map(members);
    const seen = new Map<string, number>();
    return (text) => {
      let ordinal = seen.get(text);
      if (ordinal === undefined) {
        ordinal = find(text);
        seen.set(text, ordinal);
      }
      return ordinal;
    };
  },
};

const KEPT_ROWS = 8192;

/**
 * Gives a function that starts a pass. The matchers are made once, as a long-running program would.
 * A pass writes ordinals to typed arrays that it reuses, or, when it `isCounting`, counts them.
 */
export function tallier(
  { enums, header }: Pick<Workload, "enums" | "header">,
  matcher: string,
): (isCounting: boolean) => Tally {
  const names = Object.keys(enums);
  const fields = names.map((name) => header.indexOf(name));
  const matchers = names.map((name) => MATCHERS[matcher](enums[name]));
  const ordinals = names.map(() => new Uint32Array(KEPT_ROWS));
  return (isCounting) => {
    const counts = names.map((name) => new Uint32Array(isCounting ? enums[name].length : 0));
    let rows = 0;
    return {
      addRow(cells) {
        for (let at = 0; at < fields.length; at++) {
          const ordinal = matchers[at](cells[fields[at]]);
          if (isCounting) counts[at][ordinal]++;
          else ordinals[at][rows & (KEPT_ROWS - 1)] = ordinal;
        }
        rows++;
      },
      addCount(name, text, count) {
        const at = names.indexOf(name);
        counts[at][matchers[at](text ?? "")] += count;
        if (at === 0) rows += count;
      },
      result: () =>
        isCounting
          ? { rows, counts: Object.fromEntries(names.map((name, at) => [name, Array.from(counts[at])])) }
          : { rows },
    };
  };
}

/** Runs through enumcsv's batches, whose ordinals are all made whether or not they are counted. */
export async function tallyBatches(batches: AsyncIterable<Table>, enums: Enums, isCounting: boolean): Promise<Truth> {
  const counts = isCounting
    ? Object.entries(enums).map(([name, members]) => [name, members.map(() => 0)] as const)
    : [];
  let rows = 0;
  for await (const batch of batches) {
    rows += batch.length;
    for (const [name, tally] of counts) addCounts(tally, (batch.columns[name] as EnumColumn).counts());
  }
  return isCounting ? { rows, counts: Object.fromEntries(counts) } : { rows };
}

function addCounts(tally: number[], counts: number[]): void {
  for (let ordinal = 0; ordinal < counts.length; ordinal++) tally[ordinal] += counts[ordinal];
}
