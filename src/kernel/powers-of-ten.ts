/** The first 128 bits of 10^`power`, rounded up, as `assembly/powers.ts` wants them. */
export function powerOfTen(power: number): BigUint64Array {
  const ten = 10n ** BigInt(Math.abs(power));
  const bits = BigInt(ten.toString(2).length);
  const [above, below] = power < 0 ? [1n << (bits + 127n), ten] : [ten << 128n, 1n << bits];
  const rounded = (above + below - 1n) / below;
  return BigUint64Array.of(rounded, rounded >> 64n);
}
