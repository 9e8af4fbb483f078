// The reader refuses a bad enum or number before the validator sees it. The schema's message for that cell is shown all the same.
import { type Fault, hintsOf, problemOf } from "../../base/errors.js";
import type { StandardSchema } from "../../base/standard-schema.js";
import { printable } from "../../base/text.js";
import { keyOf, MAX_MESSAGE_LENGTH } from "./describe-issues.js";

/** Bad values repeat. */
const MAX_REMEMBERED = 4096;

export class OwnMessages {
  readonly #standard: StandardSchema["~standard"];
  readonly #isDerived: (key: string) => boolean;
  readonly #known = new Map<string, string | undefined>();

  /** `isDerived` says whether a column has its type from the validator. */
  constructor(standard: StandardSchema["~standard"], isDerived: (key: string) => boolean) {
    this.#standard = standard;
    this.#isDerived = isDerived;
  }

  /** Standard Schema does not say whether a message is the user's or the library's, so any message follows the reader's. */
  async reword(fault: Fault): Promise<Fault> {
    const { code, column, value } = fault;
    const isOfCell = code === "unknown_member" || code === "invalid_value" || code === "missing_value";
    if (!isOfCell || column === undefined || value === undefined || !this.#isDerived(column)) return fault;
    const id = JSON.stringify([column, value]);
    const message = this.#known.has(id)
      ? this.#known.get(id)
      : await this.#ask(column, value, code === "invalid_value");
    if (this.#known.size < MAX_REMEMBERED) this.#known.set(id, message);
    return message === undefined
      ? fault
      : { ...fault, problem: `${problemOf(fault)} (${message})`, advice: undefined, hints: hintsOf(fault) };
  }

  /** `1.5` is no int, but a schema may have another message for it than for a word. */
  async #ask(key: string, text: string, mayBeNumber: boolean): Promise<string | undefined> {
    const cell = text.trim() === "" ? undefined : mayBeNumber && /^-?\d*\.\d+$/.test(text) ? Number(text) : text;
    try {
      const { issues } = await this.#standard.validate({ [key]: cell });
      const message = issues?.find((issue) => keyOf(issue) === key)?.message;
      return message ? printable(message.slice(0, MAX_MESSAGE_LENGTH)) : undefined;
    } catch {
      // The schema was not written for a row of one cell.
      return undefined;
    }
  }
}
