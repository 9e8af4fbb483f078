// The bad values, each with its row and with what would read it.
import type { Edit, Finding, Findings } from "../protocol.js";
import { curesIn, settingsIn } from "./advice.js";
import { button, byId, counted, datum, element, number, scrolling } from "./dom.js";
import { cureButton, type OnReading } from "./reading.js";

type OnEdit = (edit: Edit) => void;

function editsFor({ column: key, value, code, suggestion, message, problem }: Finding): [text: string, edit: Edit][] {
  if (key === null || value === null) return [];
  const edits = settingsIn(message.slice(problem.length)).map(([text, settings]): [string, Edit] => [
    text,
    { kind: "settings", key, settings },
  ]);
  if (code === "missing_value") return [["Allow empty cells", { kind: "settings", key, settings: { nullable: true } }]];
  if (code === "invalid_value") return [...edits, ["Read the column as text", { kind: "type", key, type: "string" }]];
  if (code !== "unknown_member") return [];
  const label = value.trim();
  if (suggestion !== undefined)
    edits.push([`Read it as ${suggestion}`, { kind: "alias", key, label, member: suggestion }]);
  return [...edits, ["Make it a member", { kind: "member", key, label, name: label }]];
}

function drawRow({ row, lines, problem }: Finding): HTMLElement | undefined {
  if (!row) return undefined;
  const cells = row.cells.map((text, at) => element("td", at === row.blamed ? "blamed" : "", datum(text)));
  return scrolling(
    `Line ${lines[0]}: ${problem}`,
    element("tr", "header", ...["Line", ...row.headers].map((name) => element("th", "", datum(name)))),
    element("tr", "", element("td", "line", String(lines[0])), ...cells),
  );
}

function drawProblem(finding: Finding, onEdit: OnEdit, onReading: OnReading): HTMLElement {
  const { problem, message, count, lines } = finding;
  const where = `${counted(count, "time")}, on ${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > lines.length ? " and later" : ""}`;
  const edits = editsFor(finding).map(([text, edit]) => button(text, `${text}: ${problem}`, () => onEdit(edit)));
  const cures = curesIn(message.slice(problem.length)).map((cure) => cureButton(cure, onReading));
  return element(
    "li",
    "",
    element("p", "", element("strong", "", problem), " ", element("span", "quiet", where)),
    drawRow(finding),
    element("div", "actions", ...edits, ...cures),
  );
}

/** A text stands in for findings that there are none of yet. */
export function drawFindings(findings: Findings | string, onEdit: OnEdit, onReading: OnReading): void {
  const { problems = [], badRows = 0, unlisted = 0 } = typeof findings === "string" ? {} : findings;
  const overflow = unlisted > 0 ? ` ${counted(unlisted, "more fault")} not listed.` : "";
  const summary =
    badRows > 0
      ? `${counted(badRows, "row")} will be left out of the cleaned file.${overflow}`
      : "None. Every row fits the columns.";
  byId("problems").replaceChildren(...problems.map((problem) => drawProblem(problem, onEdit, onReading)));
  byId("problems-summary").textContent = typeof findings === "string" ? findings : summary;
  byId("problem-count").textContent = badRows > 0 ? ` (${number(badRows)})` : "";
}
