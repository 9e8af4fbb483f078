// The reader refuses a bad enum or number before the validator sees it. A message that the schema has for that is used all the same.
import { type Fault, hintsOf, problemOf } from "../../base/errors.js";
import type { StandardSchema } from "../../base/standard-schema.js";
import { printable } from "../../base/text.js";
import { keyOf, MAX_MESSAGE_LENGTH } from "./describe-issues.js";

/** Standard Schema does not say whose a message is, so a library's own are known by how they start. They say less than ours. */
const DEFAULT_MESSAGES: Readonly<Record<string, RegExp>> = {
  zod: /^(?:Invalid (?:input|option|enum value|literal value|discriminator value)\b|Too (?:big|small):|Expected \w+, received|Required$)/,
  valibot: /^Invalid [a-z ]+: (?:Expected|Received) /,
  arktype: /^must be | must be .*\(was .*\)$/s,
};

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

  /** What the reader would have said becomes the first hint. */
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
      : { ...fault, problem: message, advice: undefined, hints: [[`(${problemOf(fault)})`], ...hintsOf(fault)] };
  }

  /** `1.5` is no int, but a schema may have another message for it than for a word. */
  async #ask(key: string, text: string, mayBeNumber: boolean): Promise<string | undefined> {
    const isDefault = Object.hasOwn(DEFAULT_MESSAGES, this.#standard.vendor) && DEFAULT_MESSAGES[this.#standard.vendor];
    if (!isDefault) return undefined;
    const cell = text.trim() === "" ? undefined : mayBeNumber && /^-?\d*\.\d+$/.test(text) ? Number(text) : text;
    try {
      const { issues } = await this.#standard.validate({ [key]: cell });
      const message = issues?.find((issue) => keyOf(issue) === key)?.message;
      return message && !isDefault.test(message) ? printable(message.slice(0, MAX_MESSAGE_LENGTH)) : undefined;
    } catch {
      // The schema was not written for a row of one cell.
      return undefined;
    }
  }
}
