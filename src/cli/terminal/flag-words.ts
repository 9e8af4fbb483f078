// The command's wording of advice: in flags, where the library names options.
import type { OptionChange, Wording } from "../../base/notice.js";

/** The flags that are not an option's name followed by its value. */
const OWN_FLAGS: readonly (readonly [option: string, value: unknown, flag: string])[] = [
  ["onInvalid", "skip", "--skip-invalid"],
  ["quote", null, "--no-quote"],
  ["header", false, "--no-header"],
  ["escapeFormulas", false, "--no-escape-formulas"],
];

export function forShell(text: string): string {
  if (/^[\w.=:/-]+$/.test(text)) return text;
  return text.includes("'") && !/["$`\\!]/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

function flagFor({ option, value }: OptionChange): string {
  const [, , own] = OWN_FLAGS.find(([name, setting]) => name === option && setting === value) ?? [];
  if (own) return own;
  if (Array.isArray(value)) return "--names";
  const flag = `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  return value === undefined || value === true ? flag : `${flag} ${forShell(String(value))}`;
}

/** `use --ragged pad`, where the library says `set ragged to "pad"`. */
export const inFlags: Wording = (change) => `${change.raises ? "raise" : "use"} ${flagFor(change)}`;
