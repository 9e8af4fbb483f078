// What the package itself holds of the standard lists. It is the same on every host, and needs no `Intl`.
import { LIST_SIGNS, SHIPPED_LISTS } from "../../../build/out/known.js";
import { isInFilter } from "../word-filter.js";
import { STANDARD_LISTS, type StandardList } from "./standard-lists.js";

/** Names and hints are the words of a phrase, with spaces between them. */
export interface ShippedThing {
  /** What `Intl` knows it by. */
  readonly code: string;
  readonly names: readonly string[];
  readonly hints: readonly string[];
  /** Symbols in their exact case, for things that only case tells apart: `MB` and `Mb`. */
  readonly symbols: readonly string[];
}

export function shippedThings({ id }: StandardList): ShippedThing[] {
  return SHIPPED_LISTS[id].split(";").map((thing) => {
    const [[code], names = [], hints = [], symbols = []] = thing
      .split("|")
      .map((field) => (field ? field.split(",") : []));
    return { code, names, hints, symbols };
  });
}

/** Whether a phrase's key is likely a name or a code in the list. */
export function isSignOf({ id }: StandardList, key: string): boolean {
  return isInFilter(`${id} ${key}`, LIST_SIGNS);
}

let atlases: Map<string, number>[] | undefined;

/** One map for each list of regions (countries, US states and so on), from the key of a name or code to the index of its region. */
export function getAtlases(): readonly ReadonlyMap<string, number>[] {
  atlases ??= STANDARD_LISTS.filter(({ reason }) => reason === "place").map((list) => {
    const atlas = new Map<string, number>();
    const shared: string[] = [];
    for (const [number, { names }] of shippedThings(list).entries()) {
      for (const key of names.map((name) => name.replaceAll(" ", ""))) {
        if ((atlas.get(key) ?? number) !== number) shared.push(key);
        atlas.set(key, number);
      }
    }
    // A name that two regions share stands for neither.
    for (const key of shared) atlas.delete(key);
    return atlas;
  });
  return atlases;
}

export function isRegion(key: string): boolean {
  return getAtlases().some((atlas) => atlas.has(key));
}

/** `Iceland` and `Ireland`; `SA` and `South Africa` */
export function areOtherRegions(left: string, right: string): boolean {
  return (
    isRegion(left) && isRegion(right) && !getAtlases().some((atlas) => (atlas.get(left) ?? -1) === atlas.get(right))
  );
}
