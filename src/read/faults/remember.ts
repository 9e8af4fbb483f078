const MAX_KEYS = 1024;

/** Makes a cache for each owner, such as a column, because a file may have a great many bad cells that need the same advice. */
export function rememberByOwner<Value>(): (owner: object, key: string, workOut: () => Value) => Value {
  const byOwner = new WeakMap<object, Map<string, Value>>();
  return (owner, key, workOut) => {
    const known = byOwner.get(owner) ?? new Map<string, Value>();
    if (known.size > MAX_KEYS) known.clear();
    if (!known.has(key)) byOwner.set(owner, known.set(key, workOut()));
    return known.get(key) as Value;
  };
}
