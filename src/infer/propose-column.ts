import { type Notice, notice } from "../base/notice.js";
import { plural, showList } from "../base/text.js";
import { NULL_WORD } from "../same/no-value.js";
import { proposeList } from "./members/lists.js";
import { areFew, areTooMany, isEnumLike, MAX_MEMBERS, MIN_REPEATS_OF_MANY, proposeMembers } from "./members/members.js";
import { MACHINE_NULL, machineNullsAmong, unpadded, valuesAmong } from "./profile/null-words.js";
import {
  type ColumnContext,
  type ColumnProfile,
  cellsIn,
  type Fit,
  factsOf,
  highest,
  type Proposal,
  type Sample,
} from "./profile/samples.js";
import { fitBooleans } from "./types/booleans.js";
import { fitDates } from "./types/dates.js";
import { describeMisfits, explainMisfits, explainMixture, numbersAndDatesAmong } from "./types/near-misses.js";
import { fitNumbers } from "./types/numbers.js";
import { rewriteNotes } from "./types/rewrites.js";

const MAX_CODES = 30;

export interface ProposalOptions {
  readonly tolerance: number;
  /** The null values that the read options have already. */
  readonly nullValues: readonly string[];
}

function noteOnNulls(nulls: readonly Sample[], isCountExact = true): Notice {
  const [values, count] = [[...new Set(nulls.map(({ text }) => text))], cellsIn(nulls)];
  const rows = `${isCountExact ? "" : "at least "}${plural(count, "row")}`;
  return { code: "nulls_found", text: `takes ${showList(values)} to mean no value, in ${rows}.`, values, count };
}

/** Makes a column take its blank cells, and the words that match `pattern`, for null. */
function withNulls(
  { column, notes, schemaNotes, members }: Proposal,
  { samples, blanks }: ColumnProfile,
  pattern: RegExp,
  { nullValues }: ProposalOptions,
): Proposal {
  const isExact = column.match === "exact";
  const isSpace = ({ text }: Sample): boolean =>
    text.trim() === "" && (column.type === "enum" || unpadded(text) === "");
  const nulls = samples.filter((sample) => pattern.test(unpadded(sample.text)) || isSpace(sample));
  const texts = [...new Set(nulls.map(({ text }) => text))];
  const words = isExact
    ? texts
    : [...new Set(nulls.filter((sample) => !isSpace(sample)).map(({ text }) => unpadded(text)))];
  return {
    column: {
      ...column,
      ...(blanks + nulls.length > 0 && { nullable: true }),
      ...(words.length > 0 && { nullValues: [...nullValues, ...words] }),
    },
    notes: nulls.length > 0 ? [noteOnNulls(nulls), ...notes] : notes,
    schemaNotes,
    members,
  };
}

function bestFit(
  values: readonly Sample[],
  { covers, probes }: ColumnProfile,
  context: ColumnContext,
): Fit | undefined {
  const fits: Fit[] = [];
  for (const tryType of [
    () => fitBooleans(values),
    () => fitNumbers(values, context, covers === "texts"),
    () => fitDates(values, probes),
  ]) {
    const fit = tryType();
    if (fit?.misfits.length === 0) return fit;
    if (fit) fits.push(fit);
  }
  return highest(fits, ({ misfits }) => -cellsIn(misfits));
}

function proposeText(profile: ColumnProfile, options: ProposalOptions): Proposal | undefined {
  if (profile.covers !== "texts") return undefined;
  const words = profile.samples.filter(({ text }) => text.trim() !== "" && !MACHINE_NULL.test(unpadded(text)));
  const list = proposeList(words);
  // An empty cell is an empty list.
  if (list) return withNulls(list, { ...profile, blanks: 0 }, MACHINE_NULL, options);
  const members = proposeMembers(words);
  return members && withNulls(members, profile, MACHINE_NULL, options);
}

/**
 * Whether a column is mostly numbers or dates, and so not an enum. A few stray numbers, or one common one such as `0`, are not
 * enough.
 */
function isMostlyTyped(values: readonly Sample[]): boolean {
  const typed = numbersAndDatesAmong(values);
  const [share, kinds] = [cellsIn(typed.found) / cellsIn(typed.among), typed.found.length / typed.among.length];
  return (share > 1 / 2 && kinds >= 1 / 2) || (kinds > 3 / 4 && share > 1 / 10);
}

/** `1, 2, 3, Crew` or `K, 1, 2`: a few small numbers, and words that are too common to be mistakes. */
function areCodesAndWords({ column, misfits }: Fit, values: readonly Sample[]): boolean {
  const isWord = ({ text, count }: Sample): boolean => count > 1 && /\p{L}/u.test(text);
  return (
    column.type === "int" &&
    values.length <= MAX_CODES &&
    values.every((value) => (misfits.includes(value) ? isWord(value) : /^\d{1,3}$/.test(value.text))) &&
    !areFew(misfits, values)
  );
}

function proposeString({ samples, covers }: ColumnProfile, { nullValues }: ProposalOptions): Proposal {
  const nulls = machineNullsAmong(samples);
  if (nulls.length === 0)
    return { column: { type: "string", ...(nullValues.length > 0 && { nullable: true }) }, notes: [] };
  const texts = nulls.map(({ text }) => text);
  return {
    column: { type: "string", nullable: true, nullValues: [...nullValues, ...texts] },
    notes: [noteOnNulls(nulls, covers !== "part")],
  };
}

/** Adds a note if the column's values repeat like an enum's, but there are too many different ones. */
function withNoteOnSize(asString: Proposal, { samples, covers, repeats = 0 }: ColumnProfile): Proposal {
  const isLongList =
    covers === "part"
      ? repeats >= MIN_REPEATS_OF_MANY * 0.8
      : covers === "texts" && isEnumLike(samples) && areTooMany(samples);
  const text = `stays a string: its values repeat, but it has more than ${MAX_MEMBERS / 1000},000 different values.`;
  const note = notice("too_many_members", text, 'To get ordinals with no fixed list, give it the type "category".');
  return isLongList ? { ...asString, notes: [note, ...asString.notes] } : asString;
}

export function proposeColumn(profile: ColumnProfile, context: ColumnContext, options: ProposalOptions): Proposal {
  const { samples, blanks } = profile;
  const asString = proposeString(profile, options);
  const values = valuesAmong(samples);
  const fit = bestFit(values, profile, context);
  const share = cellsIn(fit?.misfits ?? []) / (cellsIn(samples) + blanks);
  const typed = fit && withNulls({ ...fit, notes: fit.notes ?? [] }, profile, NULL_WORD, options);
  const nearest = typed && { column: typed.column, doubt: fit.doubt };
  if (typed && share <= options.tolerance) {
    if (fit.doubt)
      return {
        ...asString,
        notes: [notice("doubtful_type", `stays a string: ${fit.doubt}.`), ...asString.notes],
        nearest,
      };
    const tolerated =
      share > 0
        ? [
            {
              ...notice("tolerated_cells", `has cells for check to list: ${describeMisfits(fit, values)}.`),
              ...factsOf(fit.misfits),
            },
          ]
        : [];
    const schemaNotes = [...(typed.schemaNotes ?? []), ...rewriteNotes(fit.column, samples)];
    return { column: typed.column, notes: [...tolerated, ...typed.notes], schemaNotes };
  }

  const isCoded = fit !== undefined && areCodesAndWords(fit, values);
  const mayBeEnum = values.length > 0 && (isCoded || !isMostlyTyped(values));
  const proposal = (mayBeEnum && proposeText(profile, options)) || withNoteOnSize(asString, profile);
  const why = isCoded
    ? { ...notice("codes_and_words", `${describeMisfits(fit, values)}.`), ...factsOf(fit.misfits) }
    : (typed && explainMisfits(fit, typed.column, values, share)) || explainMixture(values);
  if (!why || proposal.column.separator) return { ...proposal, nearest };
  const note = { ...why, text: `${proposal.column.type === "enum" ? "is an enum" : "stays a string"}: ${why.text}` };
  return { ...proposal, notes: [note, ...proposal.notes], nearest };
}
