// The members of an enum that is a standard list, and which of them a value names.
import { areNearWords } from "../near-names.js";
import { NULL_WORD } from "../no-value.js";
import { type Phrase, toPhrase } from "../phrase.js";
import { indexOf, MAX_CODE_LENGTH, type Meaning, type Mention, type NameIndex, type Thing } from "./name-index.js";
import { JOINING } from "./name-parts.js";
import { recogniseLists } from "./recognise.js";
import type { StandardList } from "./standard-lists.js";

type Declared = readonly (readonly [text: string, label: string])[];

/** A member that stands for a thing. It is not sure where its text may mean something else too. */
interface Holder {
  readonly label: string;
  readonly isSure: boolean;
}

/** A code is suggested only if this share of the members are in the list. `TR` is not sure among Turkey, Ham and Beef. */
const SHARE_FOR_CODES = 1 / 2;

export class ListedMembers {
  readonly #indexes: readonly NameIndex[];
  readonly #holders = new Map<Thing, Holder[]>();
  /** The labels that stand for a thing. */
  readonly #listed = new Set<string>();
  readonly #takesCodes: boolean;

  constructor(members: ReadonlyMap<string, readonly string[]>, lists: readonly StandardList[]) {
    this.#indexes = lists.map(indexOf);
    for (const [label, spellings] of members) for (const index of this.#indexes) this.#add(label, spellings, index);
    for (const [thing, holders] of this.#holders) {
      // Beside `Sudan`, the member `Sudan (former)` is something else.
      const kept = holders.some(({ isSure }) => isSure) ? holders.filter(({ isSure }) => isSure) : holders;
      this.#holders.set(thing, kept);
      for (const { label } of kept) this.#listed.add(label);
    }
    this.#takesCodes = this.#listed.size >= members.size * SHARE_FOR_CODES;
  }

  #add(label: string, spellings: readonly string[], index: NameIndex): void {
    const hold = ({ thing }: Meaning, isSure: boolean): void => {
      this.#holders.set(thing, [...(this.#holders.get(thing) ?? []), { label, isSure }]);
    };
    const phrase = toPhrase(label);
    const [first, ...others] = index.meaningsOf(phrase);
    if (first) {
      const isClear = first.thing.symbols.includes(label) || others.every(({ standing }) => standing === "hint");
      hold(first, first.standing !== "hint" && isClear);
      // `m` is a minute among `h` and `s`.
      if (phrase.key.length === 1) for (const other of others) hold(other, false);
      return;
    }
    // An alias never makes a member sure: it may be one sender's own code, or one of many things that are lumped together.
    const meant = [index.meaningsOfStart(phrase), ...spellings.map((text) => index.meaningsOf(toPhrase(text)))].flatMap(
      (meanings) => meanings.slice(0, 1),
    );
    if (new Set(meant.map(({ thing }) => thing)).size === 1) hold(meant[0], false);
  }

  #meaningsOf(value: Phrase): Meaning[] {
    // `NA` is seldom Namibia.
    return NULL_WORD.test(value.text.trim()) ? [] : this.#indexes.flatMap((index) => index.meaningsOf(value));
  }

  #labelsOf(things: readonly { thing: Thing }[]): string[] {
    return things.flatMap(({ thing }) => this.#holders.get(thing) ?? []).map(({ label }) => label);
  }

  /** The member that a value names beyond doubt, and the list that says so. */
  namedBy(value: Phrase): { label: string; list: StandardList } | undefined {
    const meanings = this.#meaningsOf(value);
    const [label, other] = new Set(this.#labelsOf(meanings));
    const isSure = ({ thing, standing }: Meaning): boolean =>
      standing !== "hint" && this.#holders.get(thing)?.[0].isSure === true;
    if (label === undefined || other !== undefined || !meanings.every(isSure)) return undefined;
    return this.#takesCodes || value.key.length > MAX_CODE_LENGTH ? { label, list: meanings[0].thing.list } : undefined;
  }

  /** Whether the list knows both texts, and the value may mean something that the member does not. */
  mayDiffer(value: Phrase, member: Phrase): boolean {
    const [meant] = this.#meaningsOf(member);
    const isOther = ({ thing }: Meaning): boolean => thing.list === meant.thing.list && thing !== meant.thing;
    return meant !== undefined && this.#meaningsOf(value).some(isOther);
  }

  /** The labels that a text may mean, the likeliest first. `findNear` gives those that are near a text by their letters. */
  candidatesFor(text: string, findNear: (text: string) => string[]): string[] {
    const value = toPhrase(text);
    const meanings = this.#meaningsOf(value);
    const named = this.#labelsOf(meanings);
    const known = meanings.find(({ standing }) => standing !== "hint")?.thing;
    const near = findNear(text);
    if (named.length === 0 && !known) return this.#withMentions(value, near);
    // A known name is not a typo of another, so only the near members that the list does not know are offered.
    const isUnlisted = (label: string): boolean => !this.#listed.has(label);
    if (named.length > 0 || !known) return [...named, ...near.filter(isUnlisted)];
    const name = toPhrase(known.name);
    const holdsName = (label: string): boolean => hasWords(label, name.words);
    return [
      ...findNear(known.name).filter((label) => isUnlisted(label) && holdsName(label)),
      ...(known.list.hasVarieties ? this.#withMentions(name, []) : []),
      ...near.filter(isUnlisted),
    ];
  }

  /** Ranks the members that the value mentions before those that only look alike, unless the nearest one covers more of the value. */
  #withMentions(value: Phrase, near: readonly string[]): string[] {
    const mentions = this.#indexes.flatMap((index) => index.mentionsIn(value));
    const starts = this.#indexes.flatMap((index) => index.meaningsOfStart(value));
    const fuller = near.slice(0, 1).filter((label) => mentions.length > 0 && saysMore(label, mentions[0], value));
    return [...fuller, ...this.#labelsOf([...starts, ...mentions]), ...near];
  }
}

function hasWords(label: string, words: readonly string[]): boolean {
  const own = toPhrase(label).words;
  return words.every((word) => own.includes(word));
}

/** `Serbia and Montenegro` says more than `Serbia`, and for `French Guyana`, `French Guiana` says more than `Guyana`. */
function saysMore(label: string, { words }: Mention, value: Phrase): boolean {
  const [own, mentioned] = [toPhrase(label).words, words].map((some) => some.filter((word) => !JOINING.test(word)));
  const isInValue = (word: string): boolean => value.words.some((other) => areNearWords(word, other));
  return hasWords(label, mentioned) || (own.length > mentioned.length && own.every(isInValue));
}

const recognised = new WeakMap<Declared, ListedMembers | undefined>();

/** Undefined if the labels and aliases are no standard list. */
export function listedMembersOf(declared: Declared): ListedMembers | undefined {
  if (declared.length === 0 || recognised.has(declared)) return recognised.get(declared);
  const members = new Map<string, string[]>();
  for (const [text, label] of declared) if (!members.get(label)?.push(text)) members.set(label, [text]);
  const lists = recogniseLists(members);
  recognised.set(declared, lists.length > 0 ? new ListedMembers(members, lists) : undefined);
  return recognised.get(declared);
}
