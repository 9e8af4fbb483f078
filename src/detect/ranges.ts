// r,0,1-4,5+          ranges name columns, and so do the single numbers between them, where the columns hold no range
// N,12,48,7

/** From a number to another, or on. Those with a word or with `<` do not look like data in the first place. */
const RANGE = /^\D{0,2}(\d[\d.,]*) ?(?:- ?(\d[\d.,]*)\D?|\+)$/;

function boundsOf(cell: string): [low: number, high: number] {
  const [, low = cell, high = low] = RANGE.exec(cell) ?? [];
  return [Number(low), Number(high)];
}

/** `cells` are those of a row that look like data, and `below` the same columns of the next rows. */
export function areRangeNames(cells: readonly string[], below: readonly (readonly string[])[]): boolean {
  const isRange = (cell: string): boolean => RANGE.test(cell.trim());
  const bounds = cells.map((cell) => boundsOf(cell.trim()));
  const touchesNeighbour = (at: number): boolean =>
    bounds[at - 1]?.[1] + 1 === bounds[at][0] || bounds[at][1] + 1 === bounds[at + 1]?.[0];
  return (
    cells.some(isRange) &&
    cells.every((cell, at) => isRange(cell) || touchesNeighbour(at)) &&
    below.length > 0 &&
    !below.some((row) => row.some(isRange))
  );
}
