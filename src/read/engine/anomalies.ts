import { Anomaly } from "../../../assembly/abi.js";
import type { Notice } from "../../base/notice.js";
import { hint, notice, set } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import type { Settings } from "../../schema/settings.js";
import type { TableMeta } from "../../table/batch.js";

export interface AnomalyCount {
  readonly kind: Anomaly;
  readonly count: number;
  /** The line of the first such row. */
  readonly line: number;
  /** For an anomaly that counts cells and not rows: the key of the first such cell's column. */
  readonly column?: string;
}

function describeAnomaly(
  { kind, count, line, column }: AnomalyCount,
  meta: TableMeta,
  settings: Settings,
): Notice | false {
  const location = `${count > 1 ? "the first " : ""}on line ${line}`;
  const rows = `${plural(count, "row")} (${location})`;
  switch (kind) {
    case Anomaly.Width:
      return notice(
        "odd_width",
        `Found ${rows} with another number of fields than ${meta.usualWidth}. The fields beyond the header's are empty, but a delimiter too many shifts cells.`,
        hint`To refuse such rows, ${set("ragged", "strict")}.`,
      );
    case Anomaly.Cut:
      return notice("cut_cells", `Dropped the text beyond column ${meta.width} in ${rows}.`);
    case Anomaly.RepeatedHeader:
      return (
        settings.skipsRepeatedHeaders === undefined &&
        notice(
          "repeated_header",
          `Found ${rows} equal to the header, and kept as data.`,
          hint`To pass over such rows, ${set("repeatedHeaders", "skip")}.`,
        )
      );
    case Anomaly.SwallowedRows:
      return (
        settings.detectsQuoting &&
        notice(
          "swallowed_rows",
          `Found ${rows} in which quotes join lines that would each be a whole row.`,
          hint`If quotes are plain text in this file, ${set("quote", null)}.`,
        )
      );
    default:
      return notice(
        "repeated_hour",
        `Found ${plural(count, "time")} (${location}, in the column ${show(column)}) in a repeated hour, when the clocks went back, and took the earlier of the two.`,
        "To tell them apart, export the times in UTC or with their offsets.",
        "If the file's clock never changes, give the column an offset for its timeZone.",
      );
  }
}

/** Sums up the odd rows and cells of a read, to warn of each kind once when it ends. */
export class Anomalies {
  readonly #found: AnomalyCount[] = [];

  /** Anomalies of one kind must be added in the order of the file. */
  add(anomalyCounts: readonly AnomalyCount[], firstLine = 0): void {
    for (const anomaly of anomalyCounts) {
      const first = this.#found[anomaly.kind] ?? { ...anomaly, count: 0, line: firstLine + anomaly.line };
      this.#found[anomaly.kind] = { ...first, count: first.count + anomaly.count };
    }
  }

  of(kind: Anomaly): AnomalyCount | undefined {
    return this.#found[kind];
  }

  warnings(meta: TableMeta, settings: Settings): Notice[] {
    return this.#found.flatMap((anomaly) => describeAnomaly(anomaly, meta, settings) || []);
  }
}
