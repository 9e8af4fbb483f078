// The boxes for retyping bad cells, and the list of the cells that have been mended.
import type { Cause, ColumnView, Mend, Review } from "../protocol.js";
import { counted, subjectOf } from "../words.js";
import { button, datum, element } from "./dom.js";
import { memberPicker } from "./member-picker.js";
import type { Screen } from "./screen.js";

/** If more cells than this share a text, their individual boxes start folded. */
const FEW_CELLS = 5;

type Cells = Omit<Mend, "replacement">;

interface Box {
  readonly cells: Cells;
  /** Names the cells for a screen reader. */
  readonly subject: string;
  readonly lead: readonly (string | Node)[];
  readonly remark?: string;
}

function drawBox(
  screen: Screen,
  { cells, subject, lead, remark }: Box,
  column: ColumnView,
  isFixed: boolean,
): HTMLElement {
  const { typed } = screen.memory;
  const { key, spec } = column;
  const name = `Retype ${subject} in ${key}`;
  const mendWith = (replacement: string) => ({ kind: "mend", ...cells, replacement }) as const;
  const use = async (mend = typed.get(name)): Promise<unknown> =>
    mend && (await screen.edit(mend)) && typed.delete(name);
  const onInput = (value: string): unknown =>
    ["", cells.text.trim()].includes(value.trim()) ? typed.delete(name) : typed.set(name, mendWith(value.trim()));
  const draft = typed.get(name)?.replacement;
  const box = Object.assign(element("input", ""), { value: draft ?? cells.text });
  box.setAttribute("aria-label", name);
  box.oninput = () => onInput(box.value);
  box.onkeydown = (event) => {
    if (event.key === "Enter" && !event.isComposing) void use();
  };
  const hasMembers = spec.type === "enum" && !spec.separator;
  const mayBeEmpty = cells.text.trim() !== "" && (spec.nullable || !isFixed);
  return element(
    "li",
    "actions",
    element("span", "", ...lead),
    hasMembers ? memberPicker(column, false, draft ?? "", name, { onInput, onEnter: () => use() }) : box,
    button("Use this", `Use this for ${subject} in ${key}`, () => use()),
    mayBeEmpty && button("Treat it as empty", `Treat it as empty: ${subject} in ${key}`, () => use(mendWith(""))),
    remark && element("span", "quiet", remark),
  );
}

/** One box for all the cells with a text, and one for each of them. */
export function drawRetyping(
  screen: Screen,
  { code, field = -1 }: Cause,
  { text, count, lines, problem }: Cause["values"][number],
  column: ColumnView,
  isFixed: boolean,
): HTMLElement[] {
  const { key } = column;
  const draw = (box: Box): HTMLElement => drawBox(screen, box, column, isFixed);
  const isEmpty = text.trim() === "";
  const lead = (whose: string): (string | Node)[] =>
    isEmpty ? [`Fill ${whose} with`] : ["Read ", element("code", "chip", datum(text)), " as"];
  // A validator may refuse a text in one row, and take it in another.
  const isByRow = code === "invalid_row";
  const remarkOn = (line: number): string => `on line ${line}${isByRow ? `. ${problem}` : ""}`;
  const boxFor = (line: number, subject: string): HTMLElement =>
    draw({ cells: { key, field, text, line }, subject, lead: lead("the empty cell"), remark: remarkOn(line) });
  if (count === 1) return [boxFor(lines[0], subjectOf(text))];
  const each = lines.map((line) => boxFor(line, `line ${line}`));
  if (isByRow) return each;
  const remark = `in all ${counted(count, "cell")}`;
  const all = draw({ cells: { key, field, text }, subject: subjectOf(text), lead: lead("the empty cells"), remark });
  if (count <= FEW_CELLS) return [all, ...each];
  const details = element("details", "", element("summary", "", "One by one"), element("ul", "", ...each));
  return [all, element("li", "", screen.remembering(details, `cells ${key} ${text}`))];
}

export function drawMends(screen: Screen, { mends }: Review): void {
  const items = mends.flatMap(({ at, key, line, text, replacement, cells }) => {
    const where = line === undefined ? `${counted(cells, "cell")} of` : `Line ${line} of`;
    const chip = (cell: string): HTMLElement => element("code", "chip", datum(cell.trim() === "" ? "(empty)" : cell));
    const name = `Take back ${line === undefined ? subjectOf(text) : `line ${line}`} in ${key}`;
    if (at === undefined) return [];
    return element(
      "li",
      "actions",
      element("span", "", `${where} `, datum(key), ": ", chip(text), " → ", chip(replacement)),
      button("Take back", name, () => screen.edit({ kind: "unmend", at })),
    );
  });
  const title = element("h3", "", "Mended in this file only");
  screen.byId("mends").replaceChildren(...(items.length > 0 ? [title, element("ul", "notes", ...items)] : []));
}
