// The "Did you mean" of a read. It knows no words and no places, so that a bundle that only reads stays small.
import { foldText } from "../base/fold.js";
import type { Members } from "../column/cell-format.js";
import { NearPhrases } from "../same/near-phrases.js";
import { MAX_PHRASE_LENGTH, toPhrase } from "../same/phrase.js";
import { findSlips } from "../same/slips.js";

const MAX_REMEMBERED = 1000;

const suggesters = new WeakMap<Members, (text: string) => string | undefined>();

/** Each label, and each alias as it is matched, with the label that it stands for. */
export function labelsAndAliases({ labels, ordinals, match }: Members): [text: string, label: string][] {
  return [...ordinals].flatMap(([key, ordinal]): [string, string][] => {
    const label = labels[ordinal];
    if (key[0] === "'" && key === foldText(`'${label}`, match)) return [];
    return [[key === foldText(label, match) ? label : key, label]];
  });
}

function memberSuggester(members: Members): (text: string) => string | undefined {
  const near = new NearPhrases(
    labelsAndAliases(members).map(([text, label]) => Object.assign(toPhrase(text), { label })),
  );
  const answers = new Map<string, string | undefined>();
  return (text) => {
    if (answers.has(text)) return answers.get(text);
    const phrase = toPhrase(text);
    const label = phrase.key
      ? near.find(phrase).find((meant) => meant.key === phrase.key || findSlips(phrase, meant))?.label
      : undefined;
    if (answers.size < MAX_REMEMBERED && text.length <= MAX_PHRASE_LENGTH) answers.set(text, label);
    return label;
  };
}

/** The label of the member whose label or alias a text may be a slip of. */
export function nearestMember(text: string, members: Members): string | undefined {
  const suggest = suggesters.get(members) ?? memberSuggester(members);
  suggesters.set(members, suggest);
  return suggest(text);
}
