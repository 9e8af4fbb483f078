// Texts that differ only in their case, accents, spaces and marks.
import { caseMayMatter } from "../meaningful-case.js";
import { toPhrase } from "../phrase.js";
import { type Entry, type Rule, sharingKeys, sharingPlainerKeys, toFirst } from "../rule.js";

const WRITTEN_OUT: Readonly<Record<string, string>> = { ä: "ae", ö: "oe", ü: "ue", å: "aa", ø: "oe", æ: "ae", œ: "oe" };

/** `uk` beside `UK` is a slip if it is the rarer by far. In even numbers they are two codes, and so are `m` and `M` in any. */
function isOwnCode([value, member]: [Entry, Entry]): boolean {
  const differsInCase = value.text !== member.text && value.text.toLowerCase() === member.text.toLowerCase();
  const areEven = !member.isDeclared && value.count * 2 > member.count;
  return differsInCase && (value.key.length === 1 || (value.key.length === 2 && areEven));
}

// Acme, Inc.  Acme Inc        but not `C++` and `C`, `A-` and `A`, `1.5` and `15`, or `mW` and `MW`
export const SPELLING: Rule = {
  reason: "spelling",
  needsTyping: false,
  findPairs: (entries) =>
    sharingKeys(entries, ({ key }) => key)
      .filter((group) => !caseMayMatter(group))
      .flatMap(toFirst)
      .filter((pair) => !isOwnCode(pair)),
};

function writtenOut({ text, key }: Entry): string {
  if (!/[^\0-\x7f]/.test(text)) return key;
  return toPhrase(text.normalize("NFC").replace(/[äöüåøæœ]/gi, (letter) => WRITTEN_OUT[letter.toLowerCase()])).key;
}

// Überweisung  Ueberweisung   but not `Poet` and `Pot`
export const UMLAUTS: Rule = {
  reason: "spelling",
  needsTyping: false,
  isSure: true,
  findPairs: (entries) => sharingPlainerKeys(entries, writtenOut).flatMap(toFirst),
};
