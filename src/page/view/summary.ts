// Says what a download would hold, and what is still to decide.
import type { ColumnView, ValueRow } from "../protocol.js";
import { mayDownload, missingColumns, type State, undecidedValues } from "../state.js";
import { byId, counted, listed, number } from "./dom.js";

function nameValues(columns: readonly ColumnView[], pick: (column: ColumnView) => readonly ValueRow[]): string | false {
  const names = columns.flatMap((column) => pick(column).map(({ text }) => `"${text}" in ${column.key}`));
  return names.length > 0 && listed(names);
}

/** A sentence for each fate of the values that nobody has decided. */
export function describeUndecided(state: State): string[] {
  const columns = state.survey?.columns ?? [];
  const having = (fate: "stays" | "fallback" | "out") => (column: ColumnView) =>
    undecidedValues(state, column).filter(
      ({ member }) =>
        fate === (member !== undefined ? "stays" : column.spec.fallback === undefined ? "out" : "fallback"),
    );
  const [staying, replaced, leftOut] = (["stays", "fallback", "out"] as const).map((fate) =>
    nameValues(columns, having(fate)),
  );
  return [
    leftOut && `Not decided, so their rows are left out: ${leftOut}.`,
    replaced && `Not decided, so the column's fallback stands in for them: ${replaced}.`,
    staying && `Suggestions not accepted, so these stay as they are: ${staying}.`,
  ].filter((sentence) => sentence !== false);
}

function describeRows({ checkResult = "Checking…", basis }: State): string {
  if (typeof checkResult === "string") return checkResult;
  const { badRows, rowsLeftOut } = checkResult;
  if (rowsLeftOut > 0)
    return `${counted(rowsLeftOut, "row")} will be left out of the cleaned file, and kept in a second file.`;
  if (badRows > 0) return `${counted(badRows, "row")} with a problem. The cleaned file will have every row.`;
  return basis.kind === "target" ? "Every row fits." : "Every row fits the columns.";
}

export function drawSummary(state: State): void {
  const { checkResult, survey, basis } = state;
  const missing = missingColumns(state);
  const undecided = describeUndecided(state);
  const lacking = `No column of your file is matched to ${listed(missing.map((key) => `"${key}"`))}.`;
  const isReady =
    mayDownload(state) &&
    missing.length + undecided.length === 0 &&
    typeof checkResult === "object" &&
    checkResult.badRows === 0;
  const sentences = mayDownload(state)
    ? [
        missing.length > 0 && lacking,
        describeRows(state),
        ...undecided,
        isReady && basis.kind === "target" && "The file is ready to download.",
      ]
    : [lacking, "The download waits until you have chosen that under Match."];
  for (const id of ["summary", "download-summary"])
    byId(id).textContent = survey ? sentences.filter(Boolean).join(" ") : "";
  byId("summary").classList.toggle("ready", isReady);
  const faults = typeof checkResult === "object" ? checkResult.causes.length : 0;
  byId("problem-count").textContent = faults > 0 ? ` (${number(faults)})` : "";
  byId("recheck").hidden = typeof checkResult !== "string";
}
