import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "./scratch.ts";

/** Makes a folder a project that has the built package, as a copy, and links to some of its development packages. */
export function installBuilt(folder, packages = []) {
  const modules = join(folder, "node_modules");
  for (const name of packages) mkdirSync(dirname(join(modules, name)), { recursive: true });
  for (const name of ["dist", "package.json"])
    cpSync(join(ROOT, name), join(modules, "enumcsv", name), { recursive: true });
  for (const name of packages) symlinkSync(join(ROOT, "node_modules", name), join(modules, name), "junction");
}
