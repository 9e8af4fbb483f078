// Compiling the command takes a third of a short run. From 22.8 on Node can keep the compiled code, and this does the same
// for the versions before. The cache only saves time, so whatever goes wrong with it is passed over.
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

/** A folder private to the user, since anyone who can write the cache can run code. Undefined if there is to be no cache. */
function cacheFolder(): string | undefined {
  const { NODE_DISABLE_COMPILE_CACHE, NODE_COMPILE_CACHE, XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const parent = NODE_COMPILE_CACHE || XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, ".cache"));
  return parent && !NODE_DISABLE_COMPILE_CACHE ? join(parent, "enumcsv") : undefined;
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function load(path: string, stamp: Buffer): Buffer | undefined {
  const isOwn = statSync(path).uid === (process.getuid?.() ?? 0);
  const content = isOwn ? readFileSync(path) : undefined;
  return content?.subarray(0, stamp.length).equals(stamp) ? content.subarray(stamp.length) : undefined;
}

/** Writes the file atomically, because V8 does not notice a damaged cache. */
function save(path: string, content: Buffer): void {
  const temporary = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const descriptor = openSync(temporary, "wx", 0o600);
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** Runs a CommonJS file. V8 caches only the functions that have run, so each `command` has its own cache. */
export function runWithCodeCache(program: string, command: string): void {
  const folder = /^[a-z]+$/.test(command) ? cacheFolder() : undefined;
  const path = folder && join(folder, `${command}.cache`);
  // V8 accepts the cache of any source of the same length, so the stamp identifies the exact program.
  const stamp = Buffer.from(`${process.version} ${process.arch} ${program} ${statSync(program).ctimeMs}\n`);
  const cachedData = path ? attempt(() => load(path, stamp)) : undefined;
  const source = `(function (require, __dirname) {${readFileSync(program, "utf8")}\n})`;
  const script = new Script(source, { filename: program, cachedData });
  if (path && (!cachedData || script.cachedDataRejected))
    process.on(
      "exit",
      (code) => code <= 1 && attempt(() => save(path, Buffer.concat([stamp, script.createCachedData()]))),
    );
  script.runInThisContext()(createRequire(program), dirname(program));
}
