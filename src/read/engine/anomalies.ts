import { Oddity } from "../../../assembly/abi.js";
import { plural, show } from "../../base/text.js";
import type { Settings } from "../../schema/settings.js";
import type { Shape } from "../../table/batch.js";

export interface Sighting {
  readonly kind: Oddity;
  readonly count: number;
  /** Of the first. */
  readonly line: number;
  /** The key of the first one's column, where cells are counted and not rows. */
  readonly column?: string;
}

function wordSighting({ kind, count, line, column }: Sighting, shape: Shape, settings: Settings): string | false {
  const place = `${count > 1 ? "the first " : ""}on line ${line}`;
  const rows = `${plural(count, "row")} (${place})`;
  switch (kind) {
    case Oddity.Width:
      return `Found ${rows} with another number of fields than ${shape.usualWidth}. The fields beyond the header's are empty, but a delimiter too many shifts cells. To refuse such rows, set ragged to "strict".`;
    case Oddity.Cut:
      return `Dropped the text beyond column ${shape.width} in ${rows}.`;
    case Oddity.RepeatedHeader:
      return (
        settings.skipsRepeatedHeaders === undefined &&
        `Found ${rows} equal to the header, and kept as data. To pass over such rows, set repeatedHeaders to "skip".`
      );
    case Oddity.SwallowedRows:
      return (
        settings.detectsQuoting &&
        `Found ${rows} in which quotes join lines that would each be a whole row. If quotes are plain text in this file, set quote to null.`
      );
    default:
      return `Found ${plural(count, "time")} (${place}, in the column ${show(column)}) in a repeated hour, when the clocks went back, and took the earlier of the two. To tell them apart, export the times in UTC or with their offsets. If the file's clock never changes, give the column an offset for its timeZone.`;
  }
}

/** Sums up the odd rows and cells of a read, to warn of each kind once when it ends. */
export class Oddities {
  readonly #found: Sighting[] = [];

  /** Those of one kind come in the order of the file. */
  add(sightings: readonly Sighting[], firstLine = 0): void {
    for (const sighting of sightings) {
      const first = this.#found[sighting.kind] ?? { ...sighting, count: 0, line: firstLine + sighting.line };
      this.#found[sighting.kind] = { ...first, count: first.count + sighting.count };
    }
  }

  of(kind: Oddity): Sighting | undefined {
    return this.#found[kind];
  }

  warnings(shape: Shape, settings: Settings): string[] {
    return this.#found.flatMap((sighting) => wordSighting(sighting, shape, settings) || []);
  }
}
