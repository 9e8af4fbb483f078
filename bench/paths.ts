// The benchmark runs from bench/out, where build/bench.mjs puts it.
import { fileURLToPath } from "node:url";

export function inProject(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export function script(name: string): string {
  return inProject(`bench/out/${name}.js`);
}

export const DATA: string = inProject("bench/data/");
