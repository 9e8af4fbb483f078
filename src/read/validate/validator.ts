// A user's validator, and what it needs of a read.
import { CsvError } from "../../base/errors.js";
import { isRecord } from "../../base/rules.js";
import { isStandardSchema, type StandardResult, type StandardSchema } from "../../base/standard-schema.js";
import { printable, show } from "../../base/text.js";
import type { ReadOptions } from "../../schema/types.js";
import type { Batch } from "../../table/batch.js";
import { type Branch, branchesOf, type CellRule } from "./branches.js";
import { deriveColumns } from "./derive-columns.js";
import { keyOf } from "./describe-issues.js";
import { type Row, rowFitter } from "./fit-row.js";
import { jsonSchemaOf } from "./json-schema.js";

type Outcome = StandardResult | Promise<StandardResult>;

export function isPending(outcome: Outcome): outcome is Promise<StandardResult> {
  return "then" in outcome;
}

/** None if the validator does not say what it takes. */
function findBranches(schema: StandardSchema, hasColumns: boolean): Branch[] {
  try {
    return branchesOf(jsonSchemaOf(schema) ?? {}).filter(({ rules }) => rules.size > 0);
  } catch (cause) {
    if (hasColumns) return [];
    const why = printable(cause instanceof Error ? cause.message : String(cause));
    const reason = `The validator cannot give its JSON Schema (${why}). Declare all of its columns in columns.`;
    throw Object.assign(new CsvError("bad_schema", reason), { cause });
  }
}

export class Validator {
  /** For the read, with the columns that the validator adds. */
  readonly options: ReadOptions;
  readonly #standard: StandardSchema["~standard"];
  readonly #declared: object;
  readonly #branches: readonly Branch[];
  readonly #twins: ReadonlyMap<CellRule, string> = new Map();
  /** For the columns of the file in hand. */
  #fitter: { readonly id: string; readonly toInput: (row: Row) => Row } | undefined;

  constructor(schema: unknown, options: ReadOptions) {
    if (!isStandardSchema(schema)) {
      const expected = "a Standard Schema, such as one of zod, valibot or ArkType";
      throw new CsvError("bad_option", `The option validate must be ${expected}, not ${show(schema)}.`);
    }
    const { columns: declared = {}, keepOtherColumns } = options;
    this.options = options;
    this.#standard = schema["~standard"];
    this.#declared = declared;
    // The reader has the words for `columns` that are no object.
    this.#branches = isRecord(declared) ? findBranches(schema, options.columns !== undefined) : [];
    if (this.#branches.length === 0) return;
    const { columns, twins } = deriveColumns(this.#branches, declared);
    const takesOthers = this.#branches.some(({ takesOtherKeys }) => takesOtherKeys);
    this.options = { ...options, columns, keepOtherColumns: keepOtherColumns ?? takesOthers };
    this.#twins = twins;
  }

  /** Gives the function that validates the rows of a batch. */
  forRowsOf({ shape, rawRows }: Batch): (row: Row) => Outcome {
    if (this.#branches.length === 0) return (row) => this.#tryNullsThenAbsence(row);
    const inFile = new Set(rawRows?.keys);
    const twinKeys = new Set(this.#twins.values());
    // A column that the file lacks has no empty cells, so only a declaration can give it a value.
    const keys = shape.plans
      .filter(({ key }) => (inFile.has(key) || Object.hasOwn(this.#declared, key)) && !twinKeys.has(key))
      .map(({ key, type }) => [key, type === "string" && inFile.has(key)] as const);
    const id = JSON.stringify(keys);
    if (this.#fitter?.id !== id)
      this.#fitter = { id, toInput: rowFitter(this.#branches, { keys, twins: this.#twins }) };
    const { toInput } = this.#fitter;
    return (row) => this.#standard.validate(toInput(row));
  }

  readonly hintFor = (column: string): string | undefined => {
    if (this.#branches.length > 0 || Object.hasOwn(this.#declared, column)) return undefined;
    const wrap = this.#standard.vendor === "valibot" ? ", or wrap the validator in toStandardJsonSchema" : "";
    return `The validator has no JSON Schema to give this column a type. Declare it in columns${wrap}.`;
  };

  /** With no JSON Schema, only its issues tell where a validator wants an empty cell to be absent. */
  #tryNullsThenAbsence(row: Row): Outcome {
    const retry = (result: StandardResult): Outcome => {
      const refused = result.issues?.map(keyOf).filter((key) => row[key as string] === null);
      if (!refused?.length) return result;
      return this.#standard.validate(Object.fromEntries(Object.entries(row).filter(([key]) => !refused.includes(key))));
    };
    const outcome = this.#standard.validate(row);
    return isPending(outcome) ? outcome.then(retry) : retry(outcome);
  }
}
