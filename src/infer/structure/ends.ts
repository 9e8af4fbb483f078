// Reads a file through, and judges its first row and its last ones by all that stands between them.

import type { Cells } from "../../read/not-data.js";
import { settingsFor } from "../../read/readers.js";
import { pump } from "../../read/stream/pump.js";
import type { ReadOptions } from "../../schema/types.js";
import { canReopen } from "../../source/replay.js";
import type { Source } from "../../source/source.js";
import { countTexts, type Pass } from "../profile/count-texts.js";
import type { EnumFinder, FooterCounter } from "../profile/profile-stage.js";
import { ColumnSums } from "./column-sums.js";
import { ORDINARY_ROWS, QUIETLY, type Structure } from "./detect-structure.js";
import { type EndRules, type Footer, findFooter } from "./footer.js";
import { isFilledIn, judgeRow, type RowKind } from "./totals.js";

interface Ends {
  /** The last rows. The profiles cover only the `rowsBefore` rows above them. */
  readonly tail: readonly Cells[];
  readonly columnSums: ColumnSums;
  readonly rowsBefore: number;
  readonly footer: Footer;
  readonly top: RowKind | "likely total";
}

function judgeEnds(
  head: readonly Cells[],
  tail: readonly Cells[],
  columnSums: ColumnSums,
  rowsBefore: number,
  rules: EndRules,
): Ends {
  const footer = findFooter(tail, head.slice(0, Math.min(ORDINARY_ROWS, rowsBefore)), columnSums, rules);
  const kept = tail.slice(0, tail.length - footer.rows.length);
  const [cells, ...neighbours] = head.slice(0, Math.min(ORDINARY_ROWS, rowsBefore + kept.length));
  const isCounted = rowsBefore > 0;
  const uncounted = kept.slice(Number(!isCounted));
  const first = { cells, columnSums, isCounted, uncounted, neighbours };
  const kind = neighbours.length > 1 ? judgeRow(first) : "data";
  const top = kind === "total" && rules.isCautious && isFilledIn(first) ? "likely total" : kind;
  return { tail, columnSums, rowsBefore, footer, top };
}

async function fetchSums(source: Source, options: ReadOptions, columnSums: ColumnSums): Promise<void> {
  const wanted = [...columnSums.wanted];
  const columns = Object.fromEntries(wanted.map(([from, format], at) => [at, { ...format, from, fallback: 0 }]));
  const settings = settingsFor(source, { ...options, ...QUIETLY, columns } as ReadOptions);
  const sums = wanted.map(() => 0);
  for await (const batch of pump(source, { ...settings, reusesBuffers: true }, { signal: options.signal }))
    for (const [at, { values }] of batch.columns.entries())
      sums[at] += (values as Float64Array).reduce((sum, value) => sum + value, 0);
  for (const [at, [field]] of wanted.entries()) columnSums.setSum(field, sums[at]);
}

/**
 * With `seeksFooter`, `skipFooter` only holds the last rows back to be looked at. A profile has no sum for a column
 * of many numbers. If a row is large enough to be that sum, the file is read again to get it, and a third time if that changes
 * the footer.
 */
export async function readToEnd(
  { source, head }: Structure,
  options: ReadOptions,
  seeksFooter: boolean,
  { findEnums, ...rules }: EndRules & { readonly findEnums?: EnumFinder | undefined },
): Promise<Ends & { readonly pass: Pass }> {
  let ends: Ends | undefined;
  const countFooter: FooterCounter = (tail, profiles, rowsBefore) => {
    ends = judgeEnds(head, tail, new ColumnSums(profiles, tail), rowsBefore, rules);
    return ends.footer.rows.length;
  };
  const needsSums = (): boolean => ends !== undefined && ends.columnSums.wanted.size > 0 && canReopen(source);
  const first = await countTexts(source, options, seeksFooter ? countFooter : undefined, findEnums).catch((error) => {
    // The bad row may belong to a footer whose total is not proved yet, so the error waits until the sums are known.
    if (!needsSums()) throw error;
  });
  const { profiles = [], rows = 0 } = first ?? {};
  ends ??= judgeEnds(head, [], new ColumnSums(profiles, []), rows, rules);
  if (first && !needsSums()) return { ...ends, pass: first };

  await fetchSums(source, options, ends.columnSums);
  const proved = judgeEnds(head, ends.tail, ends.columnSums, ends.rowsBefore, rules);
  const skipFooter = proved.footer.rows.length;
  if (first && skipFooter === ends.footer.rows.length) return { ...proved, pass: first };
  return { ...proved, pass: await countTexts(source, { ...options, ...QUIETLY, skipFooter }, undefined, findEnums) };
}
