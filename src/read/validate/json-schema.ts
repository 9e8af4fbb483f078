// Asks a validator for its Standard JSON Schema. JSON Schema cannot express some values, such as dates, so each known library is
// told to write a mark for them: an extra property. It would otherwise throw or leave them out.
import type { StandardSchema } from "../../base/standard-schema.js";

export interface JsonSchema {
  readonly $ref?: string;
  readonly type?: string | readonly string[];
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly allOf?: readonly JsonSchema[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly items?: JsonSchema;
  readonly required?: readonly string[];
  readonly additionalProperties?: JsonSchema | boolean;
  readonly minLength?: number;
  readonly format?: string;
  readonly pattern?: string;
  /**
   * `takes`, `members` and `catches` are marks: a type that JSON Schema lacks, an enum's names, and whether a bad value is
   * replaced.
   */
  readonly takes?: string;
  readonly members?: Readonly<Record<string, unknown>>;
  readonly catches?: boolean;
  /** Whether a preprocessing function gets the cell first, even an empty one. */
  readonly preprocesses?: boolean;
}

interface ZodSchema {
  readonly _zod: { readonly def: { readonly type: string; readonly entries?: object; readonly in?: ZodSchema } };
}

interface ValibotSchema {
  readonly type: string;
  readonly enum?: object;
  readonly fallback?: unknown;
}

function markOf(type: string): JsonSchema {
  if (type === "never") return { takes: "undefined" };
  return ["date", "bigint", "undefined"].includes(type) ? { takes: type } : {};
}

function markForZod({ zodSchema, jsonSchema }: { zodSchema: ZodSchema; jsonSchema: JsonSchema }): void {
  const { def } = zodSchema._zod;
  Object.assign(
    jsonSchema,
    markOf(def.type),
    def.type === "enum" && { members: def.entries },
    def.type === "catch" && { catches: true },
    // zod describes a `preprocess` by its output, but the function expects the cell's text.
    def.in?._zod.def.type === "transform" && { takes: "string", preprocesses: true },
    ["optional", "default", "prefault"].includes(def.type) && { preprocesses: false },
    // These may hold a bigint, which zod would then fail to turn into JSON.
    { default: undefined, _prefault: undefined },
  );
}

function markForValibot({
  valibotSchema,
  jsonSchema,
}: {
  valibotSchema: ValibotSchema;
  jsonSchema: JsonSchema;
}): object {
  return {
    ...jsonSchema,
    ...markOf(valibotSchema.type),
    ...(valibotSchema.enum && { members: valibotSchema.enum }),
    ...("fallback" in valibotSchema && { catches: true }),
  };
}

function markForArkType({ base, code, domain }: { base: JsonSchema; code: string; domain?: string }): JsonSchema {
  return { ...base, ...markOf(domain ?? code) };
}

const LIBRARY_OPTIONS: Readonly<Record<string, object>> = {
  zod: { unrepresentable: "any", override: markForZod },
  valibot: { errorMode: "ignore", overrideSchema: markForValibot },
  arktype: { fallback: markForArkType },
};

/** Returns undefined if the validator has no JSON Schema. Errors that the validator throws are not caught. */
export function jsonSchemaOf({ "~standard": standard }: StandardSchema): JsonSchema | undefined {
  const { jsonSchema } = standard as { jsonSchema?: { input(options: object): JsonSchema } };
  return jsonSchema?.input({ target: "draft-2020-12", libraryOptions: LIBRARY_OPTIONS[standard.vendor] });
}

/** Whether the JSON Schema has the marks, and so says all that the validator takes. */
export function isMarked({ "~standard": standard }: StandardSchema): boolean {
  return Object.hasOwn(LIBRARY_OPTIONS, standard.vendor);
}
