// One zod schema for a workload, and Papa Parse feeding it.
import { createReadStream } from "node:fs";
import Papa from "papaparse";
import { z } from "zod";
import type { Pass, Workload } from "../types.js";
import { addValues, keeper, zeroes } from "./shared.js";
import { MATCHERS } from "./tally.js";

export function rowSchema({ header, enums, types }: Workload): z.ZodType<Record<string, unknown>> {
  const byType = { int: z.int().min(0), float: z.number().min(0), date: z.date(), string: z.string() };
  const cellOf = (name: string): z.ZodType => (name in enums ? z.enum(enums[name]) : byType[types[name] ?? "string"]);
  return z.object(Object.fromEntries(header.map((name) => [name, cellOf(name).nullable()])));
}

function converterOf(name: string, { enums, types }: Workload): (text: string) => unknown {
  if (name in enums) {
    const match = MATCHERS.memoised(enums[name]);
    return (text) => enums[name][match(text)];
  }
  if (types[name] === "date") return (text) => new Date(text);
  return types[name] === "int" || types[name] === "float" ? Number : String;
}

/** The schema takes no text for a number, nor another spelling of a member, so each cell is converted by hand first. */
export function typedRows(workload: Workload): Pass {
  const { file, header, delimiter, types } = workload;
  const schema = rowSchema(workload);
  const columns = header.map((name) => ({ name, convert: converterOf(name, workload) }));
  const keep = keeper();
  return (isChecking) =>
    new Promise((resolve, error) => {
      const totals = zeroes(Object.keys(types));
      let rows = 0;
      const chunk = ({ data }: { data: Record<string, unknown>[] }): void => {
        for (const row of data) {
          for (const { name, convert } of columns) row[name] = row[name] === "" ? null : convert(row[name] as string);
          if (isChecking) addValues(totals, schema.parse(row));
          else keep(schema.parse(row));
        }
        rows += data.length;
      };
      const complete = (): void => resolve(isChecking ? { rows, totals } : { rows });
      Papa.parse(createReadStream(file, "utf8"), {
        header: true,
        delimiter,
        skipEmptyLines: true,
        chunk,
        complete,
        error,
      });
    });
}
