// The parts of an importer that are always there. They are built without HTML strings, which a page's security policy may forbid.
import { type Child, element } from "./dom.js";

/** The elements that the host of an importer adds to the frame. */
export interface Extras {
  /** Beside the button that chooses a file. */
  readonly choosers?: readonly Node[];
  /** The toolbar's buttons for importing or downloading the rows. */
  readonly actions: readonly Node[];
  /** Extra steps to show after the last one, and the navigation link to them. */
  readonly steps?: readonly Node[];
  readonly link?: readonly [id: string, text: string];
}

function part(tag: keyof HTMLElementTagNameMap, attributes: Record<string, string>, ...children: Child[]): HTMLElement {
  const made = element(tag, "", ...children);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const slot = (tag: keyof HTMLElementTagNameMap, id: string, className = ""): HTMLElement =>
  part(tag, { id, class: className });

const action = (id: string, text: string, className = ""): HTMLElement =>
  part("button", { id, type: "button", class: className }, text);

function step(name: string, title: Child[], ...children: Child[]): HTMLElement {
  return part(
    "section",
    {
      id: `${name}-step`,
      class: name === "columns" ? "step" : "card step",
      "aria-labelledby": `${name}-title`,
      tabindex: "-1",
    },
    part("h2", { id: `${name}-title` }, ...title),
    ...children,
  );
}

function link(name: string, text: string): HTMLElement {
  return part("a", { id: `${name}-link`, href: `#${name}-step` }, text, slot("span", `${name}-count`));
}

export function drawFrame({ choosers = [], actions, steps = [], link: last }: Extras): HTMLElement {
  return element(
    "div",
    "importer",
    part(
      "section",
      { id: "chooser", class: "card drop", "aria-label": "Choose a file", tabindex: "-1" },
      element("span", "", "Drop a CSV file here, or"),
      element("label", "button", "Choose a CSV file", part("input", { id: "file", type: "file" })),
      ...choosers,
    ),
    part(
      "div",
      { id: "toolbar", tabindex: "-1" },
      part(
        "nav",
        { "aria-label": "Steps" },
        link("file", "File"),
        link("mapping", "Match"),
        link("columns", "Columns"),
        link("values", "Values"),
        link("problems", "Problems"),
        last && link(...last),
      ),
      element("div", "actions", action("undo", "Undo"), action("rejects", "Rows left out"), ...actions),
    ),
    part("p", { id: "summary", "aria-live": "polite" }),
    step(
      "file",
      ["File: ", slot("span", "file-name")],
      slot("p", "facts", "quiet"),
      part(
        "details",
        { id: "reading-options" },
        element("summary", "", "How the file is read"),
        slot("div", "reading", "fields"),
        element("details", "", element("summary", "", "More ways to read it"), slot("div", "rare-reading", "fields")),
      ),
      part("ul", { id: "warnings", class: "notes", "aria-label": "Warnings" }),
      slot("div", "preview"),
    ),
    step(
      "mapping",
      ["Match the columns"],
      slot("p", "mapping-summary", "actions"),
      slot("div", "row-questions"),
      slot("ul", "mapping", "pairs"),
      slot("p", "unused-columns", "quiet"),
      slot("div", "replacements"),
    ),
    part(
      "div",
      { id: "results" },
      step(
        "columns",
        ["Columns"],
        part(
          "label",
          { id: "column-search-label" },
          "Find a column ",
          part("input", { id: "column-search", type: "search" }),
        ),
        slot("div", "columns", "cards"),
        slot("p", "more-columns"),
      ),
      step("values", ["Values"], slot("p", "values-summary", "actions"), slot("div", "value-tables")),
      step("problems", ["Problems"], slot("p", "problems-summary"), slot("ul", "problems"), slot("div", "mends")),
      ...steps,
    ),
    part(
      "div",
      { id: "strip", tabindex: "-1" },
      part("span", { id: "status", role: "status" }),
      action("rejects-again", "Save what was left out", "small"),
      part(
        "div",
        { id: "activity" },
        part("progress", { id: "progress", "aria-label": "Progress" }),
        slot("span", "speed", "quiet"),
        action("cancel", "Cancel", "small"),
      ),
      part("p", { id: "failure", role: "alert" }),
      action("recheck", "Try again", "small"),
    ),
  );
}
