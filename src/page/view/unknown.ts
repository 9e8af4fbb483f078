// For each column, one table of the values that are not among its choices.
import type { ColumnView, Edit, ShownProblem, ValueView } from "../protocol.js";
import { button, byId, counted, datum, element, number } from "./dom.js";

/** Beyond this many options in a table, a list gets its members only when it is used. */
const MAX_OPTIONS_AT_ONCE = 20_000;

/** A member's option has its label after a colon, so that no label is one of these. */
const ACTIONS = { invalid: "Leave its rows out", member: "Make it a choice", empty: "Treat it as empty" } as const;

function drawList(
  { key, members, unknown, spec }: ColumnView,
  { label, suggestion }: ValueView,
  isLeftOut: boolean,
): HTMLSelectElement {
  const group = Object.assign(element("optgroup", ""), { label: "Read it as" });
  const select = element(
    "select",
    "",
    ...Object.entries(spec.fallback === undefined ? ACTIONS : { ...ACTIONS, invalid: "Use the fallback" }).map(
      ([kind, text]) => new Option(text, kind),
    ),
    group,
  );
  const list = (labels: readonly string[], chosen: string): void => {
    group.replaceChildren(...labels.map((member) => new Option(member, `:${member}`)));
    select.value = chosen;
  };
  const all = [...new Set([...(suggestion === undefined ? [] : [suggestion]), ...members])];
  const isLarge = members.length * unknown.length > MAX_OPTIONS_AT_ONCE;
  list(isLarge ? all.slice(0, 1) : all, suggestion !== undefined ? `:${suggestion}` : isLeftOut ? "invalid" : "member");
  if (isLarge)
    select.onfocus = select.onpointerdown = () => group.children.length < all.length && list(all, select.value);
  select.setAttribute("aria-label", `What to do with ${label} in ${key}`);
  return select;
}

function toEdit(key: string, label: string, chosen: string): Edit {
  if (chosen.startsWith(":")) return { kind: "alias", key, label, member: chosen.slice(1) };
  return chosen === "member"
    ? { kind: chosen, key, label, name: label }
    : { kind: chosen as "invalid" | "empty", key, label };
}

function drawTable(
  column: ColumnView,
  problems: readonly ShownProblem[],
  isLeftOut: boolean,
  onEdits: (edits: Edit[]) => void,
): HTMLElement {
  const { key, unknown, moreUnknown, spec } = column;
  const firstLines = new Map(
    problems.filter((one) => one.column === key).map(({ value, lines }) => [value?.trim(), lines[0]]),
  );
  const lists = unknown.map((value) => drawList(column, value, isLeftOut));
  const rows = unknown.map(({ label, count }, at) =>
    element(
      "tr",
      "",
      element(
        "td",
        "",
        datum(label),
        firstLines.has(label) && element("span", "quiet", `line ${firstLines.get(label)}`),
      ),
      element("td", "", number(count)),
      element("td", "", lists[at]),
    ),
  );
  const apply = button("Apply", `Apply the choices for ${key}`, () =>
    onEdits(unknown.map(({ label }, at) => toEdit(key, label, lists[at].value))),
  );
  apply.className = "primary";
  const fate = spec.fallback === undefined ? "" : " The schema's fallback stands in for them.";
  return element(
    "div",
    "unknown",
    element("h3", "", datum(key)),
    element(
      "p",
      "",
      `${counted(unknown.length + moreUnknown, "value")} not among its choices. Say what to do with each, and press Apply.${fate}${moreUnknown > 0 ? " These are the commonest." : ""}`,
    ),
    element(
      "table",
      "",
      element(
        "tbody",
        "",
        element("tr", "", ...["Value", "Rows", "What to do"].map((name) => element("th", "", name))),
        ...rows,
      ),
    ),
    apply,
  );
}

export function drawUnknown(
  columns: readonly ColumnView[],
  problems: readonly ShownProblem[],
  isLeftOut: (key: string) => boolean,
  onEdits: (edits: Edit[]) => void,
): void {
  const lists = (): HTMLSelectElement[] => [...byId("unknown").querySelectorAll("select")];
  // What the user has picked and not yet applied outlasts a redraw.
  const picked = new Map(
    lists().flatMap(({ ariaLabel, dataset, selectedOptions }) =>
      dataset.picked ? [[ariaLabel, selectedOptions[0]]] : [],
    ),
  );
  const tables = columns
    .filter(({ unknown }) => unknown.length > 0)
    .map((column) => drawTable(column, problems, isLeftOut(column.key), onEdits));
  byId("unknown").replaceChildren(...tables);
  for (const select of lists()) {
    const option = picked.get(select.ariaLabel);
    select.onchange = () => Object.assign(select.dataset, { picked: "yes" });
    if (!option) continue;
    if (![...select.options].some(({ value }) => value === option.value)) select.append(option);
    Object.assign(select, { value: option.value }).dataset.picked = "yes";
  }
}
