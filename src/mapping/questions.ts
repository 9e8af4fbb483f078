// What a mapping leaves open, as data. The terminal, the sheet and the page only collect the answers.
import { plural, show } from "../base/text.js";
import type { EnumValue } from "../enum/types.js";
import type { Schema, SchemaColumn } from "../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../schema/schema-columns.js";

/**
 * A choice's `answer`. For a column also any header or index, or `{ value }` to give every row one value. For a value
 * also any member. Null is no column, or no value.
 */
export type Answer = string | number | null | { readonly value: string };

/** Something about a file that only a person can settle. */
export interface Question {
  /** The key of its answer in `answers`. The same doubt has the same id in every file. */
  readonly id: string;
  /** Which column of the file to read, how it is written, whether some rows are data, or what a value means. */
  readonly kind: "column" | "format" | "rows" | "value";
  /** The key of the target's column. Null for a question on rows. */
  readonly column: string | null;
  /** The question, with a few of the file's own values. */
  readonly text: string;
  /** The likeliest is first. A `label` is for people, and shows how the choice would read those values. */
  readonly choices: readonly { readonly answer: string | number | null; readonly label: string }[];
  /** Whether the first choice is likely right. */
  readonly suggested: boolean;
  /** In a question on a value: its commonest spelling. */
  readonly value?: string;
  /** In a question on a value: the cells that have it. */
  readonly count?: number;
}

type Rows = readonly (readonly string[])[];

/** What an answer changes in a mapping. */
export interface Effect {
  /** For the question's column. A setting that is undefined is taken out. */
  readonly settings?: Partial<SchemaColumn>;
  /** The answer is remembered by the question's id, as no setting shows it. */
  readonly isConfirmation?: boolean;
  /** A further id to remember, which holds only for the cells of this file. */
  readonly confirms?: string;
  /** The headers that the person has seen and passed over. */
  readonly headers?: readonly string[];
  readonly skip?: {
    readonly option: "skipRows" | "skipFooter";
    readonly rows: Rows;
    readonly count: number;
  };
  readonly dataRows?: Rows;
}

export type Choice = Question["choices"][number] & { readonly effect: Effect };

/** A question on a column, a format or rows, with what its answers do. One that is not open can be answered all the same. */
export interface Doubt extends Omit<Question, "choices"> {
  readonly choices: readonly Choice[];
  readonly isOpen: boolean;
  /** For an answer that is none of the choices. Throws `bad_option` if it means nothing here. */
  readonly effectOf?: ((answer: Answer) => Effect) | undefined;
}

export function toQuestion({ id, kind, column, text, choices, suggested }: Doubt): Question {
  return { id, kind, column, text, choices: choices.map(({ answer, label }) => ({ answer, label })), suggested };
}

export const NO_VALUE_LABEL = "no value";

export function idOfValue(column: string, value: string): string {
  return `value:${column}:${value}`;
}

/** One for each unknown value of a mapping, or else for each suggestion of a schema. */
export function valueQuestions(schema: Schema): Question[] {
  const { suggestions = [], unknown = suggestions.map((one) => ({ ...one, candidates: [one.member] })) } = schema;
  const suggested = new Set(suggestions.map(({ column, value }) => idOfValue(column, value)));
  const columns = new Map(columnsOf(schema));
  return unknown.map(({ column, value, count, candidates }) => {
    const id = idOfValue(column, value);
    const spec = columns.get(column) as SchemaColumn;
    const { nullable, fallback } = spec;
    // If there is no suggestion, the target's fallback is the suggested answer.
    const byTarget = fallback === undefined || suggested.has(id) ? [] : [labelOfFallback(spec)];
    const answers = new Set([...byTarget, ...candidates, ...(nullable && schema.unknown ? [null] : [])]);
    return {
      id,
      kind: "value",
      column,
      text: `What does ${show(value)} (${plural(count, "row")}) mean in ${show(column)}?`,
      choices: Array.from(answers, (answer) => ({ answer, label: answer ?? NO_VALUE_LABEL })),
      suggested: suggested.has(id) || byTarget.length > 0,
      value,
      count,
    };
  });
}

export function labelOfFallback(column: SchemaColumn): string | null {
  const { type, fallback = null } = column;
  if (fallback === null) return null;
  if (type === "boolean") return booleanLabels(column)[Number(!fallback)];
  return labelOf(entriesOf(column).find(([, value]) => value === fallback) as [string, EnumValue]);
}

/** The words for true and for false that a column reads. */
export function booleanLabels({ trueValues = ["true"], falseValues = ["false"] }: SchemaColumn): string[] {
  return [trueValues[0], falseValues[0]];
}
