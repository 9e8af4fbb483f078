import { plural, show, showList } from "../base/text.js";
import { NULL_WORD } from "../schema/formats.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { MACHINE_NULL, unpadded, valuesAmong } from "./census/null-words.js";
import { cellsIn, type Fit, highest, type Profile, type Sample, type Surroundings } from "./census/samples.js";
import { proposeList } from "./members/lists.js";
import { proposeMembers } from "./members/members.js";
import { fitBooleans } from "./types/booleans.js";
import { fitDates } from "./types/dates.js";
import { fitNumbers } from "./types/numbers.js";
import { rewriteNotes } from "./types/rewrites.js";

/** A type is worth a note if it fits this many cells, and this many for each that it does not. */
const FEWEST_FITTING = 5;
const FITTING_FOR_A_MISFIT = 4;

export interface Proposal {
  readonly column: SchemaColumn;
  readonly notes: readonly string[];
}

export interface Leeway {
  readonly tolerance: number;
  /** Those that the read already has. */
  readonly nullValues: readonly string[];
}

/** Makes a column take its blank cells, and the words that match `pattern`, for null. */
function withNulls(
  { column, notes }: Proposal,
  { samples, blanks }: Profile,
  pattern: RegExp,
  { nullValues }: Leeway,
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
    notes:
      nulls.length > 0
        ? [`takes ${showList(texts)} to mean no value, in ${plural(cellsIn(nulls), "row")}.`, ...notes]
        : notes,
  };
}

function describeMisfits({ misfits, kind }: Fit, values: readonly Sample[]): string {
  const texts = misfits.toSorted((left, right) => right.count - left.count).map(({ text }) => text);
  const fitting = cellsIn(values) - cellsIn(misfits);
  return `${texts.length === 1 ? `${show(texts[0])} is` : `${showList(texts, 3)} are`} not ${kind}, as ${fitting} of its ${cellsIn(values)} values are`;
}

function bestFit(values: readonly Sample[], { covers, probes }: Profile, surroundings: Surroundings): Fit | undefined {
  const fits: Fit[] = [];
  for (const tryType of [
    () => fitBooleans(values),
    () => fitNumbers(values, surroundings, covers === "texts"),
    () => fitDates(values, probes),
  ]) {
    const fit = tryType();
    if (fit?.misfits.length === 0) return fit;
    if (fit) fits.push(fit);
  }
  return highest(fits, ({ misfits }) => -cellsIn(misfits));
}

export function proposeColumn(profile: Profile, surroundings: Surroundings, leeway: Leeway): Proposal {
  const { samples, covers, blanks } = profile;
  const asString: SchemaColumn = { type: "string", ...(leeway.nullValues.length > 0 && { nullable: true }) };
  const values = valuesAmong(samples);
  const fit = bestFit(values, profile, surroundings);
  const failing = cellsIn(fit?.misfits ?? []);
  const share = failing / (cellsIn(samples) + blanks);
  const typed = fit && withNulls({ column: fit.column, notes: fit.notes ?? [] }, profile, NULL_WORD, leeway);
  if (fit && typed && share <= leeway.tolerance) {
    if (fit.doubt) return { column: asString, notes: [`stays a string: ${fit.doubt}.`] };
    const tolerated = failing > 0 ? [`has cells for check to list: ${describeMisfits(fit, values)}.`] : [];
    return { column: typed.column, notes: [...tolerated, ...typed.notes, ...rewriteNotes(fit.column, samples)] };
  }

  const words = samples.filter(({ text }) => text.trim() !== "" && !MACHINE_NULL.test(unpadded(text)));
  const list = covers === "texts" ? proposeList(words) : undefined;
  // An empty cell is an empty list.
  if (list) return withNulls(list, { ...profile, blanks: 0 }, MACHINE_NULL, leeway);
  const members = covers === "texts" ? proposeMembers(words) : undefined;
  const proposal = members ? withNulls(members, profile, MACHINE_NULL, leeway) : { column: asString, notes: [] };
  const fitting = cellsIn(values) - failing;
  if (!fit || !typed || fit.doubt || fitting < Math.max(FEWEST_FITTING, failing * FITTING_FOR_A_MISFIT))
    return proposal;
  const needed = Number((share * 1.5).toPrecision(1));
  const advice = `To have check list the others, give it ${JSON.stringify(typed.column)}, or infer with a tolerance of ${needed}.`;
  const note = `${members ? "is an enum" : "stays a string"}: ${describeMisfits(fit, values)}. ${advice}`;
  return { column: proposal.column, notes: [note, ...proposal.notes] };
}
