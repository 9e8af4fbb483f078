// Infers one schema for several files, from the text of the one table that they make.
import { plural, show } from "../base/text.js";
import { pump } from "../read/pump.js";
import { streamTables } from "../read/readers.js";
import type { Schema } from "../schema/load-schema.js";
import type { ReadOptions } from "../schema/types.js";
import { partsOf } from "../source/several.js";
import { nameOf, type Source } from "../source/source.js";
import { contentOf, type TableContent } from "../table/table.js";
import type { Table } from "../table/types.js";
import { writeRows } from "../write/write.js";

type Infer = (source: Source, options: ReadOptions & { readonly tolerance?: number | undefined }) => Promise<Schema>;
type Options = Parameters<Infer>[1];

/** The options that every file calls for. One that only some do would cost the others rows, so it is only noted. */
async function sharedOptions(
  files: readonly Source[],
  options: Options,
  inferOne: Infer,
): Promise<{ shared: ReadOptions; notes: string[] }> {
  const found = new Map<string, { name: string; value: unknown; file: Source; count: number }>();
  for (const file of files) {
    const { version, columns, notes, ...own } = await inferOne(file, {
      ...options,
      onProgress: undefined,
      onSkip: undefined,
      onWarning: undefined,
    });
    for (const [name, value] of Object.entries(own)) {
      const known = found.get(JSON.stringify([name, value])) ?? { name, value, file, count: 0 };
      found.set(JSON.stringify([name, value]), { ...known, count: known.count + 1 });
    }
  }
  const all = [...found.values()];
  const shared = all.filter(({ name, count }) => count === files.length || name === "repeatedHeaders");
  const notes = all
    .filter(({ name }) => Reflect.get(options, name) === undefined || Reflect.get(options, name) === "auto")
    .map((entry) => {
      const calls = `${plural(entry.count, "file")} of ${files.length}, such as ${show(nameOf(entry.file))}, seemed to need ${entry.name} ${show(entry.value)}`;
      return shared.includes(entry)
        ? `${calls}, which is set.`
        : `${calls}. It is not set, as it would harm the others: clean such files by themselves first.`;
    });
  return { shared: Object.fromEntries(shared.map(({ name, value }) => [name, value])), notes };
}

/** Without `inferOne`, the files are read just as the options say. */
export async function inferFromSeveral(
  source: Source,
  options: Options,
  propose: Infer,
  inferOne?: Infer,
): Promise<Schema> {
  const { tolerance, ...asked } = options;
  const { shared, notes } = inferOne
    ? await sharedOptions(partsOf(source)?.files ?? [], options, inferOne)
    : { shared: {}, notes: [] };
  const tables = streamTables(pump, source, { ...asked, ...shared, columns: undefined });
  let last = (await tables.next()).value as Table;
  async function* everyTable(): AsyncGenerator<Table> {
    yield last;
    for await (last of tables) yield last;
  }
  const { plans, rowsAreArrays } = (contentOf(last) as TableContent).batch.shape;
  const { delimiter } = last.dialect;
  const text = writeRows(everyTable(), { delimiter, escapeFormulas: false, header: !rowsAreArrays });
  const plainly = {
    delimiter,
    quote: '"',
    header: !rowsAreArrays,
    skipLines: 0,
    skipFooter: 0,
    skipInitialSpace: false,
    repeatedHeaders: "keep",
    blankRows: "keep",
  } as const;
  const schema = await propose(text, {
    ...plainly,
    tolerance,
    nullValues: asked.nullValues,
    limit: asked.limit,
  }).finally(() => tables.return());
  const specs = Object.values(schema.columns ?? {});
  const columns = plans.map(({ key, from, optional }, at) => {
    const spec = specs[Object.keys(schema.columns ?? {}).indexOf(rowsAreArrays ? `column${at + 1}` : key)];
    const added = { ...(typeof from === "number" && { from }), ...(optional && { optional }) };
    const column =
      Object.keys(added).length > 0 ? { ...(typeof spec === "string" ? { type: spec } : spec), ...added } : spec;
    return [rowsAreArrays ? `column${at + 1}` : key, column];
  });
  const allNotes = [...last.warnings, ...notes, ...(schema.notes ?? [])];
  return {
    version: schema.version,
    ...shared,
    columns: Object.fromEntries(columns),
    ...(allNotes.length > 0 && { notes: allNotes }),
  };
}
