// For each column of a loaded schema, a list of the file's columns.
import type { Mapping, Match } from "../protocol.js";
import { byId, choice, datum, element } from "./dom.js";

const percent = (share: number): string => `${Math.floor(share * 100)}%`;

export function isMissing({ field, isOptional }: Match): boolean {
  return field === undefined && !isOptional;
}

function remarkOn(match: Match): HTMLElement {
  const { field, by, fits } = match;
  if (isMissing(match)) return element("span", "bad", "The schema needs this column. Without it, its cells are empty.");
  if (field === undefined) return element("span", "quiet", "The schema can do without it.");
  const fit = fits[field];
  const parts = [
    by === "guess" && "A guess: please check it.",
    by === "name" && "It has this name.",
    fit !== undefined && `${percent(fit)} of its first values fit.`,
  ];
  return element("span", by === "guess" || (fit ?? 1) < 0.5 ? "warn" : "quiet", parts.filter(Boolean).join(" "));
}

export function drawMapping(
  mapping: Mapping | undefined,
  onChoice: (key: string, field: number | undefined) => void,
): void {
  const { headers = [], matches = [] } = mapping ?? {};
  byId("mapping-step").hidden = byId("mapping-link").hidden = matches.length === 0;
  const options = [[undefined, "(none)"] as const, ...headers.map((header, field) => [field, header] as const)];
  const items = matches.map((match) => {
    const select = choice<number | undefined>(options, match.field, (field) => onChoice(match.key, field));
    select.setAttribute("aria-label", `Column for ${match.key}`);
    return element("li", "", element("strong", "", datum(match.key)), select, remarkOn(match));
  });
  byId("mapping").replaceChildren(...items);
}
