// One column's values by count, to be selected and assigned many at a time.
import type { ColumnView, ValueAnswer, ValueRow } from "../protocol.js";
import { hasDefault, restOf } from "../summary.js";
import { counted, number } from "../words.js";
import { button, datum, element, field } from "./dom.js";
import { memberPicker } from "./member-picker.js";
import type { Screen, TableDraft } from "./screen.js";

const ROWS_AT_A_TIME = 100;
const KEYS = "Keys: arrows move, Space selects, 1 to 3 take an offered choice, and Enter assigns.";

const REASONS: Readonly<Record<string, string>> = {
  spelling: "other marks or spaces",
  filler: "one word more or less",
  order: "the same words in another order",
  plural: "singular and plural",
  typo: "likely a typo",
  place: "the same place",
  encoding: "damaged text",
  synonym: "another name for it",
  name: "its name",
  abbreviation: "a short form",
};

const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class ValueTable {
  readonly #column: ColumnView;
  readonly #screen: Screen;
  readonly #isFixed: boolean;
  /** Values that were decided since this table was drawn. "Assign all the rest" must leave them out. */
  readonly #sent = new Set<string>();
  readonly #draft: TableDraft;
  readonly #picker: HTMLElement;
  readonly #tally = element("p", "quiet");
  readonly #buttons = element("div", "actions");
  readonly #scroller = element("div", "value-rows");

  constructor(screen: Screen, column: ColumnView, isFixed: boolean) {
    const { key } = column;
    const { drafts } = screen.memory;
    this.#column = column;
    this.#screen = screen;
    this.#isFixed = isFixed;
    this.#draft = drafts.get(key) ?? {
      search: "",
      member: "",
      rowsShown: ROWS_AT_A_TIME,
      scrollTop: 0,
      current: undefined,
      selected: new Set(),
    };
    drafts.set(key, this.#draft);
    this.#picker = memberPicker(column, !this.#isFixed, this.#draft.member, `Choice for ${key}`, {
      onInput: (member) => Object.assign(this.#draft, { member }),
      onEnter: () => this.#assignToPicked(this.#selected()),
    });
  }

  draw(): HTMLElement {
    const { key, moreValues } = this.#column;
    const draft = this.#draft;
    const search = Object.assign(element("input", ""), { type: "search", value: draft.search });
    search.oninput = () => {
      draft.search = search.value;
      this.#redraw();
    };
    search.onkeydown = ({ key: pressed }) => {
      if (pressed === "Enter")
        this.#select(
          this.#found().filter((row) => row.isOpen),
          true,
        );
      if (pressed === "ArrowDown") this.#scroller.querySelector<HTMLElement>("tbody input")?.focus();
    };
    this.#scroller.onscroll = () => Object.assign(draft, { scrollTop: this.#scroller.scrollTop });
    this.#redraw();
    // The scroll position can be restored only once the table is in the page.
    queueMicrotask(() => Object.assign(this.#scroller, { scrollTop: draft.scrollTop }));
    const searching = field("Search", search);
    search.setAttribute("aria-label", `Search the values of ${key}`);
    return element(
      "div",
      "",
      element("div", "fields", searching),
      this.#scroller,
      this.#tally,
      moreValues > 0 &&
        element("p", "quiet", `${counted(moreValues, "rarer value")} will be listed once these are decided.`),
      element(
        "div",
        "assign",
        element(
          "label",
          "field",
          element("span", "", this.#isFixed ? "Choice" : "Choice, or a new name"),
          this.#picker,
        ),
        this.#buttons,
      ),
      element("p", "quiet keys", KEYS),
    );
  }

  #found(): ValueRow[] {
    const sought = plain(this.#draft.search.trim());
    return this.#column.values.filter(({ text }) => sought === "" || plain(text).includes(sought));
  }

  #selected(): ValueRow[] {
    return this.#column.values.filter(({ text }) => this.#draft.selected.has(text));
  }

  #select(rows: readonly ValueRow[], isOn: boolean): void {
    for (const { text } of rows) this.#draft.selected[isOn ? "add" : "delete"](text);
    this.#redraw();
  }

  #send(answers: readonly ValueAnswer[]): void {
    const draft = this.#draft;
    if (answers.length === 0) return;
    // Clears the search once the selected values have been assigned.
    if (answers.some(([text]) => draft.selected.has(text)) && answers.length >= draft.selected.size) draft.search = "";
    for (const [text, member] of answers) {
      draft.selected.delete(text);
      for (const one of [text, member ?? text]) this.#sent.add(plain(one));
    }
    void this.#screen.edit({ kind: "assign", key: this.#column.key, answers });
  }

  #assign(rows: readonly ValueRow[], member: ValueAnswer[1]): void {
    this.#send(rows.map(({ text }) => [text, member]));
  }

  #assignToPicked(rows: readonly ValueRow[]): void {
    const { member } = this.#draft;
    if (member.trim() !== "") this.#assign(rows, member.trim());
    else (this.#screen.labelled(`Choice for ${this.#column.key}`) as HTMLInputElement).reportValidity();
  }

  #drawButtons(): void {
    const { key, spec, fallback } = this.#column;
    const [selected, rest] = [this.#selected(), restOf(this.#column)];
    const acting = (text: string, rows: readonly ValueRow[], action: () => void): HTMLElement =>
      Object.assign(button(text, `${text} in ${key}`, action), { disabled: rows.length === 0 });
    const buttons = [
      acting("Assign the selected", selected, () => this.#assignToPicked(selected)),
      acting("Assign all the rest", rest, () =>
        this.#assignToPicked(rest.filter(({ text }) => !this.#sent.has(plain(text)))),
      ),
      !this.#isFixed &&
        acting("Keep as they are", selected, () => this.#send(selected.map(({ text }) => [text, text]))),
      (spec.nullable || !this.#isFixed) && acting("Count as no value", selected, () => this.#assign(selected, null)),
      acting(hasDefault(this.#column) ? "Use the default" : "Leave their rows out", selected, () =>
        this.#assign(selected, fallback),
      ),
    ];
    this.#tally.textContent = `${number(selected.length)} selected, and ${number(rest.length)} with no decision and no suggestion, which are "the rest".`;
    this.#buttons.replaceChildren(...buttons.filter((one) => one !== false));
  }

  #drawFate(row: ValueRow): (HTMLElement | false)[] {
    const { text, member, candidates, reason } = row;
    const { key } = this.#column;
    if (!row.isOpen) {
      if (typeof member === "string") return [element("span", "", member === text ? "✓ " : "→ ", datum(member))];
      return [
        element("span", "quiet", member === null ? "no value" : hasDefault(this.#column) ? "the default" : "left out"),
      ];
    }
    const offers = candidates.map((candidate, at) => {
      const offer = button(candidate, `Read ${text} as ${candidate} in ${key}`, () => this.#assign([row], candidate));
      offer.tabIndex = -1;
      offer.classList.toggle("suggested", at === 0 && reason !== undefined);
      return offer;
    });
    const remark =
      reason !== undefined ? `suggested: ${REASONS[reason] ?? reason}` : member === undefined && "not decided";
    return [...offers, remark !== false && element("span", reason ? "quiet" : "warn", remark)];
  }

  #drawRow(row: ValueRow, at: number, rows: readonly ValueRow[]): HTMLElement {
    const draft = this.#draft;
    const nameOf = ({ text }: ValueRow): string => `Select ${text} in ${this.#column.key}`;
    const current = Math.max(
      0,
      rows.findIndex(({ text }) => text === draft.current),
    );
    const tick = Object.assign(element("input", ""), {
      type: "checkbox",
      checked: draft.selected.has(row.text),
      tabIndex: at === current ? 0 : -1,
    });
    tick.setAttribute("aria-label", nameOf(row));
    tick.onclick = ({ shiftKey }) => {
      const from = shiftKey ? current : at;
      draft.current = row.text;
      this.#select(rows.slice(Math.min(from, at), Math.max(from, at) + 1), tick.checked);
    };
    tick.onkeydown = (event) => {
      const next = rows[at + ({ ArrowDown: 1, ArrowUp: -1 }[event.key] ?? Number.NaN)];
      const candidate = row.isOpen && /^\d$/.test(event.key) ? row.candidates[Number(event.key) - 1] : undefined;
      if (next) {
        draft.current = next.text;
        this.#select(event.shiftKey ? [row, next] : [], true);
        this.#screen.labelled(nameOf(next))?.focus();
      } else if (candidate !== undefined) this.#assign([row], candidate);
      else if (event.key === "Enter") this.#assignToPicked(draft.selected.size > 0 ? this.#selected() : [row]);
      else return;
      event.preventDefault();
    };
    return element(
      "tr",
      "",
      element("td", "", element("label", "", tick, datum(row.text))),
      element("td", "count", number(row.count)),
      element("td", "", element("div", "fate", ...this.#drawFate(row))),
    );
  }

  #redraw(): void {
    const { key } = this.#column;
    const draft = this.#draft;
    const found = this.#found();
    const open = found.filter((row) => row.isOpen);
    const shown = found.slice(0, draft.rowsShown);
    const all = Object.assign(element("input", ""), {
      type: "checkbox",
      checked: open.length > 0 && open.every(({ text }) => draft.selected.has(text)),
      title: "Select all of these that are not decided",
    });
    all.setAttribute("aria-label", `Select all in ${key}`);
    all.onclick = () => this.#select(all.checked ? open : found, all.checked);
    const showMore = (): void => {
      draft.rowsShown += ROWS_AT_A_TIME;
      this.#redraw();
    };
    const head = element(
      "tr",
      "",
      element("th", "", element("label", "", all, "Value")),
      element("th", "count", "Rows"),
      element("th", "", "Read as"),
    );
    this.#screen.keepingFocus(() => {
      this.#scroller.replaceChildren(
        element(
          "table",
          "",
          element("thead", "", head),
          element("tbody", "", ...shown.map((row, at) => this.#drawRow(row, at, shown))),
        ),
        found.length > shown.length ? button("Show more values", `Show more values of ${key}`, showMore) : "",
      );
      this.#drawButtons();
    });
  }
}
