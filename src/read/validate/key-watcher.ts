// Finds out which keys a validator wants, where it has no JSON Schema to say so.

import { foldText } from "../../base/fold.js";
import type { StandardResult, StandardSchema } from "../../base/standard-schema.js";
import type { Row } from "./fit-row.js";

type Validate = StandardSchema["~standard"]["validate"];

export type KeyWatcher = (row: Row, validate: Validate) => ReturnType<Validate>;

/** `onWanted` hears once of each key that the validator looks for in vain, and that one of the `unread` headers would give. */
export function keyWatcher(unread: readonly string[], onWanted: (key: string) => void): KeyWatcher {
  const untold = new Set(unread.map((header) => foldText(header, "loose")));
  const missed = new Set<string>();
  const note = (row: Row, key: string | symbol): Row => {
    if (typeof key === "string" && !(key in row)) missed.add(key);
    return row;
  };
  const traps: ProxyHandler<Row> = {
    get: (row, key) => Reflect.get(note(row, key), key),
    has: (row, key) => key in note(row, key),
  };
  return (row, validate) => {
    const watched = new Proxy(row, traps);
    const finish = (result: StandardResult): StandardResult => {
      for (const key of missed) if (untold.delete(foldText(key, "loose"))) onWanted(key);
      missed.clear();
      return !result.issues && result.value === watched ? { value: row } : result;
    };
    const outcome = validate(watched);
    return "then" in outcome ? outcome.then(finish) : finish(outcome);
  };
}
