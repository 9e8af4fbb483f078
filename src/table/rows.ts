import { orderKeeper } from "./key-order.js";
import type { Column } from "./types.js";

/** Makes the rows of a block from the values of each column. */
type BlockMaker = (length: number, values: readonly unknown[][]) => unknown[];

/** Few enough that a block's strings and rows die young. */
const BLOCK_ROWS = 128;
const MIN_ROWS_COMPILED = 256;
const MAX_COLUMNS_COMPILED = 500;
const MAX_COMPILED = 32;

/** By keys. Those that one small table has had are here with no maker yet. */
const compiled = new Map<string, BlockMaker | undefined>();
/** Never in a browser, where even a caught attempt is reported as a breach of the page's policy. */
let mayCompile = "process" in globalThis && !("document" in globalThis);

/** An object literal is about twice as fast as assigning keys. The keys enter its source only as JSON strings. */
function compile(keys: readonly string[]): BlockMaker | undefined {
  const properties = keys.map((key, at) => `${key === "__proto__" ? '["__proto__"]' : JSON.stringify(key)}: c${at}[i]`);
  const source = `const [${keys.map((_, at) => `c${at}`)}] = values, rows = new Array(length);
for (let i = 0; i < length; i++) rows[i] = { ${properties} };
return rows;`;
  try {
    return new Function("length", "values", source) as BlockMaker;
  } catch {
    mayCompile = false;
    return undefined;
  }
}

/** Compiling pays for a large table, or for keys that come again. */
function compiledMaker(keys: readonly string[], length: number): BlockMaker | undefined {
  if (!mayCompile || keys.length > MAX_COLUMNS_COMPILED) return undefined;
  const id = JSON.stringify(keys);
  const maker = compiled.get(id) ?? (compiled.has(id) || length >= MIN_ROWS_COMPILED ? compile(keys) : undefined);
  if (compiled.size === MAX_COMPILED && !compiled.has(id)) compiled.clear();
  compiled.set(id, maker);
  return maker;
}

function plainMaker(keys: readonly string[] | undefined): BlockMaker {
  // A copy has every key as its own, so that even `__proto__` is then assigned like any other.
  const template: Record<string, unknown> = Object.fromEntries(keys?.map((key) => [key, null]) ?? []);
  return (length, values) =>
    Array.from({ length }, (_, index) => {
      if (!keys) return values.map((column) => column[index]);
      const row = { ...template };
      for (let at = 0; at < keys.length; at++) row[keys[at]] = values[at][index];
      return row;
    });
}

/** The rows of a table: plain objects, or arrays if there are no keys. */
export class Rows implements Iterator<unknown> {
  readonly #columns: readonly Column[];
  readonly #length: number;
  readonly #makeBlock: BlockMaker;
  readonly #keepOrder: ((row: unknown) => void) | undefined;
  #block: unknown[] = [];
  #taken = 0;
  #made = 0;

  constructor(columns: readonly Column[], keys: readonly string[] | undefined, length: number) {
    this.#columns = columns;
    this.#length = length;
    this.#makeBlock = (keys && compiledMaker(keys, length)) ?? plainMaker(keys);
    this.#keepOrder = keys && orderKeeper(keys);
  }

  next(): IteratorResult<unknown> {
    if (this.#taken === this.#block.length) this.#fillBlock();
    const done = this.#block.length === 0;
    // With the keys in this order V8 knows an iterator's result, and a promise of it looks for no `then`.
    return { value: done ? undefined : this.#block[this.#taken++], done } as IteratorResult<unknown>;
  }

  #fillBlock(): void {
    const start = this.#made;
    this.#made = Math.min(start + BLOCK_ROWS, this.#length);
    this.#block = this.#makeBlock(
      this.#made - start,
      this.#columns.map((column) => column.slice(start, this.#made)),
    );
    if (this.#keepOrder) this.#block.forEach(this.#keepOrder);
    this.#taken = 0;
  }
}
