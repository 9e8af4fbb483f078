// The small costs: the first result after an import, and parsing one value.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { defineEnum } from "enumcsv";
import { median } from "./check.mjs";
import { MATCHERS } from "./readers/tally.mjs";
import { inRandomCase, randomBelow, spellings } from "./workloads.mjs";

const TEXTS = 200_000;

export function firstResultMs() {
  const script = fileURLToPath(new URL("first-result.mjs", import.meta.url));
  return median(Array.from({ length: 15 }, () => Number(execFileSync(process.execPath, [script]))));
}

/** Nanoseconds a value. Each text is new, as a parser's would be, so neither side finds its hash ready. */
export function raceSingleValues(members, isRandomCase) {
  const below = randomBelow(1);
  const ordinals = Array.from({ length: TEXTS }, () => below(members.length));
  const spell = (member) => (isRandomCase ? inRandomCase(member, below) : spellings(member)[below(5)]);
  const joined = Buffer.from(ordinals.map((ordinal) => spell(members[ordinal])).join()).toString();
  const findOrdinal = MATCHERS.map(members);
  const parsers = { enumcsv: defineEnum(members).parse, rival: (text) => members[findOrdinal(text)] };
  const times = { enumcsv: [], rival: [] };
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
