import { Anomaly } from "../../../assembly/abi.js";
import { plural, show } from "../../base/text.js";
import type { Settings } from "../../schema/settings.js";
import type { TableMeta } from "../../table/batch.js";

export interface AnomalyCount {
  readonly kind: Anomaly;
  readonly count: number;
  /** Of the first. */
  readonly line: number;
  /** The key of the first one's column, where cells are counted and not rows. */
  readonly column?: string;
}

function describeAnomaly(
  { kind, count, line, column }: AnomalyCount,
  meta: TableMeta,
  settings: Settings,
): string | false {
  const place = `${count > 1 ? "the first " : ""}on line ${line}`;
  const rows = `${plural(count, "row")} (${place})`;
  switch (kind) {
    case Anomaly.Width:
      return `Found ${rows} with another number of fields than ${meta.usualWidth}. The fields beyond the header's are empty, but a delimiter too many shifts cells. To refuse such rows, set ragged to "strict".`;
    case Anomaly.Cut:
      return `Dropped the text beyond column ${meta.width} in ${rows}.`;
    case Anomaly.RepeatedHeader:
      return (
        settings.skipsRepeatedHeaders === undefined &&
        `Found ${rows} equal to the header, and kept as data. To pass over such rows, set repeatedHeaders to "skip".`
      );
    case Anomaly.SwallowedRows:
      return (
        settings.detectsQuoting &&
        `Found ${rows} in which quotes join lines that would each be a whole row. If quotes are plain text in this file, set quote to null.`
      );
    default:
      return `Found ${plural(count, "time")} (${place}, in the column ${show(column)}) in a repeated hour, when the clocks went back, and took the earlier of the two. To tell them apart, export the times in UTC or with their offsets. If the file's clock never changes, give the column an offset for its timeZone.`;
  }
}

/** Sums up the odd rows and cells of a read, to warn of each kind once when it ends. */
export class Anomalies {
  readonly #found: AnomalyCount[] = [];

  /** Those of one kind come in the order of the file. */
  add(anomalyCounts: readonly AnomalyCount[], firstLine = 0): void {
    for (const anomaly of anomalyCounts) {
      const first = this.#found[anomaly.kind] ?? { ...anomaly, count: 0, line: firstLine + anomaly.line };
      this.#found[anomaly.kind] = { ...first, count: first.count + anomaly.count };
    }
  }

  of(kind: Anomaly): AnomalyCount | undefined {
    return this.#found[kind];
  }

  warnings(meta: TableMeta, settings: Settings): string[] {
    return this.#found.flatMap((anomaly) => describeAnomaly(anomaly, meta, settings) || []);
  }
}
