// Tells what a command changed or left out.
import type { GuardCounts } from "../../kernel/text-style.js";
import { counted, tell } from "./terminal.js";

/** Only the commands that have `--rejects` pass `flags`. */
export function tellSkipped(skipped: number | undefined, flags?: { readonly rejects?: string }): void {
  const kept = flags?.rejects ? `, kept in ${flags.rejects}` : flags && ". To keep them, add --rejects FILE";
  if (skipped) tell(`Skipped ${counted(skipped, "bad row")}${kept ?? ""}.`);
}

export function tellGuarded({ guarded, quoted }: GuardCounts): void {
  const changes = [
    guarded > 0 && `Put ' before ${counted(guarded, "cell")} that a spreadsheet would run as a formula.`,
    quoted > 0 &&
      `Quoted ${counted(quoted, "cell")} in which a spreadsheet that splits at another mark would find a formula.`,
  ].filter(Boolean);
  if (changes.length > 0) tell(`${changes.join(" ")} --no-escape-formulas turns that off.`);
}

export function tellFallbacks(key: string, count: number): void {
  if (count > 0) tell(`Put the fallback in ${counted(count, "cell")} of ${key}.`);
}
