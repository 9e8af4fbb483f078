// Finds out which keys a validator wants, where it has no JSON Schema to say so.

import { foldText } from "../../base/fold.js";
import type { StandardResult, StandardSchema } from "../../base/standard-schema.js";
import type { Row } from "./fit-row.js";

type Validate = StandardSchema["~standard"]["validate"];

export type KeyWatcher = (row: Row, validate: Validate) => ReturnType<Validate>;

/** Calls `onWanted` once for each key that the validator looks for, that the row lacks, and that matches an `unread` header. */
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
    getOwnPropertyDescriptor: (row, key) => Reflect.getOwnPropertyDescriptor(note(row, key), key),
  };
  let takesProxy = true;
  return (row, validate) => {
    if (!takesProxy) return validate(row);
    const watched = new Proxy(row, traps);
    const finish = (result: StandardResult): StandardResult => {
      for (const key of missed) if (untold.delete(foldText(key, "loose"))) onWanted(key);
      missed.clear();
      return !result.issues && result.value === watched ? { value: row } : result;
    };
    // A proxy cannot be cloned, or sent to a worker.
    const unwatched = (error: unknown): ReturnType<Validate> => {
      if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
      takesProxy = false;
      return validate(row);
    };
    let outcome: ReturnType<Validate>;
    try {
      outcome = validate(watched);
    } catch (error) {
      return unwatched(error);
    }
    return "then" in outcome ? outcome.then(finish, unwatched) : finish(outcome);
  };
}
