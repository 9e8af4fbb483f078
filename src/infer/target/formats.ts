// Finds how a file writes the numbers, dates or booleans of a target's column. Where there are two readings, it takes neither.

import { SHORT_YEAR_PIVOT } from "../../../assembly/abi.js";
import type { Notice } from "../../base/notice.js";
import { notice } from "../../base/notice.js";
import { printable, show } from "../../base/text.js";
import type { CellFormat } from "../../column/cell-format.js";
import { NUMBER_FORMATS, parserOfValues } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { ColumnProfile, Sample } from "../profile/samples.js";
import { bestReaders, cellsIn } from "../profile/samples.js";
import { dateCandidates } from "../types/dates.js";
import { hasTwoReadings } from "../types/number-doubts.js";
import { takeUnitOff } from "../types/units.js";
import { planOf } from "./target.js";

/** The settings that say how a value is written, and nothing of what it may be. */
const FORMAT_KEYS = [
  "decimal",
  "thousands",
  "unit",
  "accounting",
  "layout",
  "months",
  "trueValues",
  "falseValues",
] as const;

export type Format = Pick<SchemaColumn, (typeof FORMAT_KEYS)[number]>;

const BOOLEAN_WORDS: readonly (readonly [yes: string, no: string])[] = [
  ["ja j wahr", "nein n falsch nee nej nei"],
  ["oui o vrai", "non n faux"],
  ["sí si sì s sim verdadero vero", "no n não falso"],
];

export function formatOf(column: SchemaColumn): Format {
  return Object.fromEntries(FORMAT_KEYS.flatMap((key) => (column[key] === undefined ? [] : [[key, column[key]]])));
}

export function withFormat(column: SchemaColumn, format: Format): SchemaColumn {
  const kept = Object.entries(column).filter(([key]) => !(FORMAT_KEYS as readonly string[]).includes(key));
  return { ...(Object.fromEntries(kept) as unknown as SchemaColumn), ...format };
}

export function showFormat(format: Format): string {
  const settings = Object.entries(format).map(([key, value]) => `${key} ${printable(JSON.stringify(value))}`);
  return settings.join(" and ") || "no format of its own";
}

function numberFormats({ unit }: SchemaColumn, values: readonly Sample[]): Format[] {
  const found = takeUnitOff(values)?.settings;
  // Euros are not the target's dollars.
  const isOwnUnit = found && (unit === undefined || [unit].flat().includes(found.unit as string));
  return [{}, ...(isOwnUnit ? [found] : [])].flatMap((units) =>
    NUMBER_FORMATS.map((marks) => ({ ...marks, ...units })),
  );
}

/** The formats that a column of this type might have, the simplest first. */
function formatsFor(column: SchemaColumn, values: readonly Sample[], probes?: ColumnProfile["probes"]): Format[] {
  if (column.type === "date")
    return (probes ?? dateCandidates(values)).map(formatOf).filter((format) => isAllowed(column, format));
  if (column.type !== "boolean") return numberFormats(column, values);
  const used = new Set(values.map(({ text }) => text.toLowerCase()));
  const among = (words: string): string[] => words.split(" ").filter((word, at) => at === 0 || used.has(word));
  return [{}, ...BOOLEAN_WORDS.map(([yes, no]) => ({ trueValues: among(yes), falseValues: among(no) }))];
}

/** A layout may have more than the target's kind of date can hold. One with a literal offset would read it as UTC. */
function isAllowed(column: SchemaColumn, format: Format): boolean {
  if ([format.layout ?? []].flat().some((layout) => layout.endsWith("'"))) return false;
  try {
    return Boolean(planOf("", withFormat({ ...column, aliases: undefined }, format), {}));
  } catch {
    return false;
  }
}

function parserIn(column: SchemaColumn, format: Format): ReturnType<typeof parserOfValues> {
  return parserOfValues(withFormat(column, format) as CellFormat);
}

function bestAmong(
  column: SchemaColumn,
  values: readonly Sample[],
  formats: readonly Format[],
): ReturnType<typeof bestReaders<Format>> {
  return bestReaders(values, formats, (format) => {
    const parse = parserIn(column, format);
    return (text) => parse(text) !== undefined;
  });
}

/** The share of the cells that one format reads, or 0 if none reads half. */
export function shareOfType(column: SchemaColumn, values: readonly Sample[]): number {
  const { best, fitting } = bestAmong(column, values, [formatOf(column), ...formatsFor(column, values)]);
  return best.length > 0 ? cellsIn(fitting) / cellsIn(values) : 0;
}

/** A text that both formats read, but to different values. */
function readOtherwise(
  column: SchemaColumn,
  values: readonly Sample[],
  ...formats: [Format, Format]
): string | undefined {
  const [left, right] = formats.map((format) => parserIn(column, format));
  return values.find(({ text }) => {
    const value = left(text);
    return value !== undefined && (right(text) ?? value) !== value;
  })?.text;
}

export interface FormatContext {
  readonly delimiter: string;
  /** The file has the target's own headers, so the target's format is no guess. */
  readonly isOwnForm: boolean;
  /** The format of an earlier mapping. */
  readonly previous: Format | undefined;
  readonly probes: ColumnProfile["probes"];
}

function choiceAmong(text: string, choices: readonly Format[]): Notice {
  const parts = choices.flatMap((settings, at) => [
    at > 0 ? ", or " : "Give it ",
    { words: showFormat(settings), settings },
  ]);
  return notice("format_unknown", text, [...parts, "."]);
}

/** A format under which such a text is an error until a person has chosen. */
function refusing(column: SchemaColumn, text: string): Format {
  const formats: Format[] =
    column.type === "date" ? [formatOf(column), {}] : [formatOf(column), { decimal: "." }, { decimal: "," }];
  return formats.find((format) => parserIn(column, format)(text) === undefined) ?? formatOf(column);
}

export function chooseFormat(
  column: SchemaColumn,
  values: readonly Sample[],
  { delimiter, isOwnForm, previous, probes }: FormatContext,
): { format: Format; doubt?: Notice } {
  const own = formatOf(column);
  const { best, fitting } = bestAmong(column, values, [
    ...(previous ? [previous] : []),
    own,
    ...formatsFor(column, values, probes),
  ]);
  const [first] = best;
  if (!first || first === previous) return { format: previous ?? own };
  const changed = previous && readOtherwise(column, values, previous, first);
  if (previous && changed !== undefined)
    return {
      format: previous,
      doubt: choiceAmong(
        `keeps its format, but another reads more of this file, and reads ${show(changed)} otherwise.`,
        [first],
      ),
    };

  // The formats that agree with an earlier decision are the ones that are left to choose from.
  const others = best.filter((other) => !previous || readOtherwise(column, values, previous, other) === undefined);
  const rival = others.find((other) => readOtherwise(column, fitting, first, other) !== undefined);
  const numbers = rival && {
    values: fitting,
    formats: [first, rival] as CellFormat[],
    delimiter,
    name: "",
    hasDecimalPoints: false,
    hasEveryText: true,
  };
  const isPlain = first === own && (isOwnForm || (column.type !== "date" && numbers && !hasTwoReadings(numbers)));
  if (rival && !isPlain) {
    const text = readOtherwise(column, fitting, first, rival) as string;
    const explicit = (format: Format): Format =>
      column.type === "date" || format.decimal || format.thousands ? format : { decimal: ".", ...format };
    return {
      format: refusing(column, text),
      doubt: choiceAmong(`has ${show(text)}, which could be read in two ways.`, [first, rival].map(explicit)),
    };
  }
  const hasShortYear = first !== own && [first.layout ?? []].flat().some((layout) => !layout.includes("yyyy"));
  if (!hasShortYear) return { format: first };
  const century = `Its layout would read years from ${1900 + SHORT_YEAR_PIVOT} to ${1999 + SHORT_YEAR_PIVOT}.`;
  return {
    format: own,
    doubt: choiceAmong(`has ${show(fitting[0].text)}, which does not tell its century. ${century}`, [first]),
  };
}
