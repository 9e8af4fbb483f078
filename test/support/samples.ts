import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./scratch.ts";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];

/** The fenced code of the README and the docs that is in one of some languages. */
export function samplesIn(...languages) {
  return PAGES.flatMap((page) =>
    Array.from(
      readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms),
      ([, language, code], at) => ({ name: `${page}, sample ${at + 1}`, language, code }),
    ),
  ).filter(({ language }) => languages.includes(language));
}
