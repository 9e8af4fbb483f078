// What a text means in one standard list.
import { isWord } from "../known.js";
import { type Phrase, toPhrase } from "../phrase.js";
import { type Form, hostForms, LATIN_LOCALES, OTHER_LOCALES, type Standing } from "./host-names.js";
import { JOINING, looseKey, partsOf } from "./name-parts.js";
import { shippedThings } from "./shipped.js";
import type { StandardList } from "./standard-lists.js";

/** A country, a currency, a month or the like. */
export interface Thing {
  readonly list: StandardList;
  /** In English, as a phrase's words with spaces between them. It is empty where the host has none. */
  readonly name: string;
  readonly symbols: readonly string[];
}

export interface Meaning {
  readonly thing: Thing;
  readonly standing: Standing;
}

/** A name that a longer text holds. */
export interface Mention {
  readonly thing: Thing;
  readonly words: readonly string[];
}

const STANDINGS: readonly Standing[] = ["name", "translation", "hint"];
const MAX_WORDS_OF_A_MENTION = 5;
export const MAX_CODE_LENGTH = 3;

/** A translation yields to a name, so `Mar` is March whatever it is in another language. */
function addMeaning(index: Map<string, Meaning[]>, key: string, meaning: Meaning): void {
  const known = index.get(key);
  const yields = meaning.standing === "translation" && known?.[0].standing === "name";
  if (!known) index.set(key, [meaning]);
  else if (!yields && known.every(({ thing }) => thing !== meaning.thing)) known.push(meaning);
}

/** Whether a key may match a name by chance: `to` is Thursday in Danish, and `set` September in Italian. */
function mayBeChance(key: string): boolean {
  return /^[a-z]{1,2}$/.test(key) || isWord(key);
}

interface Name {
  readonly words: readonly string[];
  readonly standing: Standing;
}

/** Non-Latin scripts: the code points from Greek on, except the Latin letters of Vietnamese and the currency signs. */
const OTHER_SCRIPT = /[\u0370-\u1dff\u2e80-\ud7ff]/;

/** Turns forms into names, without duplicates, as many languages have the same name for a thing. */
function toNames(forms: readonly Form[]): Name[] {
  const seen = new Set<string>();
  return forms.flatMap(([text, standing]) => {
    if (seen.size === seen.add(`${standing} ${text}`).size) return [];
    const { words, key } = toPhrase(text);
    return { words, standing: standing === "translation" && mayBeChance(key) ? "hint" : standing };
  });
}

export class NameIndex {
  readonly #byKey = new Map<string, Meaning[]>();
  readonly #byLooseKey = new Map<string, Meaning[]>();
  /** The names in other scripts take the longest to get, and are added when a text in one is first looked up. */
  #addOtherScripts: (() => void) | undefined;

  constructor(list: StandardList) {
    const shipped = shippedThings(list);
    const codes = shipped.map(({ code }) => code);
    const formsIn = (locales: readonly string[]): Form[][] => (list.namer ? hostForms(list.namer, codes, locales) : []);
    const fromHost = formsIn(LATIN_LOCALES);
    const names = shipped.map(({ names, hints }, at): Name[] => [
      ...toNames(fromHost[at] ?? []),
      ...names.map((name) => ({ words: name.split(" "), standing: "name" as const })),
      ...hints.map((hint) => ({ words: hint.split(" "), standing: "hint" as const })),
    ]);
    const things = shipped.map(({ symbols }, at) => ({
      list,
      name: names[at].find(({ standing }) => standing === "name")?.words.join(" ") ?? "",
      symbols,
    }));
    this.#add(things, names);
    this.#addOtherScripts = () =>
      this.#add(
        things,
        formsIn(OTHER_LOCALES).map((forms) => toNames(forms).filter(({ words }) => OTHER_SCRIPT.test(words.join("")))),
      );
  }

  /** `names[i]` are the names of `things[i]`. */
  #add(things: readonly Thing[], names: readonly (readonly Name[])[]): void {
    for (const wanted of STANDINGS)
      for (const [at, own] of names.entries())
        for (const { words, standing } of own) {
          if (standing !== wanted) continue;
          const meaning = { thing: things[at], standing };
          addMeaning(this.#byKey, words.join(""), meaning);
          addMeaning(this.#byLooseKey, looseKey(words), meaning);
        }
    this.#byKey.delete("");
    this.#byLooseKey.delete("");
  }

  #find(words: readonly string[]): readonly Meaning[] {
    const key = words.join("");
    if (this.#addOtherScripts && OTHER_SCRIPT.test(key)) {
      this.#addOtherScripts();
      this.#addOtherScripts = undefined;
    }
    return this.#byKey.get(key) ?? this.#byLooseKey.get(looseKey(words)) ?? [];
  }

  /** What the whole text may mean, the likeliest first. */
  meaningsOf({ text, words }: Phrase): readonly Meaning[] {
    const meanings = this.#find(words);
    const hasSymbol = ({ thing }: Meaning): number => Number(thing.symbols.includes(text.trim()));
    if (meanings.length > 0) return meanings.toSorted((left, right) => hasSymbol(right) - hasSymbol(left));
    // `Dollar (CAD)` means what both of its parts may mean.
    const parts = partsOf(text).map((part) => this.#find(part.words));
    if (parts.length < 2) return [];
    return parts
      .flat()
      .filter(({ thing }) => parts.every((part) => part.some((other) => other.thing === thing)))
      .sort((left, right) => STANDINGS.indexOf(left.standing) - STANDINGS.indexOf(right.standing))
      .filter(({ thing }, at, all) => all.findIndex((other) => other.thing === thing) === at);
  }

  /** What the text means without its remark: `Micronesia (country)`, `en-US`. */
  meaningsOfStart({ text }: Phrase): readonly Meaning[] {
    return this.#find(partsOf(text)[0]?.words ?? []);
  }

  /**
   * The thing that a run of words in a longer text names. Codes, everyday words and vague hints such as `dollar` mostly do not
   * count, as they occur by chance.
   */
  #mentioned(run: readonly string[], wordsInText: number): Thing | undefined {
    if (JOINING.test(run[0]) || JOINING.test(run[run.length - 1])) return undefined;
    const [meaning, other] = this.#find(run);
    if (!meaning || run.join(" ") === meaning.thing.name) return meaning?.thing;
    const key = run.join("");
    const isCode = /^[a-z]+$/.test(key) && key.length <= MAX_CODE_LENGTH;
    const isVague = meaning.standing === "hint" && (other !== undefined || key.length <= MAX_CODE_LENGTH);
    return mayBeChance(key) || (isCode && wordsInText > 2) || isVague ? undefined : meaning.thing;
  }

  /** The names among the words of a text. Those of most words come first, and no word is in two. */
  mentionsIn({ words }: Phrase): Mention[] {
    const mentions: Mention[] = [];
    const isFree = words.map(() => true);
    for (let length = Math.min(words.length - 1, MAX_WORDS_OF_A_MENTION); length > 0; length--) {
      for (let from = 0; from + length <= words.length; from++) {
        const run = words.slice(from, from + length);
        const thing = isFree.slice(from, from + length).includes(false)
          ? undefined
          : this.#mentioned(run, words.length);
        if (!thing) continue;
        isFree.fill(false, from, from + length);
        mentions.push({ thing, words: run });
      }
    }
    return mentions;
  }
}

const indexes = new Map<StandardList, NameIndex>();

/** Cached. The first call for a list asks the host for thousands of names, so call it only for a list that the members belong to. */
export function indexOf(list: StandardList): NameIndex {
  const index = indexes.get(list) ?? new NameIndex(list);
  indexes.set(list, index);
  return index;
}
