import type { Oddity } from "../../assembly/abi.js";
import { plural } from "../base/text.js";
import type { Settings } from "../schema/settings.js";
import type { Shape } from "../table/batch.js";

export interface Sighting {
  readonly kind: Oddity;
  readonly count: number;
  /** Of the first. */
  readonly line: number;
}

/** Sums up the odd rows of a read, to warn of each kind once when it ends. */
export class Oddities {
  readonly #found: Sighting[] = [];

  add(sightings: readonly Sighting[], firstLine = 0): void {
    for (const { kind, count, line } of sightings) {
      const known = this.#found[kind];
      this.#found[kind] = { kind, count: count + (known?.count ?? 0), line: known?.line ?? firstLine + line };
    }
  }

  of(kind: Oddity): Sighting | undefined {
    return this.#found[kind];
  }

  warnings({ usualWidth, width }: Shape, { skipsRepeatedHeaders, detectsQuoting }: Settings): string[] {
    const texts = [
      `Found ROWS with another number of fields than ${usualWidth}. The fields beyond the header's are empty, but a delimiter too many shifts cells. To refuse such rows, set ragged to "strict".`,
      `Dropped the text beyond column ${width} in ROWS.`,
      skipsRepeatedHeaders === undefined &&
        'Found ROWS equal to the header, and kept as data. To pass over such rows, set repeatedHeaders to "skip".',
      detectsQuoting &&
        "Found ROWS in which quotes join lines that would each be a whole row. If quotes are plain text in this file, set quote to null.",
    ];
    return this.#found.flatMap(({ kind, count, line }) => {
      const text = texts[kind as Oddity.Width];
      return text
        ? [text.replace("ROWS", `${plural(count, "row")} (${count > 1 ? "the first " : ""}on line ${line})`)]
        : [];
    });
  }
}
