// The matching step: for each wanted column, its source in the file and its questions; then the saved mapping's replacements.
import type { Asked, ColumnMatch, ColumnView, Matching, Replacement, Review } from "../protocol.js";
import { openQuestions } from "../summary.js";
import { counted, listed, number, subjectOf } from "../words.js";
import { drawFormat } from "./column-settings.js";
import { button, choice, datum, element, field, textBox } from "./dom.js";
import { drawQuestion, toEdit } from "./question.js";
import type { Screen } from "./screen.js";

/** With more replacements than this, their list starts folded. */
const FEW_REPLACEMENTS = 8;

function drawSource(
  screen: Screen,
  { key, source, constant, mayBeNone }: ColumnMatch,
  { headers }: Matching,
  isOpen: boolean,
): HTMLElement {
  const unpicked = isOpen ? "Choose…" : constant !== undefined && "(one value for every row)";
  const options = [
    ...(unpicked ? [[undefined, unpicked] as const] : []),
    ...(mayBeNone ? [[null, "(none)"] as const] : []),
    ...headers.map((header) => [header, header] as const),
  ];
  const select = choice<string | null | undefined>(options, source ?? (unpicked ? undefined : null), (picked) => {
    if (picked !== undefined) void screen.edit({ kind: "source", key, source: picked });
  });
  select.setAttribute("aria-label", `Column for ${key}`);
  return select;
}

function drawMatch(
  screen: Screen,
  match: ColumnMatch,
  matching: Matching,
  column: ColumnView | undefined,
  showValues: (key: string) => void,
): HTMLElement {
  const { key, source, constant } = match;
  const own = matching.questions.filter((question) => question.column === key);
  const draw = (question: Asked): HTMLElement => drawQuestion(screen, question, matching.headers);
  const isOpen = own.some(({ kind }) => kind === "column");
  const sharing = matching.matches.filter(
    (other) => other !== match && source !== undefined && other.source === source,
  );
  const { examples = [], spec, notes = [], values = [], chart } = column ?? {};
  const nullWords = spec?.nullable ? (spec.nullValues ?? []) : [];
  const box = textBox(constant, "", (value) => value && screen.edit({ kind: "source", key, source: { value } }));
  const remarks = [
    ...examples.map((text) => element("code", "chip", datum(text))),
    sharing.length > 0 &&
      element(
        "span",
        "warn",
        datum(source as string),
        ` is also used for ${listed(sharing.map((other) => other.key))}.`,
      ),
    nullWords.length > 0 && element("span", "quiet", `Counts as no value: ${listed(nullWords)}.`),
    // Without a target, the column's own card shows these notes and controls instead.
    ...(chart ? [] : notes.map(({ text }) => element("span", "warn", `The saved mapping ${text}`))),
    !chart && values.length > 0 && button("See the values", `See the values of ${key}`, () => showValues(key)),
    column && !chart && source !== undefined && drawFormat(screen, column),
  ];
  return element(
    "li",
    "",
    element("strong", "", datum(key)),
    drawSource(screen, match, matching, isOpen),
    element(
      "div",
      "",
      element("div", "remarks", ...remarks),
      ...own.map(draw),
      source === undefined && element("div", "fields", field("One value for every row", box, key)),
    ),
  );
}

function drawReplacement(screen: Screen, { key, text, member }: Replacement): HTMLElement {
  const fate = member === undefined ? "their rows are left out" : member === null ? "no value" : datum(member);
  return element(
    "li",
    "actions",
    element("span", "", datum(key), ": ", element("code", "chip", datum(subjectOf(text))), " → ", fate),
    button("Remove", `Remove the replacement of ${subjectOf(text)} in ${key}`, () =>
      screen.edit({ kind: "forget", key, text }),
    ),
  );
}

function drawReplacements(screen: Screen, all: readonly Replacement[]): HTMLElement | string {
  if (all.length === 0) return "";
  const list = element("ul", "notes", ...all.map((replacement) => drawReplacement(screen, replacement)));
  const caption = `The saved mapping replaces ${counted(all.length, "value")}`;
  if (all.length <= FEW_REPLACEMENTS) return element("div", "", element("h3", "", caption), list);
  return screen.remembering(element("details", "", element("summary", "", caption), list), "replacements");
}

export function drawMatching(screen: Screen, review: Review, showValues: (key: string) => void): void {
  const { matching } = review;
  if (!matching) return;
  const { headers, matches, questions, replacements } = matching;
  const columns = new Map(review.columns.map((column) => [column.key, column]));
  const open = openQuestions(review);
  const likely = open.flatMap((question) =>
    question.suggested ? [toEdit(question, question.choices[0].answer, headers)] : [],
  );
  const accept = button("Take the suggested answers", "Take the suggested answers", () => screen.edit(...likely));
  accept.className = "primary";
  const unused = headers.filter((header) => matches.every(({ source }) => source !== header));
  const isCopied = review.columns.some(({ chart }) => chart);
  screen.byId("mapping-count").textContent = open.length > 0 ? ` (${number(open.length)})` : "";
  screen
    .byId("mapping-summary")
    .replaceChildren(
      element("span", "quiet", "For each column that is asked for, choose the column of your file."),
      likely.length > 0 ? accept : "",
    );
  screen
    .byId("row-questions")
    .replaceChildren(
      ...questions.filter(({ column }) => column === null).map((question) => drawQuestion(screen, question, headers)),
    );
  screen
    .byId("mapping")
    .replaceChildren(...matches.map((match) => drawMatch(screen, match, matching, columns.get(match.key), showValues)));
  screen.byId("unused-columns").textContent =
    unused.length > 0 && !isCopied && review.recipe
      ? `These columns of your file are left out: ${listed(unused, 20)}.`
      : "";
  screen.byId("replacements").replaceChildren(drawReplacements(screen, replacements));
}
