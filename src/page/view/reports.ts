// The parts of the page that only report: the file's facts, its bad values and the race.
import type { Problem } from "../../index.js";
import type { Edit, Findings, RaceResult, Survey } from "../protocol.js";
import { bar, button, byId, counted, datum, element, number } from "./dom.js";

const DELIMITER_NAMES: Readonly<Record<string, string>> = {
  ",": "comma",
  ";": "semicolon",
  "\t": "tab",
  "|": "pipe",
  " ": "space",
};

function size(bytes: number): string {
  return bytes < 1e6 ? `${number(Math.ceil(bytes / 1e3))} KB` : `${number(bytes / 1e6)} MB`;
}

export function drawFacts(file: File, { rows, seconds, dialect, warnings, schema }: Survey): void {
  const speed = file.size > 1e6 ? `, ${number(file.size / 1e6 / seconds)} MB/s` : "";
  const facts = {
    Rows: number(rows),
    Size: size(file.size),
    "Counted in": `${seconds.toFixed(2)} s${speed}`,
    Delimiter: DELIMITER_NAMES[dialect.delimiter] ?? dialect.delimiter,
    Quote: dialect.quote ?? "none",
    Encoding: dialect.encoding,
    Header: dialect.header ? `line ${dialect.skipLines + 1}` : "none",
  };
  byId("file-name").replaceChildren(datum(file.name));
  byId("facts").replaceChildren(
    ...Object.entries(facts).map(([name, value]) =>
      element("div", "", element("dt", "", name), element("dd", "", value)),
    ),
  );
  const notes = new Set([...warnings, ...(schema.notes ?? [])]);
  byId("warnings").replaceChildren(...Array.from(notes, (note) => element("li", "", note)));
}

function drawProblem(
  { column, value, code, message, count, lines }: Problem,
  onEdit: (edit: Edit) => void,
): HTMLElement {
  const asText =
    column !== null &&
    (code === "invalid_value" || code === "missing_value") &&
    button("Read column as text", `Read column as text: ${column}`, () => onEdit({ kind: "text", key: column }));
  return element(
    "li",
    "",
    element(
      "div",
      "",
      element("strong", "", datum(column ?? "Whole row")),
      " ",
      value ? element("code", "", datum(value)) : undefined,
    ),
    element(
      "div",
      "quiet",
      `${counted(count, "time")}, on ${count === 1 ? "line" : "lines"} ${lines.join(", ")}${count > lines.length ? " and later" : ""}`,
    ),
    element("div", "", `${message} `, asText),
  );
}

/** A text stands in for findings that there are none of yet. */
export function drawFindings(findings: Findings | string, onEdit: (edit: Edit) => void): void {
  const summary = byId("problems-summary");
  byId("problems").replaceChildren(
    ...(typeof findings === "string" ? [] : findings.problems.map((problem) => drawProblem(problem, onEdit))),
  );
  if (typeof findings === "string") summary.textContent = findings;
  else if (findings.badRows === 0) summary.textContent = "None. Every row fits the schema.";
  else {
    const overflow = findings.unlisted > 0 ? ` ${counted(findings.unlisted, "more fault")} not listed.` : "";
    summary.textContent = `${counted(findings.badRows, "row")} not fitting the schema.${overflow}`;
  }
}

export function drawRace({ ourSeconds, theirSeconds, differing }: RaceResult, bytes: number): void {
  const lane = (name: string, seconds: number): HTMLElement =>
    element(
      "li",
      "",
      element("span", "label", name),
      element("span", "count", `${number(bytes / 1e6 / Math.max(seconds, 1e-4))} MB/s`),
      bar(Math.min(ourSeconds, theirSeconds) / seconds),
    );
  const verdict =
    differing.length === 0
      ? element("p", "", "The counts agree.")
      : element(
          "p",
          "warn",
          "The counts differ in ",
          datum(differing.join(", ")),
          ". Papa Parse keeps the malformed rows that enumcsv refuses, and can split a character between two chunks.",
        );
  byId("race-result").replaceChildren(
    element("ul", "values", lane("enumcsv", ourSeconds), lane("Papa Parse", theirSeconds)),
    verdict,
  );
}
