// The rows that may not be data. The survey has counted them as data, so they are taken out of it once they are known not to be.
import { plural } from "../base/text.js";
import type { ColumnProfile } from "../infer/profile/samples.js";
import { groupBy, withoutCell } from "../infer/profile/samples.js";
import { skippingAlso } from "../infer/structure/detect-structure.js";
import type { Survey } from "../infer/survey.js";
import { type Cells, isToSkip, showRows } from "../read/not-data.js";
import type { Schema, SchemaOptions } from "../schema/load-schema.js";
import type { Choice, Doubt } from "./questions.js";

export const IDS_OF_ROWS = ["rows:top", "rows:middle", "rows:end"];
const ENDS = { skipRows: "top", skipFooter: "end" } as const;

export interface RowVerdict {
  readonly doubts: readonly Doubt[];
  /** The rows in doubt that the mapping skips. */
  readonly skipped: readonly Cells[];
}

/** With `skipsInvalid`, a row of the wrong width is left out in any case. */
export function judgeRows(
  survey: Survey,
  mapping: Schema,
  dataRows: readonly Cells[],
  skipsInvalid: boolean,
): RowVerdict {
  const skipped: Cells[] = [];
  const doubts = groupBy(survey.unsure, ({ option = "" }) => option).flatMap((groups): Doubt[] => {
    const [{ option }] = groups;
    const examples = (option && mapping[`${option}Like`]) || [];
    const all = groups.flatMap(({ rows }) => rows);
    skipped.push(...all.filter((cells) => isToSkip(cells, examples)));
    const isOpen = (cells: Cells): boolean =>
      !isToSkip(cells, [...examples, ...dataRows]) && !(skipsInvalid && cells.length < survey.columns.length);
    const rows = all.filter(isOpen);
    if (rows.length === 0) return [];

    const keep: Choice = { answer: "keep", label: "data: keep it", effect: { dataRows: rows } };
    // A skip count without examples skips any rows, so rows with examples cannot be added to it.
    const canSkip = option && (examples.length > 0 || !mapping[option]);
    const count =
      (survey.options[option ?? "skipRows"] ?? mapping[option ?? "skipRows"] ?? 0) +
      Math.max(...groups.map((group) => group.rows.length));
    const skip = canSkip
      ? [
          {
            answer: "skip",
            label: "not data: skip it, and rows like it in later files",
            effect: { skip: { option, rows: all, count } },
          },
        ]
      : [];
    const where = option ? `at the ${ENDS[option]}` : "among the others";
    const cure = canSkip ? "" : " If it is not, take it out of the file.";
    return [
      {
        id: `rows:${option ? ENDS[option] : "middle"}`,
        kind: "rows",
        column: null,
        text: `The file has ${plural(rows.length, "row")} ${where} that may be a total or a balance: ${showRows(rows)}. Is that data?${cure}`,
        choices: [...skip, keep],
        suggested: skip.length > 0 && groups.every(({ isLikely }) => isLikely),
        isOpen: true,
      },
    ];
  });
  return { doubts, skipped: skipped.filter(({ length }) => length >= survey.columns.length) };
}

/**
 * Adds the skipped rows as examples to a plain skip count given for this source. Without them, a later file could lose rows of
 * data.
 */
export function withSkippedRows(mapping: Schema, given: SchemaOptions, { decisions }: Survey): Schema {
  const examples = (["skipRows", "skipFooter"] as const).map((option) => {
    const notes = given[option] && !given[`${option}Like`] ? decisions.filter(({ chosen }) => chosen === option) : [];
    const rows = notes.flatMap((note) => note.rows ?? []);
    return rows.length >= (given[option] ?? 0) ? skippingAlso({}, option, rows, given[option]) : {};
  });
  return Object.assign({ ...mapping }, ...examples);
}

export function withoutRows(profile: ColumnProfile, field: number, rows: readonly Cells[]): ColumnProfile {
  return rows.reduce((rest, cells) => {
    const text = rest.samples.find((sample) => sample.text.trim() === cells[field])?.text;
    return text !== undefined || cells[field] === "" ? withoutCell(rest, text ?? "") : rest;
  }, profile);
}
