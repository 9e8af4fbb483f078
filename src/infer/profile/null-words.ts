import { NULL_WORD } from "../../same/no-value.js";
import type { Sample } from "./samples.js";

/** What the kernel trims from a cell. */
const PADDING = /^[\t-\r \u00a0]+|[\t-\r \u00a0]+$/g;

/** The words that programs write for no value. Unlike `None` and `NA`, they cannot be a real word or code. */
export const MACHINE_NULL = /^(null|\\N|#N\/A)$/i;

/** The samples that mean no value even in free text. `Null` is not among them, as it may be a name. */
export function machineNullsAmong(samples: readonly Sample[]): Sample[] {
  return samples.filter(({ text }) => /^(?:NULL|null|\\N|#N\/A)$/.test(text));
}

const mayBePadding = (unit: number): boolean => unit <= 0x20 || unit === 0xa0;

export function unpadded(text: string): string {
  const mayBePadded = mayBePadding(text.charCodeAt(0)) || mayBePadding(text.charCodeAt(text.length - 1));
  return mayBePadded && text.length <= 256 ? text.replace(PADDING, "") : text;
}

/** The samples that would be values in a column of numbers, dates or booleans, without their padding. */
export function valuesAmong(samples: readonly Sample[]): Sample[] {
  const values: Sample[] = [];
  for (const sample of samples) {
    const text = unpadded(sample.text);
    if (text !== "" && !NULL_WORD.test(text))
      values.push(text === sample.text ? sample : { text, count: sample.count });
  }
  return values;
}
