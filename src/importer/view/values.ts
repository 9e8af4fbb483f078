// The step in which values are decided. It has a table for each column that needs one, or that the user has asked for.
import type { ColumnView, Edit } from "../protocol.js";
import type { Step } from "../session.js";
import { undecidedValues } from "../summary.js";
import { counted, number } from "../words.js";
import { button, datum, element } from "./dom.js";
import type { Screen } from "./screen.js";
import { ValueTable } from "./value-table.js";

/** In a wide file, only the first tables start unfolded. */
const FIRST_UNFOLDED = 4;

function suggestionsFor(column: ColumnView): Edit & { kind: "assign" } {
  const suggested = undecidedValues(column).filter(({ reason }) => reason !== undefined);
  return { kind: "assign", key: column.key, answers: suggested.map(({ text, candidates }) => [text, candidates[0]]) };
}

export function drawValues(screen: Screen, { review, setup }: Step): void {
  const { tables: unfolded } = screen.memory;
  const columns = review?.columns.filter(({ values }) => values.length > 0) ?? [];
  const counts = new Map(columns.map((column) => [column.key, undecidedValues(column).length]));
  for (const [key, count] of counts)
    if (count > 0 && !unfolded.has(key)) unfolded.set(key, unfolded.size < FIRST_UNFOLDED);
  const tables = columns
    .filter(({ key }) => unfolded.has(key))
    .map((column) => {
      const { key } = column;
      const count = counts.get(key) as number;
      const title = element(
        "summary",
        "",
        element("strong", "", datum(key)),
        count > 0 && ` ${number(count)} to decide`,
      );
      const details = element("details", "value-table", title);
      const fill = (): void => {
        unfolded.set(key, details.open);
        if (details.open && details.children.length === 1)
          details.append(new ValueTable(screen, column, setup.target !== undefined).draw());
      };
      details.open = unfolded.get(key) as boolean;
      details.ontoggle = fill;
      fill();
      return details;
    });
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const edits = columns.map(suggestionsFor).filter(({ answers }) => answers.length > 0);
  const suggestions = edits.reduce((sum, { answers }) => sum + answers.length, 0);
  const acceptAll = button("Accept the suggestions", "Accept the suggestions", () => screen.edit(...edits));
  acceptAll.className = "primary";
  const summary =
    total > 0
      ? `${counted(total, "value")} to decide, with ${counted(suggestions, "suggestion")}. Nothing changes until you press a button.`
      : "No value is left to decide.";
  screen.byId("value-tables").replaceChildren(...tables);
  screen.byId("values-count").textContent = total > 0 ? ` (${number(total)})` : "";
  screen.byId("values-summary").replaceChildren(element("span", "", summary), suggestions > 0 ? acceptAll : "");
}

export function openTable(screen: Screen, step: Step, key: string): void {
  screen.memory.tables.set(key, true);
  drawValues(screen, step);
  const search = screen.labelled(`Search the values of ${key}`);
  search?.closest("details")?.scrollIntoView();
  search?.focus({ preventScroll: true });
}
