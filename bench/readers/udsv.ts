import { inferSchema, initParser, type Parser } from "udsv";
import type { Pass, Workload } from "../types.js";
import { addValues, keeper, textChunks, zeroes } from "./shared.js";
import { tallier } from "./tally.js";

type Cells = (string | number | null)[][];

export function createParser({ file, delimiter, types }: Workload, dateType: "t" | "d" = "t"): Parser {
  const [head] = textChunks(file);
  const schema = inferSchema(head, { col: delimiter });
  const letters: Record<string, "n" | "t" | "d"> = { int: "n", float: "n", date: dateType };
  for (const column of schema.cols) column.type = letters[types[column.name]] ?? "s";
  return initParser(schema);
}

export function stream<Result>(
  parser: Parser,
  file: string,
  method: "stringArrs" | "stringObjs" | "typedObjs" | "typedCols",
  onData: (...args: never[]) => void,
): Result {
  for (const text of textChunks(file)) parser.chunk(text, parser[method] as never, onData as never);
  return parser.end() as Result;
}

export function enums(workload: Workload): Pass {
  const parser = createParser(workload);
  const startTally = tallier(workload, "memoised");
  return (isChecking) => {
    const tally = startTally(isChecking);
    stream(parser, workload.file, "stringArrs", tally.addRow);
    return tally.result();
  };
}

/** The columns are emptied every few thousand rows, as enumcsv's batches are dropped. Keeping them all is slower. */
export function typed(workload: Workload): Pass {
  const parser = createParser(workload);
  const { file, header } = workload;
  return (isChecking) => {
    const totals = zeroes(header);
    let rows = 0;
    const drain = (columns: Cells): void => {
      for (const [at, column] of columns.entries()) {
        if (isChecking)
          for (const value of column) totals[header[at]] += typeof value === "string" ? value.length : (value ?? 0);
        column.length = 0;
      }
    };
    const onRow = (row: unknown, columns: Cells, append: (columns: Cells, row: unknown) => void): void => {
      append(columns, row);
      if (++rows % 4096 === 0) drain(columns);
    };
    drain(stream(parser, file, "typedCols", onRow));
    return isChecking ? { rows, totals } : { rows };
  };
}

export function objects(workload: Workload): Pass {
  const parser = createParser(workload);
  const keep = keeper();
  return (isChecking) => {
    const lengths = zeroes(workload.header);
    let rows = 0;
    stream(parser, workload.file, "stringObjs", (row: Record<string, string>) => {
      rows++;
      if (isChecking) addValues(lengths, row);
      else keep(row);
    });
    return isChecking ? { rows, lengths } : { rows };
  };
}

/** The enum cells stay as they are spelled. */
export function typedRows(workload: Workload): Pass {
  const parser = createParser(workload, "d");
  const keep = keeper();
  return (isChecking) => {
    const totals = zeroes(Object.keys(workload.types));
    let rows = 0;
    stream(parser, workload.file, "typedObjs", (row: Record<string, unknown>) => {
      rows++;
      if (isChecking) addValues(totals, row);
      else keep(row);
    });
    return isChecking ? { rows, totals } : { rows };
  };
}
