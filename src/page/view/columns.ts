// A card with a bar chart for each enum-like column.
import type { MatchMode } from "../../index.js";
import type { ColumnView, Edit, ValueView } from "../protocol.js";
import { bar, button, byId, counted, datum, element, number } from "./dom.js";
import { openEditor } from "./editor.js";

const FIRST_SHOWN = 10;

const MATCH_NAMES: Readonly<Record<MatchMode, string>> = {
  exact: "exact: nothing ignored",
  case: "case: ignores case",
  style: "style: case and _",
  ident: "ident: same first letter",
  lenient: "accents, curly quotes and dashes too",
  loose: "loose: also space - .",
};

type OnEdit = (edit: Edit) => void;

const expanded = new Set<string>();

function drawSpellings({ label, spellings, moreSpellings }: ValueView): HTMLElement | undefined {
  if (spellings.every(([text]) => text === label)) return undefined;
  const chips = spellings.map(([text, count]) =>
    element("span", "chip", element("code", "", datum(text)), ` ${number(count)}`),
  );
  return element("div", "detail", ...chips, moreSpellings > 0 && `and ${number(moreSpellings)} more`);
}

function drawValue(column: ColumnView, value: ValueView, most: number, onEdit: OnEdit): HTMLElement {
  const { key, isEditable } = column;
  const { label, count, isMember, typoOf } = value;
  const merge = (member: string): HTMLElement =>
    button("Merge", `Merge ${label} into ${member} in ${key}`, () => onEdit({ kind: "alias", key, label, member }));
  return element(
    "li",
    isMember ? "" : "stray",
    element("span", "label", datum(label)),
    element("span", "count", number(count)),
    isEditable && button("Edit", `Edit ${label} in ${key}`, () => openEditor(column, value, onEdit)),
    bar(count / most),
    drawSpellings(value),
    !isMember && element("div", "detail bad", "Invalid: not a member"),
    typoOf !== undefined &&
      element(
        "div",
        "detail warn",
        element("span", "", "Likely a typo of ", datum(typoOf)),
        isEditable && merge(typoOf),
      ),
  );
}

function drawMatch({ key, match }: ColumnView, onEdit: OnEdit): HTMLElement {
  const select = element(
    "select",
    "",
    ...Object.entries(MATCH_NAMES).map(([mode, name]) => new Option(name, mode, false, mode === match)),
  );
  select.setAttribute("aria-label", `Match mode of ${key}`);
  select.onchange = () => onEdit({ kind: "match", key, match: select.value as MatchMode });
  return element("label", "", "Match ", select);
}

function drawColumn(column: ColumnView, onEdit: OnEdit): HTMLElement {
  const { key, values, moreValues, nulls } = column;
  const most = Math.max(1, ...values.map(({ count }) => count));
  const shown = values.filter(
    ({ isMember, typoOf }, at) => expanded.has(key) || at < FIRST_SHOWN || !isMember || typoOf !== undefined,
  );
  const hidden = values.length - shown.length;
  const showAll = (): void => {
    expanded.add(key);
    const larger = drawColumn(column, onEdit);
    card.replaceWith(larger);
    larger.focus();
  };
  const rest = [
    hidden === 0 && moreValues > 0 && `${counted(moreValues, "rarer value")} not shown`,
    nulls > 0 && `${counted(nulls, "row")} with no value`,
  ];
  const card = element(
    "section",
    "card column",
    element("header", "", element("h3", "", datum(key)), drawMatch(column, onEdit)),
    element("ul", "values", ...shown.map((value) => drawValue(column, value, most, onEdit))),
    element(
      "p",
      "quiet",
      hidden > 0 && button(`Show ${number(hidden)} more`, `Show ${number(hidden)} more of ${key}`, showAll),
      ` ${rest.filter(Boolean).join("; ")}`,
    ),
  );
  card.tabIndex = -1;
  card.setAttribute("aria-label", `Column ${key}`);
  return card;
}

/** Draws the cards, and leaves the focus on the same control, or failing that on its card. */
export function drawColumns(columns: readonly ColumnView[], onEdit: OnEdit): void {
  const holder = byId("columns");
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  const names = [focused, focused?.closest("section")].map((node) => node?.getAttribute("aria-label"));
  const none = element(
    "p",
    "card quiet",
    "No column looks like an enum. To chart one all the same, load a schema that names it.",
  );
  holder.replaceChildren(...(columns.length > 0 ? columns.map((column) => drawColumn(column, onEdit)) : [none]));
  if (!focused) return;
  const labelled = [...holder.querySelectorAll<HTMLElement>("[aria-label]")];
  names
    .map((name) => labelled.find((node) => node.getAttribute("aria-label") === name))
    .find(Boolean)
    ?.focus();
}
