// An object lists keys such as "1999" before all others, however it was written. This restores their order.

const KEYS = Symbol.for("enumcsv.keys");

export function isIndexLike(key: string): boolean {
  return /^(?:0|[1-9]\d{0,9})$/.test(key);
}

/**
 * Moves each item for which `hasLostIndex` is true to just after the item that precedes it by `indexOf`. The others keep their
 * order. `indexOf` gives -1 for an item with no index.
 */
export function restoreOrder<Item>(
  items: readonly Item[],
  indexOf: (item: Item) => number,
  hasLostIndex: (item: Item) => boolean,
): readonly Item[] {
  const lost = new Set(items.filter((item) => indexOf(item) >= 0 && hasLostIndex(item)));
  if (lost.size === 0) return items;
  const followers = new Map<Item, Item[]>();
  const leading: Item[] = [];
  let run = leading;
  for (const item of items.filter((one) => indexOf(one) >= 0).sort((left, right) => indexOf(left) - indexOf(right))) {
    if (lost.has(item)) run.push(item);
    else {
      run = [];
      followers.set(item, run);
    }
  }
  return [...leading, ...items.flatMap((item) => (lost.has(item) ? [] : [item, ...(followers.get(item) ?? [])]))];
}

/** Gives a function that lets rows with these keys remember their order, or undefined if any object would keep it. */
export function orderKeeper(keys: readonly string[]): ((row: unknown) => void) | undefined {
  if (!keys.some(isIndexLike)) return undefined;
  const hidden = { value: keys };
  return (row) => void Object.defineProperty(row, KEYS, hidden);
}

/** The keys of the table that a row came from, where the row's own order would mislead. */
export function rememberedOrder(row: object): readonly string[] | undefined {
  return Reflect.get(row, KEYS);
}
