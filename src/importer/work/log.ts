// A person's edits, indexed for the jobs to look up.
import { overridden } from "../../jobs/for-page.js";
import type { Edit, Reading, Work } from "../protocol.js";

export type Entry<Kind extends Edit["kind"] = Edit["kind"]> = Extract<Edit, { kind: Kind }> & {
  /** The edit's index in the list. */
  readonly serial: number;
  readonly isNew: boolean;
  /** The encoding that was chosen when it was made. */
  readonly encoding: string | undefined;
};

export class Log {
  /** The options that the person has set. */
  readonly chosen: Reading = {};
  readonly #entries: Entry[] = [];

  constructor({ edits, news }: Pick<Work, "edits" | "news">) {
    for (const [serial, edit] of edits.entries()) {
      if (edit.kind === "read") {
        const all = Object.entries({ ...overridden(this.chosen, edit.change), ...edit.change });
        this.chosen = Object.fromEntries(all.filter(([, value]) => value !== undefined));
      }
      this.#entries.push({ ...edit, serial, isNew: serial >= edits.length - news, encoding: this.chosen.encoding });
    }
  }

  /** In the order in which they were made. */
  of<Kind extends Edit["kind"]>(...kinds: Kind[]): Entry<Kind>[] {
    return this.#entries.filter(({ kind }) => kinds.includes(kind as Kind)) as Entry<Kind>[];
  }
}
