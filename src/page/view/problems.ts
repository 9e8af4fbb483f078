// The bad values, each with its row and with what would read it.
import type { CheckResult, Edit, ShownProblem } from "../protocol.js";
import { curesIn, settingsIn } from "./advice.js";
import { button, byId, counted, datum, element, number, scrolling } from "./dom.js";
import { cureButton, type OnReading } from "./reading.js";

type OnEdit = (edit: Edit) => void;

export interface ProblemActions {
  readonly onEdit: OnEdit;
  readonly onReading: OnReading;
  /** Whether the rows with a problem in a column are left out. `null` stands for short and long rows. */
  isLeftOut(key: string | null): boolean;
  leaveOut(key: string | null): void;
}

function editsFor({ column: key, value, code, hints }: ShownProblem): [text: string, edit: Edit][] {
  if (key === null || value === null) return [];
  if (code === "missing_value") return [["Allow empty cells", { kind: "settings", key, settings: { nullable: true } }]];
  if (code !== "invalid_value") return [];
  return [
    ...settingsIn(hints).map(([text, settings]): [string, Edit] => [text, { kind: "settings", key, settings }]),
    ["Treat it as empty", { kind: "empty", key, label: value.trim() }],
    ["Read the column as text", { kind: "type", key, type: "string" }],
  ];
}

function drawRow({ row, lines, problem }: ShownProblem): HTMLElement | undefined {
  if (!row) return undefined;
  const cells = row.cells.map((text, at) => element("td", at === row.blamed ? "blamed" : "", datum(text)));
  return scrolling(
    `Line ${lines[0]}: ${problem}`,
    element("tr", "header", ...["Line", ...row.headers].map((name) => element("th", "", datum(name)))),
    element("tr", "", element("td", "line", String(lines[0])), ...cells),
  );
}

function drawProblem(shown: ShownProblem, { onEdit, onReading, isLeftOut, leaveOut }: ProblemActions): HTMLElement {
  const { problem, hints, count, lines, column, code } = shown;
  const where = `${counted(count, "time")}, on ${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > lines.length ? " and later" : ""}.`;
  const edits = editsFor(shown).map(([text, edit]) => button(text, `${text}: ${problem}`, () => onEdit(edit)));
  const cures = curesIn(hints).map((cure) => cureButton(cure, onReading));
  const stays = !isLeftOut(column) && (column === null ? code === "field_count" : shown.value !== null);
  const leaving = column === null ? "Leave such rows out" : "Leave out rows with bad cells in this column";
  return element(
    "li",
    "",
    element(
      "p",
      "",
      element("strong", "", problem),
      " ",
      element("span", "quiet", `${where} ${stays ? "Kept as it is." : "Left out."}`),
    ),
    drawRow(shown),
    element(
      "div",
      "actions",
      ...edits,
      ...cures,
      stays && button(leaving, `${leaving}: ${problem}`, () => leaveOut(column)),
    ),
  );
}

export function describeLoss({ badRows, rowsLeftOut }: CheckResult): string {
  if (rowsLeftOut > 0)
    return `${counted(rowsLeftOut, "row")} will be left out of the cleaned file, and kept in a second file.`;
  return badRows > 0 ? "The cleaned file will have every row." : "Every row fits the columns.";
}

/** A wide row is scrolled to its bad cell. */
function showBlamedCells(): void {
  for (const cell of byId("problems").querySelectorAll<HTMLElement>(".blamed")) {
    const region = cell.closest(".scroll") as HTMLElement;
    region.scrollLeft = cell.offsetLeft - (region.clientWidth - cell.offsetWidth) / 2;
  }
}

/** A text stands in for findings that there are none of yet. `undecided` counts the suggestions that are open. */
export function drawCheckResult(checkResult: CheckResult | string, undecided: number, actions: ProblemActions): void {
  const { problems = [], badRows = 0, unlisted = 0 } = typeof checkResult === "string" ? {} : checkResult;
  const summary = [
    badRows > 0 && `${counted(badRows, "row")} with a problem.`,
    typeof checkResult === "string" ? checkResult : describeLoss(checkResult),
    unlisted > 0 && `${counted(unlisted, "more fault")} not listed.`,
    undecided > 0 && `${counted(undecided, "suggestion")} not yet decided.`,
  ];
  byId("problems").replaceChildren(
    ...problems.filter(({ code }) => code !== "unknown_member").map((problem) => drawProblem(problem, actions)),
  );
  byId("problems-summary").textContent = summary.filter(Boolean).join(" ");
  byId("problem-count").textContent = badRows > 0 ? ` (${number(badRows)})` : "";
  showBlamedCells();
}
