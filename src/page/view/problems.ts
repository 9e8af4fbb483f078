// A card for each cause of bad cells or rows, with its count and what would cure it.
import type { Cause, ColumnView, Edit } from "../protocol.js";
import { isLeftOut, type State } from "../state.js";
import type { Actions } from "./actions.js";
import { curesIn, settingsIn } from "./advice.js";
import { button, byId, counted, datum, element, keepingFocus, scrolling } from "./dom.js";
import { memberPicker } from "./member-picker.js";
import { cureButton } from "./reading.js";

const FIRST_VALUES = 3;

/** What is being typed in place of a bad cell, by the name of its box, and the cards that show all their values. */
const typed = new Map<string, string>();
const expanded = new Set<string>();

export function forgetCauses(): void {
  typed.clear();
  expanded.clear();
  byId("problems").replaceChildren();
}

function editsFor({ code, hints }: Cause, { key }: ColumnView, isFixed: boolean): [text: string, edit: Edit][] {
  if (code === "missing_value")
    return isFixed ? [] : [["Allow empty cells", { kind: "settings", key, settings: { nullable: true } }]];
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

function drawRetyping(
  { text, count, line }: Cause["values"][number],
  column: ColumnView,
  isFixed: boolean,
  { edit }: Actions,
): HTMLElement {
  const { key, spec } = column;
  const subject = text.trim() === "" ? "the empty cells" : text;
  const name = `Retype ${subject} in ${key}`;
  const retype = (replacement: string): void => edit({ kind: "retype", key, text, replacement });
  const use = (): void => {
    const replacement = typed.get(name)?.trim();
    if (replacement) retype(replacement);
  };
  const onInput = (value: string): unknown => typed.set(name, value);
  const box = Object.assign(element("input", ""), { value: typed.get(name) ?? text });
  box.setAttribute("aria-label", name);
  box.oninput = () => onInput(box.value);
  box.onkeydown = ({ key: pressed }) => pressed !== "Enter" || use();
  const mayBeEmpty = text.trim() !== "" && (spec.nullable || !isFixed);
  return element(
    "li",
    "actions",
    element(
      "span",
      "",
      ...(text.trim() === "" ? ["Fill the empty cells with"] : ["Read ", element("code", "chip", datum(text)), " as"]),
    ),
    spec.type === "enum" ? memberPicker(column, !isFixed, typed.get(name) ?? "", name, { onInput, onEnter: use }) : box,
    button("Use this", `Use this for ${subject} in ${key}`, use),
    mayBeEmpty && button("Treat it as empty", `Treat it as empty: ${text} in ${key}`, () => retype("")),
    element("span", "quiet", count === 1 ? `on line ${line}` : `in ${counted(count, "cell")}, from line ${line} on`),
  );
}

function drawCause(cause: Cause, state: State, actions: Actions): HTMLElement {
  const { problem, hints, count, lines, column: key, code, values, moreValues } = cause;
  const isFixed = state.basis.kind === "target";
  const column = state.survey?.columns.find((one) => one.key === key);
  const others = values.length + moreValues - 1;
  const stays = !isLeftOut(state, key) && (key === null ? code === "field_count" : values.length > 0);
  const where = `${counted(count, key === null ? "row" : "cell")}${others > 0 ? `, with ${counted(others, "other value")}` : `, from line ${lines[0]} on`}.`;
  const edits = (column ? editsFor(cause, column, isFixed) : []).map(([text, edit]) =>
    button(text, `${text}: ${problem}`, () => actions.edit(edit)),
  );
  const leaving = key === null ? "Leave such rows out" : "Leave out rows with bad cells in this column";
  const isRetypable =
    column &&
    column.spec.type !== "string" &&
    column.spec.type !== "category" &&
    !column.spec.separator &&
    (code === "invalid_value" || code === "missing_value");
  const listed = !isRetypable ? [] : expanded.has(problem) ? values : values.slice(0, FIRST_VALUES);
  const showAll = (): void => {
    expanded.add(problem);
    keepingFocus(() => drawCauses(state, actions));
  };
  return element(
    "li",
    "cause",
    element(
      "p",
      "",
      element("strong", "", problem),
      " ",
      element(
        "span",
        "quiet",
        `${count === 1 ? `On line ${lines[0]}.` : where} ${stays ? "Kept as it is." : "Left out."}`,
      ),
    ),
    drawRow(cause),
    element(
      "div",
      "actions",
      ...edits,
      ...curesIn(hints).map((cure) => cureButton(cure, actions.changeReading)),
      stays && button(leaving, `${leaving}: ${problem}`, () => actions.leaveOut(key)),
    ),
    column &&
      listed.length > 0 &&
      element("ul", "retyping", ...listed.map((value) => drawRetyping(value, column, isFixed, actions))),
    isRetypable &&
      listed.length < values.length &&
      button("Show the other values", `Show the other values: ${problem}`, showAll),
  );
}

/** A wide row is scrolled to its bad cell. */
function showBlamedCells(): void {
  for (const cell of byId("problems").querySelectorAll<HTMLElement>(".blamed")) {
    const region = cell.closest(".scroll") as HTMLElement;
    region.scrollLeft = cell.offsetLeft - (region.clientWidth - cell.offsetWidth) / 2;
  }
}

/** While a check runs, the cards of the last one stay, so that the page does not jump. */
export function drawCauses(state: State, actions: Actions): void {
  const { checkResult = "Checking…" } = state;
  if (typeof checkResult === "string") {
    byId("problems-summary").textContent = checkResult;
    return;
  }
  const { causes, unlisted } = checkResult;
  byId("problems").replaceChildren(...causes.map((cause) => drawCause(cause, state, actions)));
  byId("problems-summary").textContent =
    (causes.length > 0 ? `${counted(causes.length, "thing")} to mend.` : "None.") +
    (unlisted > 0 ? ` ${counted(unlisted, "more fault")} not listed.` : "");
  showBlamedCells();
}
