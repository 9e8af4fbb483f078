import { inferSchema, initParser } from "udsv";
import { addLengths, keeper, textChunks, zeroes } from "./shared.mjs";
import { tallier } from "./tally.mjs";

const TYPES = { int: "n", float: "n", date: "t" };

function createParser({ file, delimiter, types = {} }) {
  const [head] = textChunks(file);
  const schema = inferSchema(head, { col: delimiter });
  for (const column of schema.cols) column.type = TYPES[types[column.name]] ?? "s";
  return initParser(schema);
}

function stream(parser, file, method, onData) {
  for (const text of textChunks(file)) parser.chunk(text, parser[method], onData);
  return parser.end();
}

export function enums(workload, { matcher = "memoised" }) {
  const parser = createParser(workload);
  const startTally = tallier(workload, matcher);
  return (isChecking) => {
    const tally = startTally(isChecking);
    stream(parser, workload.file, "stringArrs", tally.addRow);
    return tally.result();
  };
}

/** The columns are emptied every few thousand rows, as enumcsv's batches are dropped. Keeping them all is slower. */
export function typed(workload) {
  const parser = createParser(workload);
  const { file, header } = workload;
  return (isChecking) => {
    const totals = zeroes(header);
    let rows = 0;
    const drain = (columns) => {
      for (const [at, column] of columns.entries()) {
        if (isChecking)
          for (const value of column) totals[header[at]] += typeof value === "string" ? value.length : (value ?? 0);
        column.length = 0;
      }
    };
    const onRow = (row, columns, append) => {
      append(columns, row);
      if (++rows % 4096 === 0) drain(columns);
    };
    drain(stream(parser, file, "typedCols", onRow));
    return isChecking ? { rows, totals } : { rows };
  };
}

export function objects(workload) {
  const parser = createParser(workload);
  const keep = keeper();
  return (isChecking) => {
    const lengths = zeroes(workload.header);
    let rows = 0;
    stream(parser, workload.file, "stringObjs", (row) => {
      rows++;
      if (isChecking) addLengths(lengths, row);
      else keep(row);
    });
    return isChecking ? { rows, lengths } : { rows };
  };
}
