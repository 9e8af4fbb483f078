// For each column of a schema, a list of the file's columns.
import type { ColumnMatch, ColumnView } from "../protocol.js";
import { isMissing, type State } from "../state.js";
import type { Actions } from "./actions.js";
import { drawFormat } from "./column-settings.js";
import { button, byId, choice, datum, element, listed } from "./dom.js";

function remarksOn(
  match: ColumnMatch,
  headers: readonly string[],
  column: ColumnView | undefined,
): (HTMLElement | false)[] {
  const { field, isGuess, choices } = match;
  const likely = choices.length > 0 ? ` It may be ${choices.map((at) => headers[at]).join(" or ")}.` : "";
  if (isMissing(match)) return [element("span", "bad", `This column is needed.${likely}`)];
  if (field === undefined) return [element("span", "quiet", `This column may be left out.${likely}`)];
  const { examples = [], spec } = column ?? {};
  const nullWords = spec?.nullable ? (spec.nullValues ?? []) : [];
  return [
    isGuess && element("span", "warn", "A guess: please check it."),
    ...examples.map((text) => element("code", "chip", datum(text))),
    nullWords.length > 0 && element("span", "quiet", `Counts as no value: ${listed(nullWords)}.`),
  ];
}

export function drawMapping(
  { mapping, survey, basis }: State,
  { chooseField, edit }: Actions,
  showValues: (key: string) => void,
): void {
  const { headers = [], matches = [] } = mapping ?? {};
  byId("mapping-step").hidden = byId("mapping-link").hidden = matches.length === 0;
  const options = [[undefined, "(none)"] as const, ...headers.map((header, field) => [field, header] as const)];
  const columns = new Map(survey?.columns.map((column) => [column.key, column]));
  const items = matches.map((match) => {
    const { key, field } = match;
    const select = choice<number | undefined>(options, field, (picked) => chooseField(key, picked));
    select.setAttribute("aria-label", `Column for ${key}`);
    const column = columns.get(key);
    // A schema that may be changed has these controls on its columns' cards.
    const own = basis.kind === "target" && field !== undefined ? column : undefined;
    return element(
      "li",
      "",
      element("strong", "", datum(key)),
      select,
      element(
        "div",
        "remarks",
        ...remarksOn(match, headers, column),
        own && own.values.length > 0 && button("See the values", `See the values of ${key}`, () => showValues(key)),
        own && drawFormat(own, edit),
      ),
    );
  });
  const used = new Set(matches.map(({ field }) => field));
  const unused = basis.kind === "target" ? headers.filter((_, field) => !used.has(field)) : [];
  byId("mapping").replaceChildren(...items);
  byId("unused-columns").textContent =
    unused.length > 0 ? `These columns of your file are left out: ${listed(unused, 20)}.` : "";
}
