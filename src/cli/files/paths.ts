// Which file a name stands for.
import { fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, resolve, sep } from "node:path";

const MAX_LINKS = 40;
const IGNORES_CASE = process.platform === "win32" || process.platform === "darwin";

/** Where a file that is opened by this name lies, or would be made. */
export function followLinks(path: string): string {
  let target = path;
  for (let left = MAX_LINKS; left > 0 && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); left--) {
    const link = readlinkSync(target);
    // `join` would cancel a `..` against a link before it.
    target = isAbsolute(link) ? link : realpathSync.native(dirname(target)) + sep + link;
  }
  return target;
}

/** Windows has inodes beyond the whole numbers of a double. */
function inodeOf({ dev, ino }: { dev: bigint; ino: bigint }): string {
  return `${dev}:${ino}`;
}

/** The same for all the names of a regular file, also of one that is not there yet. `-` stands for the descriptor. */
export function identityOf(path: string, descriptor: number): string | undefined {
  try {
    const stats =
      path === "-" ? fstatSync(descriptor, { bigint: true }) : statSync(path, { bigint: true, throwIfNoEntry: false });
    if (stats) return stats.isFile() ? inodeOf(stats) : undefined;
    const target = followLinks(path);
    const name = IGNORES_CASE ? basename(target).toLowerCase() : basename(target);
    return `${inodeOf(statSync(dirname(target), { bigint: true }))}/${name}`;
  } catch {
    // Opening it will report what is wrong.
    return resolve(path);
  }
}
