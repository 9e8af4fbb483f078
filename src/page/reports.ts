// The parts of the page that only report: what cleaning changed, and the race.
import type { Review } from "../importer/protocol.js";
import { describeUndecided } from "../importer/summary.js";
import { bar, datum, element } from "../importer/view/dom.js";
import { nameOfEncoding } from "../importer/view/reading.js";
import { counted, number } from "../importer/words.js";
import type { CleanReport } from "../index.js";
import { byId } from "./by-id.js";
import type { RaceResult } from "./race.js";

export function drawChanges(
  { rows, skipped, columns, guarded, quoted, encoding: last }: CleanReport,
  review: Review,
): void {
  // The copy with the mended cells is in UTF-8 already.
  const encoding = last === "utf-8" ? (review.preview?.dialect.encoding ?? last) : last;
  const line = (...parts: (string | Node)[]): HTMLElement => element("li", "", ...parts);
  const byColumn = Object.entries(columns).flatMap(([key, { respelled, fallbacks }]) => [
    respelled > 0 && line(`Changed ${counted(respelled, "cell")} of `, datum(key), "."),
    fallbacks > 0 && line(`Put the default in ${counted(fallbacks, "cell")} of `, datum(key), "."),
  ]);
  const lines = [
    line(`Wrote ${counted(rows, "row")}${skipped > 0 ? `, and left out ${number(skipped)}` : ""}.`),
    ...describeUndecided(review).map((sentence) => element("li", "warn", sentence)),
    ...byColumn,
    ...review.mends.map(({ key, cells, replacement }) =>
      line(`${replacement === "" ? "Emptied" : "Mended"} ${counted(cells, "cell")} of `, datum(key), "."),
    ),
    guarded > 0 && line(`Put ' before ${counted(guarded, "cell")} that a spreadsheet would run.`),
    quoted > 0 && line(`Quoted ${counted(quoted, "cell")} in which a spreadsheet could find a formula.`),
    encoding !== "utf-8" && line(`Changed the encoding from ${nameOfEncoding(encoding)} to UTF-8.`),
    line(
      review.recipe?.target
        ? "It has the columns that were asked for, under their names and in their formats."
        : "Everything else is as it stood.",
    ),
  ];
  byId("changes").replaceChildren(...lines.filter((item) => item !== false));
}

export function drawRace({ ours, theirs, rows, agree }: RaceResult): void {
  const lane = (name: string, speed: number): HTMLElement =>
    element(
      "li",
      "",
      element("span", "label", name),
      element("span", "count", `${number(speed)} MB/s`),
      bar(speed / Math.max(ours, theirs)),
    );
  byId("race-result").replaceChildren(
    element("ul", "values", lane("enumcsv", ours), lane("Papa Parse", theirs)),
    element("p", agree ? "" : "warn", agree ? "The counts agree." : "The counts differ."),
    element(
      "p",
      "quiet",
      `Both counted each spelling in the first ${counted(rows, "row")}, from memory and over and over, for about a second.`,
    ),
  );
}
