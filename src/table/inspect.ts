// How tables and columns look in `console.log`, on Node, Bun and Deno.

export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");
export const ROWS_SHOWN = 10;

export type Inspect = (value: unknown, options: object) => string;

/** `first` are the items shown, of `length` in all. */
export function inspectRows(
  title: string,
  length: number,
  first: unknown[],
  options: object,
  inspect?: Inspect,
): string {
  const more = length > first.length ? ` and ${length - first.length} more` : "";
  return `${title}(${length}) ${inspect?.(first, options) ?? "[…]"}${more}`;
}
