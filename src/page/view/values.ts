// The step in which values are decided. It has a table for each column that needs one, or that the user has asked for.
import { openSuggestions, type State, undecidedValues } from "../state.js";
import type { Actions } from "./actions.js";
import { button, byId, counted, datum, element, labelled, number } from "./dom.js";
import { drawValueTable } from "./value-table.js";

/** In a wide file, only the first tables start unfolded. */
const FIRST_UNFOLDED = 4;

/** The columns whose tables have been shown, which then stay, and whether each is unfolded. */
const unfolded = new Map<string, boolean>();

export function forgetOpenTables(): void {
  unfolded.clear();
}

export function drawValues(state: State, actions: Actions): void {
  const columns = state.survey?.columns.filter(({ values }) => values.length > 0) ?? [];
  const counts = new Map(columns.map((column) => [column.key, undecidedValues(state, column).length]));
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
        if (details.open && details.children.length === 1) details.append(drawValueTable(column, state, actions));
      };
      details.open = unfolded.get(key) as boolean;
      details.ontoggle = fill;
      fill();
      return details;
    });
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const suggestions = openSuggestions(state, columns);
  const acceptAll = button("Accept the suggestions", "Accept the suggestions", () => actions.accept(suggestions));
  acceptAll.className = "primary";
  byId("value-tables").replaceChildren(...tables);
  byId("value-count").textContent = total > 0 ? ` (${number(total)})` : "";
  byId("values-summary").replaceChildren(
    element(
      "span",
      "",
      total > 0
        ? `${counted(total, "value")} to decide, with ${counted(suggestions.length, "suggestion")}. Nothing changes until you press a button.`
        : "No value is left to decide.",
    ),
    suggestions.length > 0 ? acceptAll : "",
  );
}

export function openTable(key: string, state: State, actions: Actions): void {
  unfolded.set(key, true);
  drawValues(state, actions);
  const search = labelled(`Search the values of ${key}`);
  search?.closest("details")?.scrollIntoView();
  search?.focus({ preventScroll: true });
}
