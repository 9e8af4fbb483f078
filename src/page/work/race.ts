import Papa from "papaparse";
import { loadSchema, parse, type Schema, stringify } from "../../index.js";
import type { RaceResult, Survey } from "../protocol.js";
import { type Census, chartedColumns, type Hooks, takeCensus } from "./census.js";

/** The field of each charted column, found by reading a row of field numbers under the file's header. */
function fieldsOf(schema: Schema, { headers }: Census): number[] {
  return chartedColumns(schema).map(([key, { from = key }]) => {
    if (typeof from === "number") return from;
    const [row] = parse(stringify([headers, headers.map((_, field) => field)], { escapeFormulas: false }), {
      ...loadSchema({ columns: { field: { type: "int", from } } }),
      skipLines: 0,
    });
    return row.field as number;
  });
}

function countWithPapa(
  file: File,
  { dialect, schema }: Survey,
  fields: readonly number[],
  { signal, onProgress }: Hooks,
): Promise<Map<string, number>[]> {
  const counts = fields.map(() => new Map<string, number>());
  let rows = dialect.header ? -1 : 0;
  const chunk = ({ data, meta }: Papa.ParseResult<string[]>, parser: Papa.Parser): void => {
    for (const cells of data) {
      if (rows++ < 0) continue;
      for (let at = 0; at < fields.length; at++) {
        const text = cells.at(fields[at]);
        if (text) counts[at].set(text, (counts[at].get(text) ?? 0) + 1);
      }
    }
    onProgress?.({ bytesRead: meta.cursor, totalBytes: file.size, rows });
    // Papa Parse reads a worker's file without a pause, and a cancel would not get through.
    parser.pause();
    setTimeout(() => (signal?.aborted ? parser.abort() : parser.resume()));
  };
  return new Promise((resolve, reject) => {
    Papa.parse<string[], File>(file, {
      delimiter: dialect.delimiter,
      quoteChar: dialect.quote ?? "\0",
      escapeChar: dialect.escape ?? "\0",
      encoding: dialect.encoding,
      comments: schema.comment ?? false,
      skipEmptyLines: true,
      beforeFirstChunk: (text) => text.replace(new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n?|\\n)){${dialect.skipLines}}`), ""),
      chunk,
      complete: () => resolve(counts),
      error: reject,
    });
  });
}

/** Both count every spelling of the charted columns. */
export async function race(hooks: Hooks, file: File, survey: Survey): Promise<RaceResult> {
  const ours = await takeCensus(file, survey.schema, hooks);
  const start = performance.now();
  const theirs = await countWithPapa(file, survey, fieldsOf(survey.schema, ours), hooks);
  const end = performance.now();
  hooks.signal?.throwIfAborted();
  const agrees = (counts: ReadonlyMap<string, number>, at: number): boolean =>
    counts.size === theirs[at].size && [...counts].every(([text, count]) => theirs[at].get(text) === count);
  const differing = [...ours.counts].flatMap(([key, counts], at) => (agrees(counts, at) ? [] : [key]));
  return { ourSeconds: ours.seconds, theirSeconds: (end - start) / 1000, differing };
}
