// A card for each cause of bad cells or rows, with its count and what would cure it.
import type { Cause, ColumnView, Edit } from "../protocol.js";
import type { Step } from "../session.js";
import { counted, number } from "../words.js";
import { curesIn, settingsIn } from "./advice.js";
import { button, datum, element, scrolling } from "./dom.js";
import { cureButton } from "./reading.js";
import { drawMends, drawRetyping } from "./retyping.js";
import type { Screen } from "./screen.js";

const FIRST_VALUES = 3;

function editsFor({ code, hints }: Cause, { key }: ColumnView, isFixed: boolean): [text: string, edit: Edit][] {
  if (code === "missing_value" && !isFixed)
    return [["Allow empty cells", { kind: "settings", key, settings: { nullable: true } }]];
  if (code !== "invalid_value") return [];
  const formats = settingsIn(hints, isFixed).map(([text, settings]): [string, Edit] => [
    text,
    { kind: "settings", key, settings },
  ]);
  return isFixed ? formats : [...formats, ["Read the column as text", { kind: "type", key, type: "string" }]];
}

function drawRow({ row, lines, problem }: Cause): HTMLElement | undefined {
  if (!row) return undefined;
  const cells = row.cells.map((text, at) => element("td", at === row.blamed ? "blamed" : "", datum(text)));
  return scrolling(
    `Line ${lines[0]}: ${problem}`,
    element("tr", "header", ...["Line", ...row.headers].map((name) => element("th", "", datum(name)))),
    element("tr", "", element("td", "line", String(lines[0])), ...cells),
  );
}

function drawCause(screen: Screen, cause: Cause, step: Step): HTMLElement {
  const { problem, hints, count, lines, column: key, code, values, moreValues, field } = cause;
  const isFixed = step.setup.target !== undefined;
  const { enforced = "all" } = step.review?.recipe ?? {};
  const column = step.review?.columns.find((one) => one.key === key);
  const others = values.length + moreValues - 1;
  const isLenient = enforced !== "all" && !enforced.includes(key);
  const stays = isLenient && (key === null ? code === "field_count" : values.length > 0);
  const where = `${counted(count, key === null ? "row" : "cell")}${others > 0 ? `, with ${counted(others, "other value")}` : `, from line ${lines[0]} on`}.`;
  const edits = (column ? editsFor(cause, column, isFixed) : []).map(([text, edit]) =>
    button(text, `${text}: ${problem}`, () => screen.edit(edit)),
  );
  const leaving = key === null ? "Leave such rows out" : "Leave out rows with bad cells in this column";
  // Cells with a line break cannot be retyped: removing the break would shift the line numbers of all later cells.
  const retypable =
    field !== undefined && /^(?:invalid_value|missing_value|invalid_row|unknown_member)$/.test(code)
      ? values.filter(({ text }) => !/[\r\n]/.test(text))
      : [];
  const id = `cause ${key} ${code}`;
  const shown = screen.memory.opened.has(id) ? retypable : retypable.slice(0, FIRST_VALUES);
  const showAll = (): void => {
    screen.memory.opened.add(id);
    screen.keepingFocus(() => drawProblems(screen, step, false));
  };
  const fate = `${count === 1 ? `On line ${lines[0]}.` : where} ${stays ? "Kept as it is." : "Left out."}`;
  return element(
    "li",
    "cause",
    element("p", "", element("strong", "", problem), " ", element("span", "quiet", fate)),
    drawRow(cause),
    code === "field_count" &&
      element("p", "quiet", "To change such a row, mend it in the file and choose the file again."),
    element(
      "div",
      "actions",
      ...edits,
      ...curesIn(hints).map((cure) => cureButton(screen, cure)),
      stays && button(leaving, `${leaving}: ${problem}`, () => screen.edit({ kind: "enforce", key })),
    ),
    column &&
      element("ul", "retyping", ...shown.flatMap((value) => drawRetyping(screen, cause, value, column, isFixed))),
    shown.length < retypable.length && button("Show the other values", `Show the other values: ${problem}`, showAll),
  );
}

/** A wide row is scrolled to its bad cell. */
function showBlamedCells(screen: Screen): void {
  for (const cell of screen.byId("problems").querySelectorAll<HTMLElement>(".blamed")) {
    const region = cell.closest(".scroll") as HTMLElement;
    region.scrollLeft = cell.offsetLeft - (region.clientWidth - cell.offsetWidth) / 2;
  }
}

export function drawProblems(screen: Screen, step: Step, isBusy: boolean): void {
  const { review, findings } = step;
  const { causes = [], unlisted = 0 } = findings ?? {};
  const isChecking = review?.recipe !== undefined && !findings && isBusy;
  const unchecked = review?.recipe
    ? "The check did not finish."
    : "The rows are checked once the questions are answered.";
  const found =
    (causes.length > 0 ? `${counted(causes.length, "thing")} to mend.` : "None.") +
    (unlisted > 0 ? ` ${counted(unlisted, "more fault")} not listed.` : "");
  screen.byId("problems-summary").textContent = findings ? found : isChecking ? "Checking…" : unchecked;
  if (review) drawMends(screen, review);
  // The previous check's cards stay while a new check runs, so that the page does not jump.
  if (isChecking) return;
  screen.byId("problems-count").textContent = causes.length > 0 ? ` (${number(causes.length)})` : "";
  screen.byId("problems").replaceChildren(...causes.map((cause) => drawCause(screen, cause, step)));
  showBlamedCells(screen);
}
