// Finds the structure of each of several files, and then judges their columns, from the text of the one table that they make.

import { foldText } from "../base/fold.js";
import type { Notice } from "../base/notice.js";
import { notice } from "../base/notice.js";
import { plural, printable, show } from "../base/text.js";
import { type Cells, isToSkip } from "../read/not-data.js";
import { streamTables } from "../read/readers.js";
import { pump } from "../read/stream/pump.js";
import type { ReadOptions } from "../schema/types.js";
import { partsOf, withOptionsByFile } from "../source/several.js";
import { nameOf, type Source } from "../source/source.js";
import { contentOf, type TableContent } from "../table/table.js";
import type { Table } from "../table/types.js";
import { writeRows } from "../write/write.js";
import type { JudgeOptions } from "./options.js";
import { countTexts } from "./profile/count-texts.js";
import { QUIETLY } from "./structure/detect-structure.js";
import { type JudgedColumn, judgeColumns, placeOf, type Verdict } from "./verdict.js";

type FileVerdict = Verdict & { readonly name: string };

/** Rows are skipped only where they are like those seen, so these harm no file that lacks such rows. */
function skipsOf(files: readonly Pick<Verdict, "options">[]): ReadOptions {
  const skips = (["skipRows", "skipFooter"] as const).flatMap((option) => {
    const seen: Cells[] = [];
    for (const cells of files.flatMap(({ options }) => options[`${option}Like`] ?? []))
      if (!isToSkip(cells, seen)) seen.push(cells);
    const most = files.reduce((count, { options }) => Math.max(count, options[option] ?? 0), 0);
    return seen.length > 0 ? Object.entries({ [option]: most, [`${option}Like`]: seen }) : [];
  });
  return Object.fromEntries(skips);
}

/** The options that every file with rows calls for. One that only some do would cost the others rows, so it is only noted. */
export function sharedOptions(
  verdicts: readonly Pick<FileVerdict, "rows" | "options" | "name" | "decisions">[],
): Pick<Verdict, "options" | "decisions"> {
  const files = verdicts.filter(({ rows }) => rows > 0);
  const skips = skipsOf(files);
  const found = new Map<string, { name: string; value: unknown; file: string; count: number }>();
  for (const { options, name: file } of files) {
    for (const [name, value] of Object.entries(options).filter(([name]) => !(name in skips))) {
      const known = found.get(JSON.stringify([name, value])) ?? { name, value, file, count: 0 };
      found.set(JSON.stringify([name, value]), { ...known, count: known.count + 1 });
    }
  }
  const all = [...found.values()];
  const shared = all.filter(({ name, count }) => count === files.length || name === "repeatedHeaders");
  const decisions = all.map((entry) => {
    const calls = `${plural(entry.count, "file")} of ${files.length}, such as ${show(entry.file)}, seemed to need ${entry.name} ${show(entry.value)}`;
    return shared.includes(entry)
      ? notice("option_chosen", `${calls}, which is set.`)
      : notice(
          "option_not_set",
          `${calls}. It is not set, as it would harm the others: clean such files by themselves first.`,
        );
  });
  const skipped = files.flatMap(({ name, decisions }) =>
    decisions.flatMap((note) => (/^skip(Rows|Footer)$/.test(note.chosen ?? "") ? [{ ...note, file: name }] : [])),
  );
  return {
    options: { ...Object.fromEntries(shared.map(({ name, value }) => [name, value])), ...skips },
    decisions: [...decisions, ...skipped],
  };
}

async function judgeAsOneTable(
  source: Source,
  options: JudgeOptions,
): Promise<Omit<Verdict, "options" | "decisions" | "doubts" | "skipped">> {
  const { tolerance, ...asked } = options;
  const tables = streamTables(pump, source, { ...asked, header: asked.header ?? "auto", columns: undefined });
  let last = (await tables.next()).value as Table;
  async function* everyTable(): AsyncGenerator<Table> {
    yield last;
    for await (last of tables) yield last;
  }
  const { plans, rowsAreArrays } = (contentOf(last) as TableContent).batch.meta;
  const { delimiter } = last.dialect;
  const text = writeRows(everyTable(), { delimiter, escapeFormulas: false, header: !rowsAreArrays });
  const plainly: ReadOptions = {
    delimiter,
    quote: '"',
    header: !rowsAreArrays,
    skipLines: 0,
    skipInitialSpace: false,
    repeatedHeaders: "keep",
    blankRows: "keep",
    nullValues: asked.nullValues,
  };
  const pass = await countTexts(text, plainly).finally(() => tables.return());
  const columns = judgeColumns(pass, options).map((column, at): JudgedColumn => {
    const { optional } = plans[at];
    const key = rowsAreArrays ? column.key : plans[at].key;
    return { ...column, key, place: { ...placeOf(key, plans[at]), ...(optional && { optional }) } };
  });
  return { rows: pass.rows, delimiter, warnings: (contentOf(last) as TableContent).batch.meta.warnings, columns };
}

/** `1.5` in a file of commas does not settle what `1.200` means in a file of semicolons. */
function withDoubtsOfFiles(column: JudgedColumn, files: readonly FileVerdict[]): JudgedColumn {
  if (column.column.type !== "float" || column.column.decimal === ",") return column;
  if (files.every(({ delimiter }) => delimiter === files[0].delimiter)) return column;
  for (const { name, columns } of files) {
    const doubt = columns.find(({ key }) => foldText(key, "loose") === foldText(column.key, "loose"))?.nearest?.doubt;
    if (doubt) return { ...column, nearest: { column: column.column, doubt: `in ${printable(name)}, ${doubt}` } };
  }
  return column;
}

export async function judgeSeveral(
  source: Source,
  options: JudgeOptions,
  isByFile: boolean,
  judgeFile: (source: Source, options: JudgeOptions) => Promise<Verdict>,
): Promise<Verdict> {
  const files: FileVerdict[] = [];
  for (const file of partsOf(source)?.files ?? []) {
    const verdict = await judgeFile(file, { ...options, ...QUIETLY });
    // Only the columns with doubts are kept, so that the members of a thousand files do not fill the memory.
    const columns = verdict.columns.filter(({ nearest }) => nearest?.doubt);
    files.push({ ...verdict, columns, name: nameOf(file) as string });
  }
  const ofEachFile = (kind: "decisions" | "doubts"): Notice[] =>
    files.flatMap((file) => file[kind].map((note) => ({ ...note, file: file.name })));
  const doubts = ofEachFile("doubts");
  const skipped = files.reduce((total, file) => total + file.skipped, 0);
  if (!isByFile) {
    const shared = sharedOptions(files);
    return { ...(await judgeAsOneTable(source, { ...options, ...shared.options })), ...shared, doubts, skipped };
  }
  const optionsByFile = files.map((file) => file.options);
  const { tolerance, ...common } = options;
  const joint = await judgeAsOneTable(withOptionsByFile(source, common, optionsByFile), options);
  const columns = joint.columns.map((column) => withDoubtsOfFiles(column, files));
  return { ...joint, columns, options: {}, optionsByFile, decisions: ofEachFile("decisions"), doubts, skipped };
}
