// Texts that have the same words, in another order or form.
import { isWord } from "../known.js";
import { type Entry, isMuchRarer, type Rule, sharingKeys, sharingPlainerKeys, toFirst } from "../rule.js";

const LEGAL_FORM = /^(?:inc|incorporated|llc|llp|ltd|corp|corporation|plc|gmbh)$/;
const JOINING = /^(?:of|the|and)$/;
/** With one of these, the order says who does what: `Oslo to Rome`, `hot, not cold`. */
const DIRECTING =
  /^(?:.|to|from|vs|versus|over|under|per|by|than|then|at|in|into|on|for|with|without|before|after|no|non|not|\d.*)$/;

/** `The Who` and `A Team` are names as they stand. */
function withoutFillers({ words, key }: Entry): string {
  const from = Number(words[0] === "the");
  const to = words.length - Number(LEGAL_FORM.test(words[words.length - 1]));
  const rest = to - from < words.length ? words.slice(from, to).join("") : key;
  return rest.length > 3 ? rest : key;
}

// The Hague  Hague;  Acme Inc  Acme     but not `Acme Inc` and `Acme GmbH`, nor any other added word
export const FILLERS: Rule = {
  reason: "filler",
  needsTyping: true,
  findPairs: (entries) =>
    sharingPlainerKeys(entries, withoutFillers)
      .filter(
        (group) =>
          new Set(group.map(({ words }) => LEGAL_FORM.exec(words[words.length - 1])?.[0]).filter(Boolean)).size < 2,
      )
      .flatMap(toFirst),
};

function singularOf(word: string): string {
  if (!/...[^su]s$|^..[^su]s$/.test(word) || word === "news") return word;
  const forms = [word.replace(/ies$/, "y"), word.slice(0, -1), word.replace(/(?<=[sxz]|[cs]h)es$/, "")];
  return forms.find((form) => form !== word && isWord(form)) ?? (word.length > 6 ? word.slice(0, -1) : word);
}

// US dollars  US dollar       but not `CPS` and `CP`, or `Class` and `Clas`
export const PLURALS: Rule = {
  reason: "plural",
  needsTyping: true,
  findPairs: (entries) =>
    sharingPlainerKeys(entries, ({ words, key }) =>
      words.some((word) => word.endsWith("s")) ? words.map(singularOf).join("") : key,
    ).flatMap(toFirst),
};

function sortedWords({ words, figures }: Entry): string {
  if (words.length < 2 || figures !== "" || words.some((word) => DIRECTING.test(word))) return "";
  return words
    .filter((word) => !JOINING.test(word))
    .sort()
    .join(" ");
}

/** A comma, a bracket or `of` on one side shows that it was turned round. With no sign of that, the counts must. */
function isTurnedRound([value, member]: [Entry, Entry]): boolean {
  const isMarked = ({ text, words }: Entry): boolean => /[,(/:;|]|[-–] | [-–]/.test(text) || words.includes("of");
  const isRoute = ({ text }: Entry): boolean => /\S[-–]\S/.test(text);
  if (isMarked(value) !== isMarked(member)) return true;
  const areBothMarked = isMarked(value) && value.words.includes("of") === member.words.includes("of");
  return !areBothMarked && !(isRoute(value) && isRoute(member)) && isMuchRarer(value, member);
}

// Korea, South  South Korea   but not `Black/White` and `White/Black`, or `Oslo to Rome` and `Rome to Oslo`
export const WORD_ORDER: Rule = {
  reason: "order",
  needsTyping: true,
  findPairs: (entries) =>
    sharingKeys(entries, sortedWords)
      .flatMap(toFirst)
      .filter((pair) => pair[0].key !== pair[1].key && isTurnedRound(pair)),
};
