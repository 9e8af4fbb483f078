import { CsvError, toError } from "../base/errors.js";
import type { StandardSchema } from "../base/standard-schema.js";
import { detach } from "../base/text.js";
import type { Members } from "../column/cell-format.js";
import { memberMatcher } from "../kernel/single-value.js";
import { compileMembers, MEMBERS, unknownMember } from "./members.js";
import type { Enum, EnumOptions, EnumValue } from "./types.js";

const MAX_REMEMBERED_LENGTH = 64;

/** Matches through the kernel, behind a bounded memory of the spellings seen. */
function createLookUp(members: Members): (text: string) => EnumValue | undefined {
  const match = memberMatcher(members);
  const seen = new Map<string, EnumValue>();
  const maxSeen = 256 + members.ordinals.size * 8;
  return (text) => {
    const known = seen.get(text);
    if (known !== undefined || typeof text !== "string") return known;
    const ordinal = match(text);
    if (ordinal < 0) return undefined;
    if (seen.size < maxSeen && text.length <= MAX_REMEMBERED_LENGTH) seen.set(detach(text), members.values[ordinal]);
    return members.values[ordinal];
  };
}

/**
 * Makes an enum from a list of strings, a TypeScript enum, an `as const` object, or an enum of zod or valibot.
 * Throws `bad_schema` if two members or aliases would match the same text.
 */
export function defineEnum<const Value extends string>(
  members: readonly Value[],
  options?: EnumOptions<NoInfer<Value>>,
): Enum<Value>;
export function defineEnum<Value extends EnumValue>(
  members: StandardSchema<Value> & ({ readonly options: readonly EnumValue[] } | { readonly enum: object }),
  options?: EnumOptions<NoInfer<Value>>,
): Enum<Value>;
export function defineEnum<const Source extends Readonly<Record<keyof Source, EnumValue>>>(
  members: Source,
  options?: EnumOptions<Source[Exclude<keyof Source, symbol>]>,
): Enum<Source[Exclude<keyof Source, symbol>]>;
export function defineEnum(source: object, options: EnumOptions = {}): Enum {
  const members = compileMembers(source, options);
  const tryParse = createLookUp(members);

  function parse(text: string, ...fallback: unknown[]): unknown {
    const value = tryParse(text);
    if (value !== undefined) return value;
    // `texts.map(parse)` passes two more arguments, and its index is no fallback.
    if (fallback.length === 1) return fallback[0];
    if (String(text ?? "").trim() === "")
      throw new CsvError("missing_value", "An empty value is not a member of the enum.", { value: "" });
    throw toError(unknownMember(String(text), members, "the enum"));
  }

  const { labels, values, match } = members;
  return Object.freeze({ labels, values, match, parse: parse as Enum["parse"], tryParse, [MEMBERS]: members });
}
