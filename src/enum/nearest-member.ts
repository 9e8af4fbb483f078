import { LONGEST_COMPARED, Suggester } from "../base/suggest.js";
import type { Members } from "../kernel/cell-format.js";

const suggesters = new WeakMap<Members, (text: string) => string | undefined>();

function memberSuggester({ labels, ordinals }: Members): (text: string) => string | undefined {
  const suggester = new Suggester([...ordinals.keys()]);
  const labelOfKey = Array.from(ordinals.values(), (ordinal) => labels[ordinal]);
  const answers = new Map<string, string | undefined>();
  return (text) => {
    if (answers.has(text)) return answers.get(text);
    const label = labelOfKey[suggester.find(text)];
    if (answers.size < 1000 && text.length <= LONGEST_COMPARED) answers.set(text, label);
    return label;
  };
}

/** The label of the member whose label or alias is nearest to a text. */
export function nearestMember(text: string, members: Members): string | undefined {
  const suggest = suggesters.get(members) ?? memberSuggester(members);
  suggesters.set(members, suggest);
  return suggest(text);
}
