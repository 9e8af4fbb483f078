// Says what the output would hold, and what is still to decide.
import type { Asked, ColumnView, Findings, Review, ValueRow } from "./protocol.js";
import type { Step } from "./session.js";
import { counted, listed, subjectOf } from "./words.js";

export function openQuestions({ matching }: Review): Asked[] {
  return matching?.questions.filter(({ answer }) => answer === undefined) ?? [];
}

/** The open values that match no member, or that have a suggestion. */
export function undecidedValues({ values }: ColumnView): ValueRow[] {
  return values.filter(({ isOpen, member, reason }) => isOpen && (member === undefined || reason !== undefined));
}

/** What "Assign all the rest" takes. A value with a suggestion waits for its own answer. */
export function restOf({ values }: ColumnView): ValueRow[] {
  return values.filter(({ isOpen, reason }) => isOpen && reason === undefined);
}

/** One sentence for each thing that can happen to undecided values: left out, replaced by the default, or kept. */
export function describeUndecided({ columns }: Review): string[] {
  const [staying, replaced, leftOut] = (["stays", "default", "out"] as const).map((fate) =>
    listed(
      columns.flatMap((column) =>
        undecidedValues(column)
          .filter(({ member }) => fate === (member !== undefined ? "stays" : hasDefault(column) ? "default" : "out"))
          .map(({ text }) => `"${text}" in ${column.key}`),
      ),
    ),
  );
  return [
    leftOut && `Not decided, so their rows are left out: ${leftOut}.`,
    replaced && `Not decided, so they get the column's default: ${replaced}.`,
    staying && `Suggestions not accepted, so these stay as they are: ${staying}.`,
  ].filter(Boolean);
}

export function hasDefault({ spec }: ColumnView): boolean {
  return spec.fallback !== undefined;
}

function describeRows({ rows, badRows, rowsLeftOut }: Findings, isForTarget: boolean): string {
  if (rows === 0) return "This file has no rows.";
  if (rowsLeftOut > 0) return `${counted(rowsLeftOut, "row")} will be left out, of ${counted(rows, "row")}.`;
  if (badRows > 0) return `${counted(badRows, "row")} with a problem. The cleaned file will have every row.`;
  return isForTarget ? "Every row fits." : "Every row fits the columns.";
}

function describeChanges({ matching, mends }: Review, { fallbacks }: Findings): string[] {
  const retyped = mends.reduce((total, { at, cells }) => total + (at === undefined ? 0 : cells), 0);
  const stored = (matching?.replacements ?? []).filter(({ isCell }) => isCell);
  return [
    retyped > 0 ? `You have mended ${counted(retyped, "cell")}.` : "",
    stored.length > 0
      ? `The saved mapping replaces ${listed(stored.map(({ key, text }) => `${subjectOf(text)} in ${key}`))}.`
      : "",
    ...fallbacks.map(([key, cells]) => `${counted(cells, "cell")} of ${key} will get the column's default.`),
  ].filter(Boolean);
}

export interface Summary {
  readonly sentences: readonly string[];
  /** Nothing is open, and no row has a problem. */
  readonly isReady: boolean;
}

export function summarise({ review, findings, setup }: Step, isBusy: boolean): Summary {
  const waiting = (...sentences: string[]): Summary => ({ sentences, isReady: false });
  if (!review || review.failure !== undefined) return waiting();
  const [open, output] = [openQuestions(review), setup.writesCsv ? "download" : "import"];
  const subjects = [...new Set(open.map(({ column }) => column ?? "some rows"))];
  if (open.length > 0)
    return waiting(
      `${counted(open.length, "question")} to answer, on ${listed(subjects)}.`,
      `The ${output} waits for that.`,
    );
  if (!findings) return waiting(isBusy ? "Checking…" : "The check did not finish.");
  const undecided = describeUndecided(review);
  const isReady = undecided.length === 0 && findings.badRows === 0 && findings.rows > 0;
  const sentences = [
    describeRows(findings, setup.target !== undefined),
    ...undecided,
    ...describeChanges(review, findings),
    ...(isReady && setup.target ? [`The file is ready to ${output}.`] : []),
  ];
  return { sentences, isReady };
}
