// The small costs: the first result after an import, and parsing one value.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { defineEnum } from "enumcsv";
import { median } from "./check.js";
import { script } from "./paths.js";
import { MATCHERS } from "./readers/tally.js";
import { inRandomCase, randomBelow, spellings } from "./recipes.js";

const TEXTS = 200_000;

export function firstResultMs(): number {
  const path = script("first-result");
  return median(Array.from({ length: 15 }, () => Number(execFileSync(process.execPath, [path]))));
}

/** Nanoseconds a value. Each text is new, as a parser's would be, so neither side finds its hash ready. */
export function raceSingleValues(members: readonly string[], isRandomCase: boolean): Record<string, number> {
  const below = randomBelow(1);
  const ordinals = Array.from({ length: TEXTS }, () => below(members.length));
  const spell = (member: string): string => (isRandomCase ? inRandomCase(member, below) : spellings(member)[below(5)]);
  const joined = Buffer.from(ordinals.map((ordinal) => spell(members[ordinal])).join()).toString();
  const findOrdinal = MATCHERS.map(members);
  const parsers: Record<string, (text: string) => string> = {
    enumcsv: defineEnum(members).parse,
    rival: (text) => members[findOrdinal(text)],
  };
  const times: Record<string, number[]> = { enumcsv: [], rival: [] };
  for (let round = 0; round < 7; round++) {
    for (const [name, parse] of Object.entries(parsers)) {
      const texts = joined.split(",");
      const start = performance.now();
      const values = texts.map((text) => parse(text));
      times[name].push(((performance.now() - start) * 1e6) / TEXTS);
      assert.ok(
        values.every((value, at) => value === members[ordinals[at]]),
        `${name} gave a wrong member`,
      );
    }
  }
  return { enumcsv: median(times.enumcsv), rival: median(times.rival) };
}
