// Powers of ten in 128 bits, for reading and writing long floats. The host works each out when it is first needed,
// so that the kernel need not carry a table.
import { describePowerOfTen } from "./host";

export const MAX_POWER = 330;
const TABLE: usize = memory.data((MAX_POWER * 2 + 1) * 16, 16);

/** The address of the first 128 bits of 10^`power`, rounded up, with the low half first. They are 0 until `needPower` is called. */
// @inline
export function powerAt(power: i32): usize {
  return TABLE + (power + MAX_POWER) * 16;
}

// @inline
export function needPower(power: i32): void {
  if (!load<u64>(powerAt(power), 8)) describePowerOfTen(power, powerAt(power));
}

/** The place of the highest bit of 10^`power`. The factor is log2(10) times 2^19. */
// @inline
export function highestBitOf(power: i32): i32 {
  return (power * 1741647) >> 19;
}

/** The high half of a product of 128 bits. */
// @inline
export function multiplyHigh(left: u64, right: u64): u64 {
  const leftLow = left & 0xffffffff;
  const rightLow = right & 0xffffffff;
  const first = (left >> 32) * rightLow + ((leftLow * rightLow) >> 32);
  const second = leftLow * (right >> 32) + (first & 0xffffffff);
  return (left >> 32) * (right >> 32) + (first >> 32) + (second >> 32);
}

/**
 * The bits of the double that is nearest to `mantissa` × 10^`power`, by Eisel and Lemire's method. It is 0 where 64 bits
 * of the power cannot tell which way to round, or where the double is no normal one. The mantissa is not 0.
 */
// @inline
export function nearestDouble(mantissa: u64, power: i32): u64 {
  const zeros = clz(mantissa);
  const factor = load<u64>(powerAt(power), 8);
  const high = multiplyHigh(mantissa << zeros, factor);
  const dropped = 10 + (high >> 63);
  const half = (<u64>1) << (dropped - 1);
  const rest = high & (half * 2 - 1);
  const exponent = <i64>highestBitOf(power) + <i64>(dropped - zeros) + 1075;
  // The true product is up to one more than `high`.
  const isInDoubt = <i32>(rest - (half - 1) <= 1) | <i32>(<u64>exponent > 2044) | <i32>(factor === 0);
  return isInDoubt ? 0 : ((<u64>exponent) << 52) + (high >> dropped) + <u64>(rest > half);
}
