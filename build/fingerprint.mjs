import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (name === "out" ? [] : filesUnder(join(path, name))));
}

/** A hash of files and folders, by which a step of the build knows that it is up to date. */
export function fingerprint(...paths) {
  const hash = createHash("sha256").update(process.env.KERNEL_NAMES ?? "");
  for (const file of paths.flatMap(filesUnder).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest("hex");
}
