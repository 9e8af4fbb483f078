import { editDistance } from "./edits.js";
import { foldText } from "./fold.js";

const MAX_COMPARED_LENGTH = 128;

/** The name of an option or a column that a text was probably meant to be. Values are compared in `same/`. */
export function nearestName(text: string, names: readonly string[]): string | undefined {
  if (text.length > MAX_COMPARED_LENGTH) return undefined;
  // Full-width letters are as near as can be.
  const keyOf = (name: string): string => foldText(name.normalize("NFKC"), "loose");
  const key = keyOf(text);
  let nearest: { name: string; edits: number } | undefined;
  for (const name of names) {
    const other = keyOf(name);
    const most = key.length < 3 ? 0 : Math.max(key.length, other.length - 1) < 6 ? 1 : 2;
    const edits = editDistance(key, other, most);
    if (edits <= most && edits < (nearest?.edits ?? Infinity)) nearest = { name, edits };
  }
  return nearest?.name;
}
