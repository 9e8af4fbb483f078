// What is known of the world: English words, and places with their codes. The build takes both from their packages.
import { COMMON_WORDS, PLACES, RARER_WORDS } from "../../build/out/known.js";
import { isInFilter } from "./word-filter.js";

/** One of the 11,000 commonest, in lower case. */
export function isCommonWord(word: string): boolean {
  return isInFilter(word, COMMON_WORDS);
}

/** One of about 39,000, or a month or a weekday. */
export function isWord(word: string): boolean {
  return isCommonWord(word) || isInFilter(word, RARER_WORDS);
}

let atlases: Map<string, number>[] | undefined;

/** The countries, the states of the US, and so on. Each gives the number of a place for the keys of its names and codes. */
export function getAtlases(): readonly ReadonlyMap<string, number>[] {
  atlases ??= PLACES.map(
    (atlas) =>
      new Map(atlas.split(";").flatMap((place, number) => place.split(",").map((key) => [key, number] as const))),
  );
  return atlases;
}

export function isPlace(key: string): boolean {
  return getAtlases().some((atlas) => atlas.has(key));
}

/** `Iceland` and `Ireland`; `SA` and `South Africa` */
export function areOtherPlaces(left: string, right: string): boolean {
  return isPlace(left) && isPlace(right) && !getAtlases().some((atlas) => (atlas.get(left) ?? -1) === atlas.get(right));
}
