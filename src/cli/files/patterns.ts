// Windows' shells leave `*` and `?` to the program.
import { existsSync } from "node:fs";
import type { Command } from "commander";
import { UsageError } from "../usage-error.js";

const IS_WINDOWS = process.platform === "win32";
const WILDCARD = /([*?])/;

/** The files that a name stands for, sorted. */
async function expand(name: string): Promise<string[]> {
  if (!WILDCARD.test(name) || existsSync(name)) return [name];
  const { escapePath, glob } = await import("tinyglobby");
  const slashed = IS_WINDOWS ? name.replaceAll("\\", "/") : name;
  const folder = name.slice(0, slashed.lastIndexOf("/", slashed.search(WILDCARD)) + 1);
  // Brackets and braces are common in the names of exports, and stand for themselves.
  const parts = slashed.slice(folder.length).split(WILDCARD);
  const pattern = parts.map((part) => (WILDCARD.test(part) ? part : escapePath(part))).join("");
  const found = await glob(pattern, { cwd: folder || ".", expandDirectories: false, caseSensitiveMatch: !IS_WINDOWS });
  if (found.length === 0) throw new UsageError(`Cannot read ${name}: no file matches that pattern.`);
  return found.sort().map((path) => folder + path);
}

/** Replaces the patterns among a command's files, before it runs. */
export async function expandPatterns(command: Command): Promise<void> {
  const [argument] = command.registeredArguments;
  if (argument?.name() !== "file") return;
  const paths: string[] = [];
  for (const name of command.args) for (const path of await expand(name)) paths.push(path);
  if (!argument.variadic && paths.length > 1)
    throw new UsageError(`${command.name()} takes one file, but ${command.args[0]} matches ${paths.length}.`);
  command.processedArgs[0] = argument.variadic ? paths : paths[0];
}
