// The first step: the file's first lines as they are read, and its warnings.
import type { Notice } from "../../jobs/for-page.js";
import type { PreviewLine, Reading, Review } from "../protocol.js";
import { counted, number } from "../words.js";
import { type Cure, curesIn, plainly } from "./advice.js";
import { datum, element, scrolling } from "./dom.js";
import { cureButton, nameOfEncoding } from "./reading.js";
import type { Screen } from "./screen.js";

function size(bytes: number): string {
  return bytes < 1e6 ? `${number(Math.ceil(bytes / 1e3))} KB` : `${number(bytes / 1e6)} MB`;
}

function drawLine({ kind, line, cells }: PreviewLine, width: number): HTMLElement {
  const drawn = cells.map((text) => element(kind === "header" ? "th" : "td", "", datum(text)));
  if (drawn.length === 1) drawn[0].colSpan = width;
  const mark = { skipped: " skipped", bad: " cannot be read", header: "", row: "" }[kind];
  return element("tr", kind, element("td", "line", `${line ?? "end"}${mark}`), ...drawn);
}

function drawWarning(screen: Screen, warning: Notice, { preview, likelyEncoding }: Review): HTMLElement {
  const text = plainly(warning, preview?.dialect.skipLines);
  const cures: Cure[] = curesIn(warning.hints, warning.chosen);
  if (likelyEncoding && cures.some(({ option }) => option === "encoding"))
    cures.unshift({
      option: "encoding",
      change: { encoding: likelyEncoding },
      text: `Read it as ${nameOfEncoding(likelyEncoding)}`,
    });
  return element("li", "actions", element("span", "warn", text), ...cures.map((cure) => cureButton(screen, cure)));
}

/** Reminds the user of rows skipped by count alone: without example rows, a saved mapping may skip real data in a new file. */
function remindersOf({ skipRows, skipRowsLike, skipFooter, skipFooterLike }: Reading): Notice[] {
  const reminder = (chosen: string, count: number | undefined, where: string): Notice[] =>
    count ? [{ code: "rows_skipped", chosen, text: `${counted(count, "row")} ${where}, as was set.` }] : [];
  return [
    ...reminder("skipRows", skipRowsLike ? 0 : skipRows, "under the header"),
    ...reminder("skipFooter", skipFooterLike ? 0 : skipFooter, "at the end"),
  ];
}

/** `rows` counts the bad ones too. */
export function drawFile(screen: Screen, file: File, review: Review, rows: number | undefined): void {
  const { preview, reading, warnings } = review;
  const { lines = [], width = 0 } = preview ?? {};
  const shownWidth = Math.max(1, ...lines.map(({ cells }) => cells.length));
  const facts = [rows !== undefined && counted(rows, "row"), preview && counted(width, "column"), size(file.size)];
  screen.byId("file-name").replaceChildren(datum(file.name));
  screen.byId("facts").textContent =
    facts.filter(Boolean).join(", ") + (width > shownWidth ? `. The preview has the first ${shownWidth} columns.` : "");
  screen
    .byId("warnings")
    .replaceChildren(...[...warnings, ...remindersOf(reading)].map((warning) => drawWarning(screen, warning, review)));
  screen
    .byId("preview")
    .replaceChildren(
      lines.length > 0 ? scrolling("The first rows", ...lines.map((line) => drawLine(line, shownWidth))) : "",
    );
}
