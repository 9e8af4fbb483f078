// One file, and what has been learnt of it, so that an edit seldom has it read again.

/** How many results are cached for each topic: enough to change something and change it back without another read. */
const RESULTS_KEPT = 3;

export class OpenFile {
  readonly id: number;
  readonly file: File;
  readonly #results = new Map<string, Map<string, unknown>>();

  constructor(id: number, file: File) {
    this.id = id;
    this.file = file;
  }

  /** Caches the result of `make`. `inputs` must hold everything that it depends on, other than the file. */
  async remember<Result>(topic: string, inputs: unknown, make: () => Result): Promise<Awaited<Result>> {
    const results = this.#results.get(topic) ?? new Map<string, unknown>();
    const id = JSON.stringify(inputs);
    const result = results.has(id) ? results.get(id) : await make();
    results.delete(id);
    this.#results.set(topic, results.set(id, result));
    for (const old of [...results.keys()].slice(0, -RESULTS_KEPT)) results.delete(old);
    return result as Awaited<Result>;
  }
}
