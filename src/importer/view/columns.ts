// A card for each column, with a bar chart where it has members.
import type { ColumnView, MemberView } from "../protocol.js";
import { counted, number } from "../words.js";
import { plainly } from "./advice.js";
import { drawSettings, drawType } from "./column-settings.js";
import { bar, button, datum, element } from "./dom.js";
import type { Screen } from "./screen.js";

const FIRST_SHOWN = 6;
const CARDS_AT_A_TIME = 24;

type ShowValues = (key: string) => void;

function drawSpellings(
  screen: Screen,
  { key, spec }: ColumnView,
  { label, spellings, moreSpellings }: MemberView,
): HTMLElement | undefined {
  if (spellings.every(([text]) => text === label)) return undefined;
  const chips = spellings.map(([text, count]) => {
    const canSplit = spec.type === "enum" && text !== label;
    const split =
      canSplit &&
      button("×", `Undo the merge of ${text} in ${key}`, () => screen.edit({ kind: "split", key, label: text }));
    if (split) split.title = "Undo this merge";
    return element("span", "chip", element("code", "", datum(text)), ` ${number(count)}`, split);
  });
  return element("div", "detail", ...chips, moreSpellings > 0 && `and ${number(moreSpellings)} more`);
}

function drawValue(screen: Screen, column: ColumnView, value: MemberView, most: number): HTMLElement {
  const { label, count } = value;
  return element(
    "li",
    "",
    element("span", "label", datum(label)),
    element("span", "count", number(count)),
    bar(count / most),
    drawSpellings(screen, column, value),
  );
}

function drawColumn(screen: Screen, column: ColumnView, showValues: ShowValues): HTMLElement {
  const { key, spec, examples, notes } = column;
  const { members: values = [], more: moreCharted = 0, nulls = 0 } = column.chart ?? {};
  const { opened } = screen.memory;
  const unknown = column.values.filter(({ member }) => member === undefined);
  const most = Math.max(1, ...values.map(({ count }) => count));
  const shown = opened.has(`chart ${key}`) ? values : values.slice(0, FIRST_SHOWN);
  const hidden = values.length - shown.length;
  const showAll = (): void => {
    opened.add(`chart ${key}`);
    const larger = drawColumn(screen, column, showValues);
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
    element("header", "", element("h3", "", datum(key)), drawType(screen, column)),
    values.length === 0 && element("p", "detail", ...examples.map((text) => element("code", "chip", datum(text)))),
    spec.type === "category" &&
      element("p", "quiet", "Any value is accepted, and spelled as it is where it first comes."),
    values.length > 0 && element("ul", "values", ...shown.map((value) => drawValue(screen, column, value, most))),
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
    drawSettings(screen, column),
  );
  card.tabIndex = -1;
  card.setAttribute("aria-label", `Column ${key}`);
  return card;
}

/** Of a wide file, only some cards are drawn at a time. */
export function drawColumns(screen: Screen, columns: readonly ColumnView[], showValues: ShowValues): void {
  const cardsShown = screen.memory.cardPages * CARDS_AT_A_TIME;
  const search = screen.byId<HTMLInputElement>("column-search");
  const redraw = (): void => screen.keepingFocus(() => drawColumns(screen, columns, showValues));
  const showMore = (): void => {
    screen.memory.cardPages++;
    redraw();
  };
  const found = columns.filter(({ key }) => key.toLowerCase().includes(search.value.toLowerCase()));
  const rest = found.length - cardsShown;
  search.oninput = redraw;
  screen.byId("column-search-label").hidden = columns.length <= CARDS_AT_A_TIME / 2;
  screen
    .byId("columns")
    .replaceChildren(...found.slice(0, cardsShown).map((column) => drawColumn(screen, column, showValues)));
  screen
    .byId("more-columns")
    .replaceChildren(rest > 0 ? button(`Show more columns (${number(rest)} left)`, "Show more columns", showMore) : "");
}
