// A card for each column, with a bar chart where it has members.
import type { ColumnView, Edit, MemberView } from "../protocol.js";
import { plainly } from "./advice.js";
import { drawSettings, drawType } from "./column-settings.js";
import { bar, button, byId, counted, datum, element, keepingFocus, number } from "./dom.js";

const FIRST_SHOWN = 6;
const CARDS_AT_A_TIME = 24;

type OnEdit = (edit: Edit) => void;

interface CardActions {
  readonly edit: OnEdit;
  showValues(key: string): void;
}

const expanded = new Set<string>();
let cardsShown = CARDS_AT_A_TIME;

function drawSpellings(
  { key, spec }: ColumnView,
  { label, spellings, moreSpellings }: MemberView,
  onEdit: OnEdit,
): HTMLElement | undefined {
  if (spellings.every(([text]) => text === label)) return undefined;
  const chips = spellings.map(([text, count]) => {
    const canSplit = spec.type === "enum" && text !== label;
    const split =
      canSplit && button("×", `Undo the merge of ${text} in ${key}`, () => onEdit({ kind: "split", key, label: text }));
    if (split) split.title = "Undo this merge";
    return element("span", "chip", element("code", "", datum(text)), ` ${number(count)}`, split);
  });
  return element("div", "detail", ...chips, moreSpellings > 0 && `and ${number(moreSpellings)} more`);
}

function drawValue(column: ColumnView, value: MemberView, most: number, onEdit: OnEdit): HTMLElement {
  const { label, count } = value;
  return element(
    "li",
    "",
    element("span", "label", datum(label)),
    element("span", "count", number(count)),
    bar(count / most),
    drawSpellings(column, value, onEdit),
  );
}

function drawColumn(column: ColumnView, actions: CardActions): HTMLElement {
  const { key, spec, examples, notes, charted: values, moreCharted, nulls } = column;
  const { edit: onEdit, showValues } = actions;
  const unknown = column.values.filter(({ member }) => member === undefined);
  const most = Math.max(1, ...values.map(({ count }) => count));
  const shown = expanded.has(key) ? values : values.slice(0, FIRST_SHOWN);
  const hidden = values.length - shown.length;
  const showAll = (): void => {
    expanded.add(key);
    const larger = drawColumn(column, actions);
    card.replaceWith(larger);
    larger.focus();
  };
  const rest = [
    hidden === 0 && moreCharted > 0 && `${counted(moreCharted, "rarer value")} not shown`,
    unknown.length > 0 && `${counted(unknown.length, "other value")} not among these`,
    nulls > 0 && `${counted(nulls, "row")} with no value`,
  ];
  const card = element(
    "section",
    "card column",
    element("header", "", element("h3", "", datum(key)), drawType(column, onEdit)),
    values.length === 0 && element("p", "detail", ...examples.map((text) => element("code", "chip", datum(text)))),
    spec.type === "category" &&
      element("p", "quiet", "Any value is accepted, and spelled as it is where it first comes."),
    values.length > 0 && element("ul", "values", ...shown.map((value) => drawValue(column, value, most, onEdit))),
    ...notes.map((note) => element("p", "detail", plainly(note))),
    (hidden > 0 || rest.some(Boolean)) &&
      element(
        "p",
        "quiet",
        hidden > 0 && button(`Show ${number(hidden)} more`, `Show ${number(hidden)} more of ${key}`, showAll),
        ` ${rest.filter(Boolean).join("; ")}`,
      ),
    column.values.length > 0 &&
      element(
        "p",
        "",
        button("Merge or rename values", `Merge or rename values of ${key}`, () => showValues(key)),
      ),
    drawSettings(column, onEdit),
  );
  card.tabIndex = -1;
  card.setAttribute("aria-label", `Column ${key}`);
  return card;
}

export function forgetColumnViews(): void {
  expanded.clear();
  cardsShown = CARDS_AT_A_TIME;
  byId<HTMLInputElement>("column-search").value = "";
}

/** Of a wide file, only some cards are drawn at a time. */
export function drawColumns(columns: readonly ColumnView[], actions: CardActions): void {
  const search = byId<HTMLInputElement>("column-search");
  const redraw = (): void => keepingFocus(() => drawColumns(columns, actions));
  const showMore = (): void => {
    cardsShown += CARDS_AT_A_TIME;
    redraw();
  };
  const found = columns.filter(({ key }) => key.toLowerCase().includes(search.value.toLowerCase()));
  const rest = found.length - cardsShown;
  search.oninput = redraw;
  byId("column-search-label").hidden = columns.length <= CARDS_AT_A_TIME / 2;
  byId("columns").replaceChildren(...found.slice(0, cardsShown).map((column) => drawColumn(column, actions)));
  byId("more-columns").replaceChildren(
    rest > 0 ? button(`Show more columns (${number(rest)} left)`, "Show more columns", showMore) : "",
  );
}
