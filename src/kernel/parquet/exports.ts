/** The functions of `assembly/emit/parquet/`, where they are documented. The kernel that only reads lacks them. */
export interface ParquetExports {
  addToWords(words: number, count: number, amount: number): void;
  widenToWords(words: number, numbers: number, count: number, width: number): void;
  countUp(words: number, count: number): void;
  markNulls(nulls: number, ordinals: number, count: number, labelCount: number): void;
  dropNulls(values: number, width: number, nulls: number, count: number, levels: number): number;
  listLevels(
    offsets: number,
    items: number,
    nulls: number,
    count: number,
    ofEmpty: number,
    repetitions: number,
    definitions: number,
  ): number;
  toIntegers(values: number, count: number, unit: number): void;
  indexOrdinals(indexes: number, entries: number, ordinals: number, count: number, labelCount: number): number;
  indexNumbers(indexes: number, entries: number, values: number, count: number, most: number): number;
  indexTexts(
    indexes: number,
    entries: number,
    numbers: number,
    count: number,
    most: number,
    offsets: number,
    text: number,
  ): number;
  rangeOfIntegers(out: number, values: number, count: number): void;
  rangeOfFloats(out: number, values: number, count: number): void;
  rangeOfTexts(out: number, numbers: number, count: number, offsets: number, text: number): void;
  startPage(): void;
  putLevels(levels: number, count: number, width: number): void;
  putIndexes(indexes: number, count: number, width: number): void;
  putBooleans(words: number, count: number): void;
  putNumbers(values: number, count: number, width: number): void;
  writeDeltas(out: number, values: number, count: number): number;
  putBytes(bytes: number, size: number): void;
  putTexts(numbers: number, count: number, offsets: number, text: number): void;
  finishPage(): number;
}
