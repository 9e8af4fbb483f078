// Finds the columns whose cells are lists of members, such as the answers to "tick all that apply".
import { foldText } from "../../base/fold.js";
import { notice } from "../../base/notice.js";
import { plural, show } from "../../base/text.js";
import { MACHINE_NULL } from "../profile/null-words.js";
import { addUp, cellsIn, factsOf, type Proposal, type Sample } from "../profile/samples.js";
import { areFew, proposeMembers } from "./members.js";

const MAX_LIST_LENGTH = 4000;

interface ItemUse {
  count: number;
  isAlone: boolean;
  isFirst: boolean;
  /** The items that come just before this one in some cell. */
  readonly after: Set<string>;
}

const itemsOf = (text: string, mark: string): string[] =>
  text
    .split(mark)
    .map((item) => item.trim())
    .filter(Boolean);

// Cat;Dog  Dog;Cat  Dog       items appear in any order, unlike those of `Portland, OR` or `Yes, often`
function movesFreely(samples: readonly Sample[], mark: string): boolean {
  const uses = new Map<string, ItemUse>();
  const [lists, odd]: Sample[][] = [[], []];
  for (const sample of samples) {
    const { text, count } = sample;
    const keys = text.length > MAX_LIST_LENGTH ? [] : itemsOf(text, mark).map((item) => foldText(item, "style"));
    if (new Set(keys).size < keys.length || keys.length === 0) {
      odd.push(sample);
      continue;
    }
    if (keys.length > 1) lists.push(sample);
    if (uses.size >= samples.length) return false;
    for (const [at, key] of keys.entries()) {
      const use = uses.get(key) ?? { count: 0, isAlone: false, isFirst: false, after: new Set() };
      uses.set(key, use);
      use.count += count;
      if (at > 0) use.after.add(keys[at - 1]);
      else use[keys.length > 1 ? "isFirst" : "isAlone"] = true;
    }
  }
  const all = [...uses.values()];
  const isFree = ({ isAlone, isFirst, after }: ItemUse): boolean =>
    Number(isAlone) + Number(isFirst) + Math.min(after.size, 1) > 1;
  const fewCells = Math.max(2, cellsIn(samples) / 100);
  // An item that always follows the same item is no member, but the rest of that item after a comma.
  const isBound = (use: ItemUse): boolean => !isFree(use) && use.after.size === 1 && use.count > fewCells;
  const inLists = all.filter(({ isFirst, after }) => isFirst || after.size > 0);
  const isMostlyFree = (some: readonly ItemUse[], share: number): boolean =>
    cellsIn(some.filter(isFree)) >= cellsIn(some) * share;
  const hasOwnCommas = mark === "," && (all.some(isBound) || areFew(lists, samples));
  return (
    lists.length > 1 &&
    areFew(odd, samples) &&
    uses.size < samples.length &&
    isMostlyFree(inLists, 3 / 4) &&
    // `Boston` and `Denver` may stand anywhere, but `MA` and `CO` do not.
    isMostlyFree(
      all.filter(({ after }) => after.size > 0),
      1 / 2,
    ) &&
    !hasOwnCommas
  );
}

export function findSeparator(samples: readonly Sample[]): string | undefined {
  return [..."|;,"].find(
    (mark) => samples.some(({ text }) => text.includes(mark) && /\p{L}/u.test(text)) && movesFreely(samples, mark),
  );
}

/** The samples must not be blank. */
export function proposeList(samples: readonly Sample[]): Proposal | undefined {
  const mark = findSeparator(samples);
  if (!mark) return undefined;
  const items = addUp(samples.flatMap(({ text, count }) => itemsOf(text, mark).map((item) => ({ text: item, count }))));
  const members = items.some(({ text }) => MACHINE_NULL.test(text)) ? undefined : proposeMembers(items);
  if (!members) return undefined;
  const respacedBy = (separator: string): Sample[] =>
    samples.filter(({ text }) => itemsOf(text, mark).join(separator) !== text);
  const separator = respacedBy(`${mark} `).length === 0 ? `${mark} ` : mark;
  const respaced = respacedBy(separator);
  const example = samples.find(({ text }) => itemsOf(text, mark).length > 1)?.text;
  const spacing =
    respaced.length > 0 &&
    `convert drops spaces and empty items in ${plural(cellsIn(respaced), "cell")}, such as ${show(respaced[0].text)}.`;
  return {
    ...members,
    column: { ...members.column, separator },
    notes: [
      { ...notice("list", `holds lists, such as ${show(example)}.`, spacing), ...factsOf(respaced) },
      ...members.notes,
    ],
  };
}
