// Checks column specs and fills in their defaults.

import { DateToken } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { foldText, MATCH_MODES } from "../base/fold.js";
import {
  ANYTHING,
  checkOptions,
  FLAG,
  isRecord,
  isTextList,
  matching,
  oneOf,
  type Rule,
  rule,
  TEXT_LIST,
  wholeNumberFrom,
  wholeNumberUpTo,
} from "../base/rules.js";
import { nearestName } from "../base/suggest.js";
import { didYouMean, show } from "../base/text.js";
import type { ColumnRules } from "../column/cell-format.js";
import { booleanWords, DATE_KINDS, DAY_MS, decimalOf, layoutsOf, unitsOf } from "../column/cell-format.js";
import type { CellType } from "../column/cell-type.js";
import { parseLayout } from "../column/date-layout.js";
import { TimeZone } from "../column/time-zone.js";
import { membersOf } from "../enum/members.js";
import { parserOfValues } from "./formats.js";
import type { Columns, ColumnType } from "./types.js";

/** A checked column spec, as plain data. */
export interface ColumnPlan extends ColumnRules {
  readonly key: string;
  readonly from: string | number | RegExp | readonly string[] | null;
  readonly occurrence?: number | undefined;
  readonly nullable: boolean;
  readonly trim: boolean;
  readonly nullValues: readonly string[];
  /** Set if the column reads no cell, but holds the row's file name (as a category) or line number (as an int). */
  readonly origin?: "file" | "line";
  /** Leaves suggestions out of faults, because `check` makes its own once it has seen every value. */
  readonly defersSuggestions?: boolean;
}

/** Where a column is found in a file. */
export type ColumnLocator = Pick<ColumnPlan, "from" | "occurrence">;

export interface ColumnDefaults {
  readonly trim?: boolean;
  readonly nullValues?: readonly string[];
}

const COMMON_RULES = {
  type: ANYTHING,
  from: rule(
    "a name, a list of names, an index, a RegExp or null",
    (value) =>
      value === null ||
      (isTextList([value].flat()) && [value].flat().length > 0) ||
      Number.isInteger(value) ||
      value instanceof RegExp,
  ),
  occurrence: wholeNumberFrom(1),
  nullable: FLAG,
  optional: FLAG,
  nullValues: TEXT_LIST,
  trim: FLAG,
};

const ALIAS_RULES = {
  aliases: rule(
    "an object from texts to the texts to read instead",
    (value) => isRecord(value) && isTextList(Object.values(value)),
  ),
};

const NUMBER_RULES = {
  ...ALIAS_RULES,
  decimal: oneOf(".", ","),
  thousands: oneOf(",", ".", " ", "'", "_", "\u00a0", "\u202f", "\u2019"),
  unit: textOrTexts('a text such as "$" or "kg"', /^[^\s\d.,+(-](.{0,30}\S)?$/),
  accounting: FLAG,
};

const LIST_RULES = { separator: matching('a text such as ";"', /^.{1,16}$/su) };
const WORDS = rule("a list of words", (value) => isTextList(value) && textOrTexts("", /\S/).test(value));

/** What an enum column takes beside the enum. */
export const ENUM_COLUMN_KEYS: readonly string[] = [
  ...Object.keys(COMMON_RULES),
  "fallback",
  ...Object.keys(LIST_RULES),
];

function textOrTexts(one: string, pattern = /./s): Rule {
  return rule(`${one}, or a list of them`, (value) => {
    const texts = [value].flat();
    return isTextList(texts) && texts.length > 0 && texts.every((text) => pattern.test(text));
  });
}

function isTimeZone(name: unknown): boolean {
  try {
    return typeof name === "string" && TimeZone.named(name) !== undefined;
  } catch {
    return false;
  }
}

function rulesWith(fallback: string, test: Rule["test"], more?: Record<string, Rule>): Record<string, Rule> {
  const own = { fallback: rule(`${fallback} or null`, (value) => value === null || test(value)) };
  return Object.assign({}, COMMON_RULES, own, more);
}

const RULES: Readonly<Record<Exclude<CellType, "enum"> | ColumnType, Record<string, Rule>>> = {
  string: rulesWith("a string", (value) => typeof value === "string"),
  category: rulesWith("a string that is not blank", (value) => typeof value === "string" && value.trim() !== "", {
    match: oneOf(...MATCH_MODES),
    ...LIST_RULES,
  }),
  int: rulesWith("a whole number", Number.isSafeInteger, NUMBER_RULES),
  bigint: rulesWith(
    "a 64-bit bigint",
    (value) => typeof value === "bigint" && BigInt.asIntN(64, value) === value,
    NUMBER_RULES,
  ),
  float: rulesWith("a number", (value) => typeof value === "number", { ...NUMBER_RULES, scale: wholeNumberUpTo(100) }),
  decimal: rulesWith('a text such as "0.00"', (value) => typeof value === "string", {
    ...NUMBER_RULES,
    scale: wholeNumberUpTo(18),
  }),
  boolean: rulesWith("true, false", FLAG.test, { trueValues: WORDS, falseValues: WORDS, ...ALIAS_RULES }),
  file: {
    type: ANYTHING,
    nullable: FLAG,
    fallback: rule("a string or null", (value) => value === null || typeof value === "string"),
  },
  line: { type: ANYTHING },
  date: rulesWith("a Date", isValidDate, {
    ...ALIAS_RULES,
    kind: oneOf(...DATE_KINDS),
    time: oneOf("midnight", "drop"),
    layout: textOrTexts('a layout such as "dd/MM/yyyy"'),
    timeZone: rule(
      'a time zone that this runtime knows, such as "Europe/Berlin", or an offset such as "+05:30"',
      isTimeZone,
    ),
    months: rule(
      "a list of twelve different names",
      (value) =>
        isTextList(value) &&
        value.length === 12 &&
        new Set(value.map((name) => name.toLowerCase())).size === 12 &&
        value.every((name) => /^.{1,40}$/.test(name)),
    ),
  }),
};

export function readsNoCell(spec: unknown): boolean {
  const type = isRecord(spec) ? spec.type : spec;
  return type === "file" || type === "line";
}

export function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime());
}

/** The header under which a column is written, so that the same spec reads it back. */
export function headerOf(plan: ColumnPlan): string {
  const [name] = namesOf(plan);
  // A name that is empty or used already would be of no use to other programs.
  const isOwnName = plan.occurrence === undefined || (plan.occurrence === 1 && name !== "");
  return (isOwnName ? name : undefined) ?? plan.key;
}

/** The header names that a column looks for, in order. */
export function namesOf({ from }: Pick<ColumnPlan, "from">): readonly string[] {
  return typeof from === "string" ? [from] : Array.isArray(from) ? from : [];
}

function conflictInDate(plan: ColumnPlan): string | undefined {
  const { kind = "instant", time, timeZone, fallback } = plan;
  if (time && kind !== "day") return 'time goes only with the kind "day"';
  if (kind === "instant") return undefined;
  if (timeZone !== undefined) return `the kind ${show(kind)} has no timeZone`;
  if (kind === "day" && fallback && Number(fallback) % DAY_MS !== 0) return "the fallback of a day has no time";
  const [written = [], ...others] = layoutsOf(plan).map((layout) => parseLayout(layout).map(({ token }) => token));
  if ([...written, ...others.flat()].some((token) => token === DateToken.Unix || token === DateToken.UnixMs))
    return 'a count from 1970 is of the kind "instant"';
  const beyond = kind === "day" ? [DateToken.Zone, DateToken.Hour, DateToken.ClockHour] : [DateToken.Zone];
  return !time && written.some((token) => beyond.includes(token))
    ? `the layout has more than the kind ${show(kind)} can hold`
    : undefined;
}

function conflictInAliases(plan: ColumnPlan): string | undefined {
  if (!plan.aliases) return undefined;
  const parse = parserOfValues(plan);
  const isRead = (text: string): boolean =>
    text === "" || plan.nullValues.includes(text) ? plan.nullable : parse(text) !== undefined;
  const [text, other] = Object.entries(plan.aliases).find(([, other]) => !isRead(other.trim())) ?? [];
  return text === undefined
    ? undefined
    : `the alias ${show(text)} stands for ${show(other)}, which cannot be read either`;
}

/** Describes a conflict between settings that are each valid on their own. */
function conflictIn(plan: ColumnPlan): string | undefined {
  const { type, scale, fallback, separator } = plan;
  if (plan.occurrence && typeof plan.from === "number") return "an index has no occurrence";
  if (type === "date") return conflictInDate(plan);
  if (plan.thousands === decimalOf(plan)) return "decimal and thousands must differ";
  if (type === "decimal" && scale === undefined) return "a decimal needs a scale: its number of places";
  if (type === "decimal" && typeof fallback === "string" && unitsOf(fallback, scale) === undefined)
    return "the fallback must be a number that fits the scale";
  if (type === "category" && separator && String(fallback ?? "").includes(separator))
    return "the fallback holds the separator";
  const [no, yes] =
    type === "boolean" ? booleanWords(plan).map((words) => words.map((word) => foldText(word, "case"))) : [];
  const both = no?.find((word) => yes.includes(word));
  return both && `${show(both)} is among both trueValues and falseValues`;
}

export function textColumn(
  key: string,
  { from, occurrence }: ColumnLocator,
  { trim = false, nullValues = [] }: ColumnDefaults = {},
): ColumnPlan {
  return { key, from, occurrence, type: "string", nullable: false, trim, nullValues };
}

/** A spec in its long form, `{ type, ... }`. */
export function expandSpec(spec: unknown): Readonly<Record<string, unknown>> {
  return isRecord(spec) && !membersOf(spec) ? spec : { type: spec };
}

export function planColumn(key: string, spec: unknown, defaults: ColumnDefaults = {}): ColumnPlan {
  const given = expandSpec(spec);
  const owner = `the column ${show(key)}`;
  const members = membersOf(given.type);
  if (!members && !(typeof given.type === "string" && Object.hasOwn(RULES, given.type))) {
    const suggestion = typeof given.type === "string" ? nearestName(given.type, Object.keys(RULES)) : undefined;
    const types = `${Object.keys(RULES).join(", ")} or an enum from defineEnum or loadSchema`;
    const reason = `The type of ${owner} must be ${types}, not ${show(given.type)}.${didYouMean(suggestion)}`;
    throw new CsvError("bad_schema", reason, { column: key, suggestion });
  }
  const isMember = (value: unknown): boolean => members?.values.includes(value as string) === true;
  if (given === spec)
    checkOptions(
      given,
      members ? rulesWith("a member", isMember, LIST_RULES) : RULES[given.type as ColumnType],
      "bad_schema",
      owner,
    );

  const settings = given as Partial<ColumnPlan>;
  // A spread with more keys after it is many times slower.
  const plan: ColumnPlan = Object.assign({}, settings, {
    key,
    type: members ? "enum" : (given.type as CellType),
    members,
    match: members?.match ?? settings.match ?? "style",
    from: settings.from === undefined ? key : settings.from,
    ...(settings.from === null && { optional: true }),
    nullable: settings.nullable ?? false,
    trim: settings.trim ?? defaults.trim ?? false,
    nullValues: settings.nullValues ?? defaults.nullValues ?? [],
  } as const);
  if (given.type === "file") return { ...plan, type: "category", match: "exact", origin: "file" };
  if (given.type === "line") return { ...plan, type: "int", origin: "line" };
  for (const layout of layoutsOf(plan)) parseLayout(layout);
  const conflict = conflictIn(plan) ?? conflictInAliases(plan);
  if (conflict) throw new CsvError("bad_schema", `In ${owner}, ${conflict}.`, { column: key });
  return plan;
}

export function planColumns(columns: Columns, defaults: ColumnDefaults = {}): ColumnPlan[] {
  return Object.entries(columns).map(([key, spec]) => planColumn(key, spec, defaults));
}
