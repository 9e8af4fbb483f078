// The library advises programmers to set options. Here that becomes plain words and buttons.

import type { SchemaColumn } from "../../index.js";
import { type Hint, type Notice, optionChangesIn } from "../../jobs/for-page.js";
import type { Reading } from "../protocol.js";
import { counted } from "../words.js";
import { FORMAT_SETTINGS } from "./column-settings.js";

/** The captions of the controls for the read options. */
export const CAPTIONS = {
  encoding: "Encoding",
  delimiter: "Delimiter",
  quote: "Quote",
  header: "Header",
  skipLines: "Lines to skip at the top",
  skipRows: "Rows to skip under the header",
  skipFooter: "Rows to skip at the end",
  ragged: "Short and long rows",
  repeatedHeaders: "Repeated headers",
  escape: "Quotes inside quotes",
  skipInitialSpace: "Spaces after a delimiter",
  comment: "Comment lines start with",
} as const;

export type OptionName = keyof typeof CAPTIONS;

const ACTIONS: Readonly<Record<string, string>> = {
  "header false": "The file has no header",
  "header true": "The first row is the header",
  "quote null": "Read quotes as plain text",
  'ragged "pad"': "Fill short rows with empty cells",
  'ragged "strict"': "List such rows as problems",
  'repeatedHeaders "skip"': "Skip repeated headers",
  "skipInitialSpace true": "Drop the spaces after delimiters",
};

export interface Cure {
  readonly text: string;
  readonly option: OptionName;
  /** The change that the button makes. If absent, the button leads to the option's control, where the user chooses a value. */
  readonly change?: Reading;
}

/** Words a warning or a note for the user. `skippedLines` is the number shown in the control, which includes blank lines. */
export function plainly({ code, text, column, quoted }: Notice, skippedLines = 0): string {
  if (code === "title_lines") return `Skipped ${counted(skippedLines, "line")} above the header: ${quoted}.`;
  if (code === "rows_skipped") return `Skipped ${text}`;
  if (code === "maybe_list") return `It ${text} That may also be a list of two choices.`;
  if (code === "money") return `It ${text} A decimal type gives exact sums.`;
  return column === undefined ? text : `It ${text}`;
}

/** The buttons for some hints, and for the option that `infer` has chosen. */
export function curesIn(hints: readonly Hint[] | undefined, chosen?: string): Cure[] {
  const changes = [...optionChangesIn(hints), ...(chosen ? [{ option: chosen, value: undefined }] : [])];
  const cures = changes.flatMap(({ option: name, value }): Cure[] => {
    if (!Object.hasOwn(CAPTIONS, name)) return [];
    const option = name as OptionName;
    if (value === undefined || Array.isArray(value))
      return [{ option, text: `Change the ${CAPTIONS[option].toLowerCase()}` }];
    const json = JSON.stringify(value);
    return [
      { option, change: { [option]: value }, text: ACTIONS[`${option} ${json}`] ?? `${CAPTIONS[option]}: use ${json}` },
    ];
  });
  return [...new Map(cures.map((cure) => [cure.text, cure])).values()];
}

const MARKS: Readonly<Record<string, string>> = { ",": "comma", ".": "point", " ": "space", "'": "apostrophe" };

function wordSetting([name, value]: [string, unknown]): string {
  const text = [value].flat().join(" or ");
  if (name === "accounting") return "brackets for minus";
  if (name === "decimal") return `a decimal ${MARKS[text]}`;
  if (name === "thousands") return `a ${MARKS[text] ?? text} between thousands`.replace("a ap", "an ap");
  return `the ${name === "timeZone" ? "time zone" : name} ${text}`;
}

/**
 * The column settings that the hints offer, each with its button text. With a target (`isFixed`), only format settings are
 * offered.
 */
export function settingsIn(
  hints: readonly Hint[],
  isFixed: boolean,
): [text: string, settings: Partial<SchemaColumn>][] {
  const offers = hints
    .flat()
    .flatMap((part) => (typeof part === "object" && "settings" in part ? [part.settings] : []));
  const allowed = offers.filter(
    (settings) => !isFixed || Object.keys(settings).every((name) => FORMAT_SETTINGS.includes(name)),
  );
  return allowed.map((settings) => [`Read with ${Object.entries(settings).map(wordSetting).join(" and ")}`, settings]);
}
