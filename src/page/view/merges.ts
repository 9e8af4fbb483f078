// All the suggestions in one list, with a tick for each and one button.
import type { Survey } from "../protocol.js";
import { button, byId, counted, datum, element, number } from "./dom.js";

type Suggestions = Survey["suggestions"];

const MAX_SHOWN = 500;

const REASONS: Readonly<Record<string, string>> = {
  spelling: "other marks or spaces",
  filler: "one word more or less",
  order: "the same words in another order",
  plural: "singular and plural",
  typo: "likely a typo",
  place: "the same place",
  abbreviation: "a short form",
};

function drawSuggestion(
  { column, value, member, count, memberCount, reason }: Suggestions[number],
  tick: HTMLInputElement,
): HTMLElement {
  tick.setAttribute("aria-label", `Merge ${value} into ${member} in ${column}`);
  const text = element(
    "span",
    "",
    element("strong", "", datum(value)),
    ` (${number(count)}) → `,
    element("strong", "", datum(member)),
    ` (${number(memberCount)}) `,
    element("span", "quiet", "in ", datum(column), `: ${REASONS[reason] ?? reason}`),
  );
  return element("li", "", element("label", "", tick, text));
}

/** `onDecision` gets those that were ticked, and those that were not. */
export function drawMerges(open: Suggestions, onDecision: (merged: Suggestions, kept: Suggestions) => void): void {
  const shown = open.slice(0, MAX_SHOWN);
  const ticks = shown.map(() => Object.assign(element("input", ""), { type: "checkbox", checked: true }));
  const having = (isTicked: boolean): Suggestions => shown.filter((_, at) => ticks[at].checked === isTicked);
  const apply = button("Merge the ticked", "Merge the ticked", () => onDecision(having(true), having(false)));
  const tally = element("span", "quiet");
  const recount = (): void => {
    const kept = having(false).length;
    tally.textContent = `${number(shown.length - kept)} will be merged${kept > 0 ? `, and ${number(kept)} kept apart` : ""}.`;
  };
  const tickAll = (checked: boolean) => (): void => {
    for (const tick of ticks) tick.checked = checked;
    recount();
  };
  apply.className = "primary";
  recount();
  const list = element("ul", "ticks", ...shown.map((suggestion, at) => drawSuggestion(suggestion, ticks[at])));
  list.onchange = recount;
  const actions = element(
    "div",
    "actions",
    apply,
    button("Tick all", "Tick all", tickAll(true)),
    button("Tick none", "Tick none", tickAll(false)),
    tally,
  );
  byId("merges").replaceChildren(...(open.length > 0 ? [list, actions] : []));
  byId("suggestion-count").textContent = open.length > 0 ? ` (${number(open.length)})` : "";
  byId("merges-summary").textContent =
    open.length > 0
      ? `${counted(open.length, "value")} may be the same as another. Nothing is merged until you press the button.${open.length > shown.length ? ` These are the first ${MAX_SHOWN}.` : ""}`
      : "None are left to decide.";
}
