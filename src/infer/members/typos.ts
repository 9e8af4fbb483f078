// Finds the rare members that are slips of common ones. There is no dictionary, so it takes only the slips that seldom make another word.
import { Suggester } from "../../base/suggest.js";

interface Counted {
  readonly label: string;
  readonly count: number;
}

/** A typo is at most this share of what it was meant to be. */
const TYPO_SHARE = 1 / 10;
const MOST_TARGETS = 1000;
/** More members than this are names of people, places or things, many of which are one letter apart. */
const MOST_CLOSED_LIST = 100;
const KEYBOARD = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];

function wordsOf(label: string): string[] {
  return (
    label
      .normalize("NFC")
      .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? []
  );
}

function areNeighbours(left: string, right: string): boolean {
  return KEYBOARD.some((row) => row.includes(left + right) || row.includes(right + left));
}

/** The fewest letters that a word needs for this slip of it to be believed, or `Infinity`. The two are one edit apart. */
function shortestFor(typed: string, meant: string): number {
  let at = 0;
  while (at < meant.length && typed[at] === meant[at]) at++;
  const longer = typed.length > meant.length ? typed : meant;
  // Zambia and Gambia, typical and atypical
  if (at === 0) return Infinity;
  // Shiped, Activee
  if (typed.length !== meant.length && longer[at] === longer[at - 1]) return 5;
  // Pendnig
  if (typed.length === meant.length && typed[at] === meant[at + 1] && typed[at + 1] === meant[at]) return 4;
  // Tree and Trees, Latino and Latina
  if (at === longer.length - 1) return Infinity;
  // Pendng
  if (typed.length !== meant.length) return 6;
  // Pendimg and Seperated, but not Iceland and Ireland
  return areNeighbours(typed[at], meant[at]) ? 6 : /[aeiou]{2}/.test(typed[at] + meant[at]) ? 9 : Infinity;
}

/** For each member, the label of the one that it is likely a typo of. */
export function findTypos(members: readonly Counted[]): (string | undefined)[] {
  const isOpenList = members.length > MOST_CLOSED_LIST;
  const share = isOpenList ? TYPO_SHARE / 5 : TYPO_SHARE;
  const targets = members
    .filter(({ count }) => count * share >= 1)
    .sort((left, right) => right.count - left.count)
    .slice(0, MOST_TARGETS);
  if (targets.length === 0) return [];
  const suggester = new Suggester(targets.map(({ label }) => label));
  const uses = new Map<string, number>();
  for (const { label } of members)
    for (const word of new Set(wordsOf(label))) uses.set(word, (uses.get(word) ?? 0) + 1);

  const isSlipOf = ({ label, count }: Counted, target: Counted): boolean => {
    if (count > target.count * share) return false;
    const [typed, meant] = [wordsOf(label), wordsOf(target.label)];
    const differing = meant.flatMap((word, at) => (word === typed[at] ? [] : [[typed[at], word]]));
    // In one word, INPROGRES is a slip of InProgress as a whole.
    const [slip, word] =
      typed.length === meant.length && differing.length === 1 ? differing[0] : [typed.join(""), meant.join("")];
    const isCode =
      /\d|^[ivx]+$/.test(slip + word) || /(.)\1\1/.test(word) || (word.length <= 5 && !/\p{Ll}/u.test(target.label));
    const isAnotherWord =
      (uses.get(slip) ?? 0) > 1 || (typed.length !== meant.length && typed.length > 1 && meant.length > 1);
    return slip !== word && !isCode && !isAnotherWord && word.length >= shortestFor(slip, word) + (isOpenList ? 3 : 0);
  };
  return members.map((member) =>
    member.count > targets[0].count * share
      ? undefined
      : targets[suggester.find(member.label, 1, (at) => isSlipOf(member, targets[at]))]?.label,
  );
}
