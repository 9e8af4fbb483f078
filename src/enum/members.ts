import type { MemberAdvice } from "../base/errors.js";
import { CsvError, type Fault } from "../base/errors.js";
import type { MatchMode } from "../base/fold.js";
import { foldText, MATCH_MODES } from "../base/fold.js";
import { isFormula } from "../base/formula-guard.js";
import { hint } from "../base/notice.js";
import { checkOptions, isRecord, oneOf, type Rules, rule } from "../base/rules.js";
import { isStandardSchema } from "../base/standard-schema.js";
import { didYouMean, show, showList } from "../base/text.js";
import type { Members } from "../column/cell-format.js";
import { withoutEndZeros } from "../column/cell-format.js";
import { nearestMember } from "./nearest-member.js";
import type { EnumOptions, EnumValue } from "./types.js";

export const MEMBERS = Symbol.for("enumcsv.members");

const LOOSER_MODES: readonly MatchMode[] = ["loose", "lenient"];

const ENUM_RULES: Rules<EnumOptions> = {
  match: oneOf(...MATCH_MODES),
  aliases: rule("an object from texts to members", isRecord),
  accept: rule('a list of "name" and "value"', (value) =>
    [value].flat().every((kind) => kind === "name" || kind === "value"),
  ),
};

/** The members behind an enum from any entry point, or undefined for any other value. */
export function membersOf(value: unknown): Members | undefined {
  return isRecord(value) ? (Reflect.get(value, MEMBERS) as Members | undefined) : undefined;
}

/** An enum of zod or valibot keeps the object that it was made from, and a picklist its list. */
function membersOfValidator(validator: object): [name: string, value: EnumValue][] {
  const {
    enum: entries,
    def,
    options,
  } = validator as { enum?: unknown; def?: Record<string, unknown>; options?: unknown };
  const named = entries ?? (def?.type === "enum" ? def.entries : undefined);
  if (isRecord(named)) return listMembers(named);
  if (Array.isArray(options) && options.every((value) => typeof value === "string" || typeof value === "number"))
    return options.map((value) => [String(value), value]);
  throw new CsvError(
    "bad_schema",
    "Of a validator's schemas, defineEnum takes only an enum or a picklist, with nothing around it.",
  );
}

function listMembers(source: unknown): [name: string, value: EnumValue][] {
  if (isStandardSchema(source)) return membersOfValidator(source);
  if (Array.isArray(source)) {
    const wrong = source.findIndex((member) => typeof member !== "string");
    if (wrong >= 0) throw new CsvError("bad_schema", `A list of members holds strings, not ${show(source[wrong])}.`);
    return source.map((member: string) => [member, member]);
  }
  if (!isRecord(source)) {
    throw new CsvError("bad_schema", `Members are a list of strings, an enum or an object, not ${show(source)}.`);
  }
  // TypeScript also maps each number back to its name.
  const isReverseEntry = (name: string, value: unknown): boolean =>
    typeof value === "string" && typeof source[value] === "number" && String(source[value]) === name;
  return Object.entries(source).flatMap(([name, value]): [string, EnumValue][] => {
    if (typeof value === "string" || Number.isFinite(value))
      return isReverseEntry(name, value) ? [] : [[name, value as EnumValue]];
    throw new CsvError("bad_schema", `The member ${show(name)} must be a string or a number, not ${show(value)}.`);
  });
}

export function compileMembers(source: unknown, options: EnumOptions): Members {
  checkOptions(options, ENUM_RULES, "bad_schema", "an enum");
  const { match = "style", aliases = {}, accept = [] } = options;
  const entries = listMembers(source);
  if (entries.length === 0) throw new CsvError("bad_schema", "An enum needs at least one member.");
  const values = Object.freeze(entries.map(([, value]) => value));
  const labels = Object.freeze(entries.map(([name, value]) => (typeof value === "string" ? value : name)));
  const ordinals = new Map<string, number>();
  const claimants = new Map<string, string>();

  let hasEndZeros = false as boolean;

  const claim = (text: string, ordinal: number): void => {
    hasEndZeros ||= text.endsWith("0") && withoutEndZeros(text) !== text;
    const key = foldText(text, match);
    const holder = ordinals.get(key);
    if (holder === undefined) {
      ordinals.set(key, ordinal);
      claimants.set(key, text);
    } else if (values[holder] !== values[ordinal]) {
      const name = (spelled: string | undefined, of: number): string =>
        show(spelled) + (spelled === labels[of] ? "" : ` (for ${show(labels[of])})`);
      throw new CsvError(
        "bad_schema",
        `${name(claimants.get(key), holder)} and ${name(text, ordinal)} match the same text under match "${match}". ` +
          "Rename one, or choose a stricter match.",
      );
    }
  };

  for (const [ordinal, label] of labels.entries()) claim(label, ordinal);
  for (const kind of [accept].flat()) {
    for (const [ordinal, [name, value]] of entries.entries()) claim(kind === "name" ? name : String(value), ordinal);
  }
  const ordinalOfValue = ordinalsByValue(values);
  for (const [alias, value] of Object.entries(aliases)) {
    const ordinal = ordinalOfValue.get(value);
    if (ordinal === undefined)
      throw new CsvError("bad_schema", `The alias ${show(alias)} stands for ${show(value)}, which is not a member.`);
    claim(alias, ordinal);
  }
  // The formula guard may have changed a label when the file was written.
  for (const [ordinal, label] of labels.entries()) {
    const guarded = isFormula(label) && foldText(`'${label}`, match);
    if (guarded && !ordinals.has(guarded)) ordinals.set(guarded, ordinal);
  }
  const hasNumbers = [accept].flat().includes("value") && values.some((value) => typeof value === "number");
  const isList = entries.every(([name, value]) => name === value);
  const declaration = { members: isList ? labels : Object.fromEntries(entries), ...options };
  return { labels, values, match, ordinals, acceptsNumbers: hasNumbers && !hasEndZeros, declaration };
}

/** Of members with one value, the first stands for all. */
export function ordinalsByValue(values: readonly EnumValue[]): Map<unknown, number> {
  const ordinals = new Map<unknown, number>();
  for (let ordinal = values.length - 1; ordinal >= 0; ordinal--) ordinals.set(values[ordinal], ordinal);
  return ordinals;
}

export function adviceOn(
  value: string,
  members: Members,
  suggestion: string | undefined,
  candidate?: string,
): MemberAdvice {
  const numbered = /\d/.test(value) ? members.values.indexOf(Number(value)) : -1;
  if (numbered >= 0)
    return {
      detail: ` It is the number of ${show(members.labels[numbered])}.`,
      hint: hint`To read numbers, give the enum ${{ words: 'accept "value"', settings: { accept: "value" } }}.`,
    };
  if (suggestion === undefined)
    return {
      detail:
        candidate === undefined
          ? ` Its members are ${showList(members.labels)}.`
          : ` The nearest is ${show(candidate)}, which may be another thing.`,
      hint: ["Add a member or an alias, or give a fallback."],
    };
  const match = LOOSER_MODES.find((mode) => foldText(suggestion, mode) === foldText(value, mode));
  return {
    detail: didYouMean(suggestion),
    hint: match && hint`With ${{ words: `match "${match}"`, settings: { match } }} it would be read.`,
  };
}

export function unknownMember(value: string, members: Members, owner: string, suggests = true): Fault {
  const suggestion = suggests ? nearestMember(value, members) : undefined;
  const problem = `${show(value)} is not a member of ${owner}.`;
  return { code: "unknown_member", problem, advice: adviceOn(value, members, suggestion), value, suggestion };
}
