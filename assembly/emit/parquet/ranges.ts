// The least and the greatest of a column chunk, by which a reader passes over row groups. Each writes two values to `out`.

export function rangeOfIntegers(out: usize, values: usize, count: u32): void {
  let least = i64.MAX_VALUE;
  let most = i64.MIN_VALUE;
  for (let at = values, end = values + count * 8; at < end; at += 8) {
    least = min(least, load<i64>(at));
    most = max(most, load<i64>(at));
  }
  store<i64>(out, least);
  store<i64>(out, most, 8);
}

/** Both are NaN if any value is. */
export function rangeOfFloats(out: usize, values: usize, count: u32): void {
  let least = Infinity;
  let most = -Infinity;
  let hasNaN = false;
  for (let at = values, end = values + count * 8; at < end; at += 8) {
    const value = load<f64>(at);
    if (value < least) least = value;
    if (value > most) most = value;
    if (Number.isNaN(value)) hasNaN = true;
  }
  store<f64>(out, hasNaN ? NaN : least);
  store<f64>(out, hasNaN ? NaN : most, 8);
}

/** By their bytes. `left` and `right` are the addresses of the texts' offsets. */
// @inline
function isBefore(text: usize, left: usize, right: usize): bool {
  const leftStart = text + load<u32>(left);
  const rightStart = text + load<u32>(right);
  const leftLength = load<u32>(left, 4) - load<u32>(left);
  const rightLength = load<u32>(right, 4) - load<u32>(right);
  const shared = min(leftLength, rightLength);
  let same: u32 = 0;
  for (let step: u32 = 8; step === 8 && same < shared; same += step)
    step = <u32>ctz(load<u64>(leftStart + same) ^ load<u64>(rightStart + same)) >> 3;
  return same < shared ? load<u8>(leftStart + same) < load<u8>(rightStart + same) : leftLength < rightLength;
}

/** Of the texts with these numbers, one at least. It writes two of the numbers. */
export function rangeOfTexts(out: usize, numbers: usize, count: u32, offsets: usize, text: usize): void {
  let least = offsets + load<u32>(numbers) * 4;
  let most = least;
  for (let at: u32 = 1; at < count; at++) {
    const one = offsets + load<u32>(numbers + at * 4) * 4;
    if (isBefore(text, one, least)) least = one;
    else if (isBefore(text, most, one)) most = one;
  }
  store<u32>(out, <u32>(least - offsets) >> 2);
  store<u32>(out, <u32>(most - offsets) >> 2, 4);
}
