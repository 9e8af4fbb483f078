import { encodeUtf8 } from "../../base/utf8.js";
import type { OrdinalArray } from "../../column/column-data.js";

function grown<Values extends Uint8Array | Uint32Array>(values: Values, length: number): Values {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (size: number) => Values)(length * 2);
  larger.set(values);
  return larger;
}

/** The labels of one column in UTF-8, each once, over all the tables that are written. */
export class LabelStore {
  count = 0;
  #text = new Uint8Array(0);
  #offsets = new Uint32Array(1);
  /** Made only when a second read brings labels of its own. */
  #numbers: Map<string, number> | undefined;
  #first: readonly string[] | undefined;
  /** From the ordinals of each later read, and of the first from then on. */
  readonly #maps = new WeakMap<readonly string[], number[]>();

  get text(): Uint8Array {
    return this.#text.subarray(0, this.#offsets[this.count]);
  }

  get offsets(): Uint32Array {
    return this.#offsets.subarray(0, this.count + 1);
  }

  /** The store's own numbers for some ordinals, or the same array if they are alike. An ordinal from `reach` on stays beyond it. */
  renumber(ordinals: OrdinalArray, labels: readonly string[], reach: number): [numbers: OrdinalArray, reach: number] {
    this.#first ??= labels;
    if (labels === this.#first && !this.#numbers) {
      while (this.count < labels.length) this.#add(labels[this.count]);
      return [ordinals, reach];
    }
    this.#numbers ??= new Map(this.#first.slice(0, this.count).map((label, number) => [label, number]));
    const map = this.#maps.get(labels) ?? [];
    this.#maps.set(labels, map);
    for (const label of labels.slice(map.length)) {
      if (!this.#numbers.has(label)) this.#numbers.set(label, this.#add(label));
      map.push(this.#numbers.get(label) as number);
    }
    return [Uint32Array.from(ordinals, (ordinal) => (ordinal < reach ? map[ordinal] : this.count)), this.count];
  }

  #add(label: string): number {
    const [bytes, start] = [encodeUtf8(label), this.#offsets[this.count]];
    this.#text = grown(this.#text, start + bytes.length);
    this.#offsets = grown(this.#offsets, this.count + 2);
    this.#text.set(bytes, start);
    this.#offsets[this.count + 1] = start + bytes.length;
    return this.count++;
  }
}
