// Wraps a user's validator, and works out the read options that it needs.

import { NONE } from "../../../assembly/abi.js";
import { CsvError } from "../../base/errors.js";
import type { MatchMode } from "../../base/fold.js";
import { MATCH_MODES } from "../../base/fold.js";
import { checkOptions, isRecord, oneOf } from "../../base/rules.js";
import type { StandardResult, StandardSchema } from "../../base/standard-schema.js";
import { isStandardSchema } from "../../base/standard-schema.js";
import { printable, show } from "../../base/text.js";
import type { ReadOptions } from "../../schema/types.js";
import type { TableMeta } from "../../table/batch.js";
import type { Branch } from "./branches.js";
import { branchesOf } from "./branches.js";
import { Unreadable } from "./cell-reader.js";
import { deriveColumns, lacksType, withMatches } from "./derive-columns.js";
import { keyOf } from "./describe-issues.js";
import type { InputKey, Row } from "./fit-row.js";
import { rowFitter } from "./fit-row.js";
import { isMarked, jsonSchemaOf } from "./json-schema.js";
import type { KeyWatcher } from "./key-watcher.js";
import { keyWatcher } from "./key-watcher.js";
import { OwnMessages } from "./own-message.js";
import { probeBranch } from "./probe-branch.js";

/** The validator's result for a row, or the unreadable cell that kept the row from being validated. */
export type RowResult = StandardResult | Unreadable;
type Outcome = RowResult | Promise<StandardResult>;

export function isPending(outcome: Outcome): outcome is Promise<StandardResult> {
  return "then" in outcome;
}

export class Validator {
  /** The options for the read, including the columns derived from the validator. */
  readonly options: ReadOptions;
  readonly #given: ReadOptions;
  readonly #standard: StandardSchema["~standard"];
  /** Empty if the validator does not describe its input. */
  readonly #branches: readonly Branch[] = [];
  readonly #hasJsonSchema: boolean = false;
  /** What the validator threw when it was asked for its JSON Schema. */
  readonly #failure: { readonly cause: unknown } | undefined;
  /** The validating function for the current file's columns, cached by `id`. */
  #current: { readonly id: string; readonly validate: (row: Row) => Outcome } | undefined;

  readonly messages: OwnMessages;

  /** `match` applies to the enums that are derived from the validator. */
  constructor(schema: unknown, options: ReadOptions, match: MatchMode | undefined) {
    checkOptions({ match }, { match: oneOf(...MATCH_MODES) }, "bad_option", "the reader");
    if (!isStandardSchema(schema)) {
      const expected = "a Standard Schema, such as one of zod, valibot or ArkType";
      throw new CsvError("bad_option", `The option validate must be ${expected}, not ${show(schema)}.`);
    }
    const { columns: declared = {}, keepOtherColumns } = options;
    this.options = this.#given = options;
    this.#standard = schema["~standard"];
    this.messages = new OwnMessages(this.#standard, (key) =>
      this.#branches.length > 0 && !this.#isDeclared(key) ? this.options.columns?.[key] : undefined,
    );
    // If `columns` is no object, it is left for the reader to refuse.
    if (!isRecord(declared)) return;
    try {
      const jsonSchema = jsonSchemaOf(schema);
      this.#hasJsonSchema = jsonSchema !== undefined;
      const branches = branchesOf(jsonSchema ?? {}).filter(
        ({ rules, others }) =>
          rules.size > 0 || (typeof others === "object" && others.type && others.type !== "string"),
      );
      this.#branches = branches
        .map((branch) => (isMarked(schema) ? branch : probeBranch(branch, this.#standard)))
        .map((branch) => withMatches(branch, declared, match));
    } catch (cause) {
      this.#failure = { cause };
      if (!options.columns) throw this.#cannotDerive("Declare all of its columns in columns.");
    }
    const untyped = Object.keys(declared).find(
      (key) => lacksType(declared[key]) && !this.#branches.some(({ rules }) => rules.has(key)),
    );
    if (untyped !== undefined) {
      const why = this.#branches.length > 0 ? "has no such key" : "has no JSON Schema to give it one";
      throw new CsvError("bad_schema", `The column ${show(untyped)} has no type, and the validator ${why}.`, {
        column: untyped,
      });
    }
    if (this.#branches.length === 0) return;
    this.options = {
      ...options,
      columns: deriveColumns(this.#branches, declared),
      keepOtherColumns: keepOtherColumns ?? this.#branches.some(({ others }) => others),
    };
  }

  /** Gives the function that validates the rows of a batch. */
  forRowsOf(meta: TableMeta): (row: Row) => Outcome {
    const id = JSON.stringify([meta.fields, meta.headers]);
    if (this.#current?.id !== id)
      this.#current = { id, validate: this.#branches.length > 0 ? this.#byBranches(meta) : this.#asDeclared(meta) };
    return this.#current.validate;
  }

  readonly hintFor = (column: string): string | undefined => {
    if (this.#branches.length > 0 || this.#isDeclared(column)) return undefined;
    return `The validator has no JSON Schema to give this column a type. Declare it in columns${this.#otherCure}.`;
  };

  get #otherCure(): string {
    return this.#standard.vendor === "valibot" ? ", or wrap the validator in toStandardJsonSchema" : "";
  }

  /** Whether the user has declared the column with a type. */
  #isDeclared(key: string): boolean {
    const { columns = {} } = this.#given;
    return Object.hasOwn(columns, key) && !lacksType(columns[key]);
  }

  #cannotDerive(advice: string, column?: string): CsvError {
    const { cause } = this.#failure ?? {};
    const why = printable(cause instanceof Error ? cause.message : String(cause));
    const reason = `The validator cannot give its JSON Schema (${why}). ${advice}`;
    return Object.assign(new CsvError("bad_schema", reason, { column }), { cause });
  }

  #byBranches({ plans, fields, names }: TableMeta): (row: Row) => Outcome {
    const keys = plans.flatMap(({ key, type, kind, fallback }, at): InputKey[] => {
      const [isDeclared, isInFile] = [this.#isDeclared(key), fields[at] !== NONE];
      // A column that the file lacks has no empty cells, so only a declaration can give it a value.
      if (!isDeclared && !isInFile && fallback === undefined) return [];
      const dateKind = type === "date" ? (kind ?? "instant") : undefined;
      return [
        { key, isDeclared, dateKind, isText: type === "string" && isInFile, isUnnamed: names[fields[at]] === "" },
      ];
    });
    const toInput = rowFitter(this.#branches, keys, this.#given.keepOtherColumns === true);
    return (row) => {
      const input = toInput(row);
      return input instanceof Unreadable ? input : this.#standard.validate(input);
    };
  }

  #asDeclared(meta: TableMeta): (row: Row) => Outcome {
    if (!this.#given.columns && !this.#hasJsonSchema)
      this.#given.onWarning?.(
        `The validator has no JSON Schema, so it gets every cell as text, also "false" and an empty one. For other types, declare its columns in columns${this.#otherCure}.`,
      );
    const watch = this.#watcherOfUnread(meta);
    // With no JSON Schema, nothing says whether an empty cell should be null or absent. If a null is refused, the row is validated
    // again without that key.
    return (row) => {
      const retry = (result: StandardResult): StandardResult | Promise<StandardResult> => {
        const refused = result.issues?.map(keyOf).filter((key) => row[key as string] === null);
        if (!refused?.length) return result;
        return this.#standard.validate(
          Object.fromEntries(Object.entries(row).filter(([key]) => !refused.includes(key))),
        );
      };
      const outcome = watch ? watch(row, this.#standard.validate) : this.#standard.validate(row);
      return isPending(outcome) ? outcome.then(retry) : retry(outcome);
    };
  }

  /**
   * Watches for the validator asking for a column that is in the file but is not read. Its values would be lost silently if the
   * validator has a default for it, or lets it be absent.
   */
  #watcherOfUnread({ headers, fields }: TableMeta): KeyWatcher | undefined {
    const unread = headers.filter((_, field) => !fields.includes(field));
    if (unread.length === 0 || this.#hasJsonSchema) return undefined;
    return keyWatcher(unread, (key) => {
      const advice = `It asks for the column ${show(key)}, which the file has, but which is not read. Declare that in columns${this.#otherCure}.`;
      if (this.#failure) throw this.#cannotDerive(advice, key);
      this.#given.onWarning?.(`The validator has no JSON Schema. ${advice}`);
    });
  }
}
