// The replacements of a saved mapping: the aliases, null words and left-out values that its target does not have.
import type { Schema, SchemaColumn } from "../../index.js";
import { columnsOf, entriesOf, idOfValue, labelOf, withoutUndefined } from "../../jobs/for-page.js";
import type { Replacement } from "../protocol.js";

/** The values of a column whose rows are to be left out. No setting expresses that, so a mapping lists them in `seen.confirmed`. */
export function leftOutIn({ seen, columns = {} }: Schema, key: string): string[] {
  const start = idOfValue(key, "");
  // A key may have colons of its own.
  const longer = Object.keys(columns).filter((other) => other.startsWith(`${key}:`));
  return (seen?.confirmed ?? [])
    .filter((id) => id.startsWith(start) && !longer.some((other) => id.startsWith(idOfValue(other, ""))))
    .map((id) => id.slice(start.length));
}

const standsForCell = ({ type }: SchemaColumn, text: string): boolean =>
  text === "" || (type !== "enum" && type !== "boolean");

/**
 * Makes a target of a loaded schema by removing its aliases for numbers, dates and empty cells, so that those show as
 * replacements.
 */
export function withoutCellAliases(schema: Schema): Schema {
  const cells = columnsOf(schema).flatMap(([key, column]) =>
    Object.keys(column.aliases ?? {}).flatMap((text) => (standsForCell(column, text) ? [{ key, text }] : [])),
  );
  return withoutReplacements(schema, cells);
}

export function replacementsIn(mapping: Schema, target: Schema): Replacement[] {
  const stored = new Map(columnsOf(mapping));
  return columnsOf(target).flatMap(([key, wanted]) => {
    const column = stored.get(key);
    if (column?.type !== wanted.type) return [];
    const labels = new Map(entriesOf(column).map((entry) => [entry[1], labelOf(entry)]));
    const ownNulls = wanted.nullValues ?? target.nullValues ?? [];
    return [
      ...Object.entries(column.aliases ?? {})
        .filter(([text]) => !Object.hasOwn(wanted.aliases ?? {}, text))
        .map(([text, value]) => ({
          key,
          text,
          member: labels.get(value) ?? (String(value) || null),
          isCell: standsForCell(column, text),
        })),
      ...(column.nullValues ?? [])
        .filter((text) => !ownNulls.includes(text))
        .map((text) => ({ key, text, member: null, isCell: false })),
      ...leftOutIn(mapping, key).map((text) => ({ key, text, member: undefined, isCell: false })),
    ];
  });
}

export function withoutReplacements(mapping: Schema, gone: readonly { key: string; text: string }[]): Schema {
  if (gone.length === 0) return mapping;
  const ids = new Set(gone.map(({ key, text }) => idOfValue(key, text)));
  const columns = columnsOf(mapping).map(([key, { aliases, nullValues, ...column }]): [string, SchemaColumn] => {
    const stays = (text: string): boolean => !ids.has(idOfValue(key, text));
    const kept = Object.entries(aliases ?? {}).filter(([text]) => stays(text));
    const own = {
      aliases: kept.length > 0 ? Object.fromEntries(kept) : undefined,
      nullValues: nullValues?.filter(stays),
    };
    return [key, { ...column, ...withoutUndefined(own) }];
  });
  return {
    ...mapping,
    columns: { ...mapping.columns, ...Object.fromEntries(columns) },
    seen: { ...mapping.seen, confirmed: mapping.seen?.confirmed?.filter((id) => !ids.has(id)) },
  };
}
