import type { Schema, SchemaColumn } from "../../index.js";
import { columnsOf } from "../../jobs/for-page.js";
import type { Leniency } from "../protocol.js";

/** The column's locator, and whether the file may lack the column. */
export function fieldSettingsOf({
  from,
  occurrence,
  optional,
}: SchemaColumn): Pick<SchemaColumn, "from" | "occurrence" | "optional"> {
  return { from, occurrence, optional };
}

/** The schema relaxed by a leniency, which is what the downloads are made with. */
export function withLeniency(schema: Schema, { texts, nullable, members, keepsRaggedRows }: Leniency): Schema {
  const added = new Map(members);
  const columns = columnsOf(schema).map(([key, column]) => {
    const locator = fieldSettingsOf(column);
    if (texts.includes(key))
      return [
        key,
        Object.values(locator).some((value) => value !== undefined) ? { type: "string", ...locator } : "string",
      ];
    const labels = added.get(key);
    if (!labels && !nullable.includes(key)) return [key, schema.columns?.[key]];
    const more = labels && { members: [...(column.members as string[]), ...labels] };
    return [key, { ...column, ...more, ...(nullable.includes(key) && { nullable: true }) }];
  });
  return {
    ...schema,
    ...(keepsRaggedRows && { ragged: "cut" }),
    ...(schema.columns && { columns: { ...schema.columns, ...Object.fromEntries(columns) } }),
  };
}
