// Finds the columns whose cells are lists of members, such as the answers to "tick all that apply".
import { foldText } from "../../base/fold.js";
import { plural, show } from "../../base/text.js";
import { MACHINE_NULL } from "../census/null-words.js";
import { cellsIn, type Proposal, type Sample } from "../census/samples.js";
import { proposeMembers } from "./members.js";

const LONGEST_LIST = 4000;

interface Places {
  count: number;
  isAlone: boolean;
  isFirst: boolean;
  /** The items that it follows. */
  readonly after: Set<string>;
}

const itemsOf = (text: string, mark: string): string[] =>
  text
    .split(mark)
    .map((item) => item.trim())
    .filter(Boolean);

// Cat;Dog  Dog;Cat  Dog       items stand in any place, unlike those of `Portland, OR` or `Yes, often`
function movesFreely(samples: readonly Sample[], mark: string): boolean {
  const places = new Map<string, Places>();
  let lists = 0;
  for (const { text, count } of samples) {
    const keys = itemsOf(text, mark).map((item) => foldText(item, "style"));
    if (new Set(keys).size < keys.length || keys.length === 0) return false;
    if (keys.length > 1) lists++;
    for (const [at, key] of keys.entries()) {
      const place = places.get(key) ?? { count: 0, isAlone: false, isFirst: false, after: new Set() };
      places.set(key, place);
      place.count += count;
      if (at > 0) place.after.add(keys[at - 1]);
      else place[keys.length > 1 ? "isFirst" : "isAlone"] = true;
    }
  }
  const all = [...places.values()];
  const isFree = ({ isAlone, isFirst, after }: Places): boolean =>
    Number(isAlone) + Number(isFirst) + Math.min(after.size, 1) > 1;
  const isBound = (place: Places): boolean => !isFree(place) && place.after.size === 1 && place.count > 2;
  const inLists = all.filter(({ isFirst, after }) => isFirst || after.size > 0);
  return (
    lists > 1 &&
    places.size < samples.length &&
    cellsIn(inLists.filter(isFree)) * 4 >= cellsIn(inLists) * 3 &&
    !(mark === "," && all.some(isBound))
  );
}

export function findSeparator(samples: readonly Sample[]): string | undefined {
  if (samples.some(({ text }) => text.length > LONGEST_LIST)) return undefined;
  return [..."|;,"].find(
    (mark) => samples.some(({ text }) => text.includes(mark) && /\p{L}/u.test(text)) && movesFreely(samples, mark),
  );
}

/** No sample is blank. */
export function proposeList(samples: readonly Sample[]): Proposal | undefined {
  const mark = findSeparator(samples);
  if (!mark) return undefined;
  const counts = new Map<string, number>();
  for (const { text, count } of samples)
    for (const item of itemsOf(text, mark)) counts.set(item, (counts.get(item) ?? 0) + count);
  const items = Array.from(counts, ([text, count]) => ({ text, count }));
  const members = items.some(({ text }) => MACHINE_NULL.test(text)) ? undefined : proposeMembers(items);
  if (!members) return undefined;
  const respacedBy = (separator: string): Sample[] =>
    samples.filter(({ text }) => itemsOf(text, mark).join(separator) !== text);
  const separator = respacedBy(`${mark} `).length === 0 ? `${mark} ` : mark;
  const respaced = respacedBy(separator);
  const example = samples.find(({ text }) => itemsOf(text, mark).length > 1)?.text;
  const spacing =
    respaced.length > 0
      ? ` convert drops spaces and empty items in ${plural(cellsIn(respaced), "cell")}, such as ${show(respaced[0].text)}.`
      : "";
  return {
    column: { ...members.column, separator },
    notes: [`holds lists, such as ${show(example)}.${spacing}`, ...members.notes],
    asides: members.asides,
  };
}
