// Puts work off until its result is needed.

/** Gives a function that calls `make` when it is first asked, and keeps the result. */
export function lazily<Value>(make: () => Value): () => Value {
  let made: [Value] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}
