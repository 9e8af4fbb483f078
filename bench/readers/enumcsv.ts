import { readFileSync } from "node:fs";
import {
  type Columns,
  check,
  defineEnum,
  type EnumColumn,
  parse,
  type ReadOptions,
  type RowOptions,
  readBatches,
  readRows,
  type Table,
} from "enumcsv";
import { fromFile } from "enumcsv/node";
import type { Pass, Workload } from "../types.js";
import { addValues, keeper, lengthsOf, zeroes } from "./shared.js";
import { tallyBatches } from "./tally.js";

function enumColumns({ enums }: Workload): Columns {
  return Object.fromEntries(
    Object.entries(enums).map(([name, members]) => [name, { type: defineEnum(members), nullable: true }]),
  );
}

export function enums(workload: Workload, { skips = false, hearsSkips = false }): Pass {
  const keep = keeper();
  const onSkip: ReadOptions["onSkip"] = hearsSkips ? ([{ line }]) => keep(line) : undefined;
  const options = { columns: enumColumns(workload), onInvalid: skips ? "skip" : "throw", onSkip } as const;
  return (isChecking) => tallyBatches(readBatches(fromFile(workload.file), options), workload.enums, isChecking);
}

export function checked(workload: Workload): Pass {
  const columns = enumColumns(workload);
  return async () => {
    const { rows, badRows } = await check(fromFile(workload.file), { columns });
    return { rows: rows - badRows };
  };
}

export function survey({ file, enums }: Workload): Pass {
  const [tools, hurdles, frequency] = Object.values(enums).map((members) => defineEnum(members));
  const columns: Columns = {
    tools: { type: tools, separator: ";" },
    hurdles: { type: hurdles, separator: ";" },
    frequency,
  };
  return (isChecking) => tallyBatches(readBatches(fromFile(file), { columns }), enums, isChecking);
}

export function bank({ file, enums }: Workload): Pass {
  const money = { type: "decimal", scale: 2, unit: "$", thousands: ",", accounting: true } as const;
  const booked = { type: "date", layout: "dd/MM/yyyy HH:mm", timeZone: "Europe/Berlin" } as const;
  const columns = { id: "int", booked, kind: defineEnum(enums.kind), amount: money, balance: money } as const;
  return async (isChecking) => {
    const totals = zeroes(["id", "booked", "amount", "balance"]);
    let rows = 0;
    for await (const batch of readBatches(fromFile(file), { columns })) {
      rows += batch.length;
      for (const name of isChecking ? (["id", "booked", "amount", "balance"] as const) : [])
        for (const value of batch.columns[name].values)
          totals[name] += Number(value) / (name === "booked" ? 60_000 : 1);
    }
    return isChecking ? { rows, totals } : { rows };
  };
}

function typedColumns(workload: Workload): Columns {
  const { header, types } = workload;
  return {
    ...Object.fromEntries(header.map((name) => [name, { type: types[name] ?? "string", nullable: true }])),
    ...enumColumns(workload),
  };
}

export function typed(workload: Workload, { columns: added, ...options }: ReadOptions): Pass {
  const { file, header, enums } = workload;
  const others = header.filter((name) => !(name in enums));
  const columns: Columns = { ...typedColumns(workload), ...added };
  const keep = keeper();
  async function* batches(totals: Record<string, number> | undefined): AsyncGenerator<Table> {
    for await (const batch of readBatches(fromFile(file), { ...options, columns })) {
      for (const name of others) {
        const column = batch.columns[name];
        // Strings are made on demand, so they are demanded: the rival makes them all.
        if (column.type === "string")
          for (let row = 0; row < column.length; row += 512) keep(column.slice(row, row + 512));
        for (let row = 0; totals && row < column.length; row++)
          totals[name] += "values" in column ? Number(column.values[row]) : (column.get(row) as string).length;
      }
      yield batch;
    }
  }
  return async (isChecking) => {
    const totals = isChecking ? zeroes(others) : undefined;
    const { rows, counts } = await tallyBatches(batches(totals), enums, isChecking);
    return isChecking ? { rows, counts, totals } : { rows };
  };
}

export function objects({ file, header }: Workload, { isAwaitingRows = false }): Pass {
  const keep = keeper();
  return async (isChecking) => {
    const lengths = zeroes(header);
    let rows = 0;
    const take = (row: Record<string, string>): void => {
      rows++;
      if (isChecking) addValues(lengths, row);
      else keep(row);
    };
    if (isAwaitingRows) for await (const row of readRows(fromFile(file))) take(row);
    else for await (const batch of readBatches(fromFile(file))) for (const row of batch) take(row);
    return isChecking ? { rows, lengths } : { rows };
  };
}

export async function typedRows(workload: Workload, { validates = false }): Promise<Pass> {
  const options: RowOptions = validates
    ? { validate: (await import("./zod.js")).rowSchema(workload) }
    : { columns: typedColumns(workload) };
  const keep = keeper();
  return async (isChecking) => {
    const totals = zeroes(Object.keys(workload.types));
    let rows = 0;
    for await (const row of readRows(fromFile(workload.file), options)) {
      rows++;
      if (isChecking) addValues(totals, row as Record<string, unknown>);
      else keep(row);
    }
    return isChecking ? { rows, totals } : { rows };
  };
}

export function small(workload: Workload, { hasEnums = false }): Pass {
  const options: ReadOptions = hasEnums ? { columns: enumColumns(workload), keepOtherColumns: true } : {};
  const text = readFileSync(workload.file, "utf8");
  return (isChecking) => {
    const table = parse(text, options);
    const rows = [...table] as Record<string, string>[];
    if (!isChecking) return { rows: rows.length };
    if (!hasEnums) return { rows: rows.length, lengths: lengthsOf(rows, workload.header) };
    const counts = Object.keys(workload.enums).map((name) => [name, (table.columns[name] as EnumColumn).counts()]);
    return { rows: rows.length, counts: Object.fromEntries(counts) };
  };
}
