// The reader refuses a bad enum or number before the validator sees it. The schema's message for that cell is shown all the same.
import { type Fault, hintsOf, problemOf } from "../../base/errors.js";
import type { StandardSchema } from "../../base/standard-schema.js";
import { printable } from "../../base/text.js";
import { type ColumnPlan, planColumn } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { ColumnSpec } from "../../schema/types.js";
import { keyOf, MAX_MESSAGE_LENGTH } from "./describe-issues.js";

/** How many messages are cached, as bad values tend to repeat. */
const MAX_REMEMBERED = 4096;

/** A text that no coercion can turn into a number or a date. */
const NO_VALUE = "<unreadable>";

/** Matches a number such as `1.500`, whose mark could be a decimal point or a thousands separator. */
const TWO_READINGS = /^\D*[1-9]\d{0,2}[.,]\d{3}\D*$/;

/** The value of a cell in an int column, if it is unambiguous and is bad only because it has a fraction. */
function fractionIn(text: string, plan: ColumnPlan): number | undefined {
  if (plan.type !== "int" || TWO_READINGS.test(text)) return undefined;
  const value = Number(parserOfValues({ ...plan, type: "float" })(text));
  return Number.isFinite(value) && !Number.isInteger(value) ? value : undefined;
}

export class OwnMessages {
  readonly #standard: StandardSchema["~standard"];
  readonly #derivedSpec: (key: string) => ColumnSpec | undefined;
  readonly #known = new Map<string, string | undefined>();

  /** `derivedSpec` gives the spec of a column, if that has its type from the validator. */
  constructor(standard: StandardSchema["~standard"], derivedSpec: (key: string) => ColumnSpec | undefined) {
    this.#standard = standard;
    this.#derivedSpec = derivedSpec;
  }

  /**
   * Appends the validator's message to the reader's. Standard Schema does not say whether the user or the library wrote a message,
   * so both kinds are shown.
   */
  async reword(fault: Fault): Promise<Fault> {
    const { code, column, value } = fault;
    if (column === undefined || value === undefined) return fault;
    const id = JSON.stringify([code, column, value]);
    const message = this.#known.has(id) ? this.#known.get(id) : await this.#messageFor(code, column, value);
    if (this.#known.size < MAX_REMEMBERED) this.#known.set(id, message);
    if (!message) return fault;
    const problem = `${problemOf(fault)} (${printable(message.slice(0, MAX_MESSAGE_LENGTH))})`;
    return { ...fault, problem, advice: undefined, hints: hintsOf(fault) };
  }

  /**
   * The validator's message for a bad cell. Undefined if it would be about a value that the cell does not hold, as after coercion.
   */
  async #messageFor(code: Fault["code"], key: string, text: string): Promise<string | undefined> {
    const spec = this.#derivedSpec(key);
    if (!spec) return undefined;
    if (code === "missing_value") return this.#ask(key, undefined);
    if (code === "unknown_member") return this.#ask(key, text);
    if (code !== "invalid_value") return undefined;
    // A schema may have another message for `1.5` than for a word.
    const fraction = fractionIn(text, planColumn(key, spec));
    if (fraction !== undefined) return this.#ask(key, fraction);
    // A coercing schema may turn the text into some value and complain about that. So the message is used only if it is the same as
    // for a text that cannot be coerced.
    const [message, control] = [await this.#ask(key, text), await this.#ask(key, NO_VALUE)];
    return message === control?.split(NO_VALUE).join(text) ? message : undefined;
  }

  async #ask(key: string, cell: unknown): Promise<string | undefined> {
    try {
      const { issues } = await this.#standard.validate({ [key]: cell });
      return issues?.find((issue) => keyOf(issue) === key)?.message;
    } catch {
      // The schema was not written for a row of one cell.
      return undefined;
    }
  }
}
