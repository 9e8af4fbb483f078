// Adds up the profiles of one column in several files, in bounded memory.
import type { CellFormat } from "../../column/cell-format.js";
import { parserOf } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { dateCandidates } from "../types/dates.js";
import { looksNumeric } from "../types/numbers.js";
import { machineNullsAmong, valuesAmong } from "./null-words.js";
import type { ColumnProfile, Sample } from "./samples.js";

/** Past `typed` different texts, numbers and dates are counted by pattern. Past `any`, the column's texts are no longer counted. */
const MAX_TEXTS = { typed: 20_000, any: 100_000 };
const SIZES: readonly CellFormat[] = [{ type: "int" }, { type: "bigint" }];

/**
 * Mirrors the kernel's patterns: digits become 9, except leading and trailing zeros, followed by a flag for each probe that reads
 * the text.
 */
function patternOf(text: string, probes: readonly CellFormat[]): string {
  const digits = text.replace(/[1-9](?:\d*[1-9])?/g, (run) => "9".repeat(run.length));
  return `${digits} ${probes.map((probe) => Number(parserOf(probe)(text) !== undefined)).join("")}`;
}

export class ProfileJoiner {
  /** Keyed by text, or by pattern once `#keyOf` is set. */
  #samples = new Map<string, Sample>();
  #keyOf: ((text: string) => string) | undefined;
  #joined: Omit<ColumnProfile, "samples">;
  /** The first profile, which is returned unchanged until a second one is added. */
  #only: ColumnProfile | undefined;
  #hasTriedPatterns = false;

  constructor(first: ColumnProfile) {
    this.#joined = this.#only = first;
  }

  get profile(): ColumnProfile {
    return this.#only ?? { ...this.#joined, samples: [...this.#samples.values()] };
  }

  add(next: ColumnProfile): void {
    const left = this.#joined;
    const known = new Set(next.probes?.map((probe) => JSON.stringify(probe)));
    this.#joined = {
      covers: (["part", "patterns"] as const).find((kind) => left.covers === kind || next.covers === kind) ?? "texts",
      blanks: left.blanks + next.blanks,
      probes: next.probes
        ? (left.probes?.filter((probe) => known.has(JSON.stringify(probe))) ?? next.probes)
        : left.probes,
      examples: left.examples ?? next.examples,
      repeats: left.repeats ?? next.repeats,
    };
    this.#count([...(this.#only?.samples ?? []), ...next.samples]);
    this.#only = undefined;
    if (this.#samples.size > MAX_TEXTS.typed && !this.#hasTriedPatterns) this.#tryPatterns();
    if (this.#samples.size > MAX_TEXTS.any) this.#joined = { ...this.#joined, covers: "part" };
    if (this.#joined.covers === "part") this.#count(machineNullsAmong(this.#takeSamples()));
  }

  #count(samples: readonly Sample[]): void {
    for (const { text, count } of samples) {
      const key = this.#keyOf?.(text) ?? text;
      const known = this.#samples.get(key);
      this.#samples.set(key, { text: known?.text ?? text, count: count + (known?.count ?? 0) });
    }
  }

  #takeSamples(): Sample[] {
    const samples = [...this.#samples.values()];
    this.#samples = new Map();
    this.#joined = { ...this.#joined, examples: this.#joined.examples ?? samples.slice(0, 200) };
    return samples;
  }

  #tryPatterns(): void {
    this.#hasTriedPatterns = true;
    const values = valuesAmong([...this.#samples.values()]);
    const probes: readonly SchemaColumn[] = this.#joined.probes ?? dateCandidates(values);
    if (probes.length === 0 && !looksNumeric(values)) return;
    this.#keyOf = (text) => patternOf(text, probes.length > 0 ? (probes as CellFormat[]) : SIZES);
    this.#count(this.#takeSamples());
    this.#joined = { ...this.#joined, covers: "patterns", probes };
  }
}

export function joinProfiles([first, ...others]: readonly ColumnProfile[]): ColumnProfile {
  const joiner = new ProfileJoiner(first);
  for (const profile of others) joiner.add(profile);
  return joiner.profile;
}
