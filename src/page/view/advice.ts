// The library advises programmers to set options. Here that becomes plain words and buttons.
import type { SchemaColumn } from "../../index.js";
import type { Reading } from "../protocol.js";

const QUOTED = /"(?:[^"\\]|\\.)*"/.source;
const SENTENCE = new RegExp(`(?:${QUOTED}|[^.?]|[.?](?! |$))+[.?]?`, "g");
const SET_OPTION = new RegExp(`\\b(?:set|raise) ([a-zA-Z]+)(?: to (${QUOTED}|null|true|false))?`, "g");
const SET_ON_COLUMN = new RegExp(`\\b(layout|decimal|thousands|unit|accounting|separator|match) (${QUOTED}|true)`, "g");

/** The captions of the controls. */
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
  /** Without it, the user has to choose a value. */
  readonly change?: Reading;
}

function sentencesOf(message: string): string[] {
  return message.match(SENTENCE)?.map((sentence) => sentence.trim()) ?? [];
}

function isAdvice(sentence: string): boolean {
  return /\b(set|raise) [a-z]|^If that is wrong/.test(sentence.replace(new RegExp(QUOTED, "g"), ""));
}

/** The message without its advice. */
export function plainly(message: string): string {
  const said = sentencesOf(message).filter((sentence) => !isAdvice(sentence));
  return said
    .join(" ")
    .replace(/^(Passed over|\w+ passes over)/, "Skipped")
    .replace(/, and skipLines passes over/, ", after");
}

export function curesIn(message: string): Cure[] {
  const [, decided] = /^(\w+) passes over/.exec(message) ?? [
    message,
    message.startsWith("The file has no header") && "header",
  ];
  const advised = sentencesOf(message)
    .filter(isAdvice)
    .flatMap((sentence) => [...sentence.matchAll(SET_OPTION)]);
  const cures = [...advised, ["", decided]].flatMap(
    ([, name, json = name === "skipInitialSpace" ? "true" : undefined]): Cure[] => {
      if (!Object.hasOwn(CAPTIONS, name as string)) return [];
      const option = name as OptionName;
      const caption = CAPTIONS[option].toLowerCase();
      if (typeof json !== "string") return [{ option, text: `Change the ${caption}` }];
      return [
        {
          option,
          change: { [option]: JSON.parse(json) },
          text: ACTIONS[`${option} ${json}`] ?? `${CAPTIONS[option]}: use ${json}`,
        },
      ];
    },
  );
  return [...new Map(cures.map((cure) => [cure.text, cure])).values()];
}

/** The sets of column settings that a hint offers, each with its words. */
export function settingsIn(hint: string): [text: string, settings: Partial<SchemaColumn>][] {
  const offer =
    sentencesOf(hint).find(
      (sentence) => /give the column|^With match/.test(sentence) && !/the type "|larger scale/.test(sentence),
    ) ?? "";
  return offer
    .replace(/" or "/g, '", or layout "')
    .split(", or ")
    .flatMap((part) => {
      const found = [...part.matchAll(SET_ON_COLUMN)];
      const words = found.map(([whole]) => whole.replace("accounting true", "brackets for minus")).join(" and ");
      return found.length > 0
        ? [[`Read with ${words}`, Object.fromEntries(found.map(([, name, json]) => [name, JSON.parse(json)]))]]
        : [];
    });
}
