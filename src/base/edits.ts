/** Edits (swaps of neighbours too) between two texts, or `most + 1` if it takes more. */
export function editDistance(left: string, right: string, most: number, leftAt = 0, rightAt = 0): number {
  let i = leftAt;
  let j = rightAt;
  for (; i < left.length && left[i] === right[j]; i++) j++;
  const gap = Math.abs(left.length - i - (right.length - j));
  if (i === left.length || j === right.length) return Math.min(gap, most + 1);
  if (most === 0 || gap > most) return most + 1;
  const after = (skipLeft: number, skipRight: number): number =>
    editDistance(left, right, most - 1, i + skipLeft, j + skipRight);
  const swapped = left[i] === right[j + 1] && left[i + 1] === right[j] ? after(2, 2) : most;
  return 1 + Math.min(swapped, after(1, 1), after(1, 0), after(0, 1));
}
