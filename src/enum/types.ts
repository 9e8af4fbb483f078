import type { MatchMode } from "../base/fold.js";
export type EnumValue = string | number;

export interface EnumOptions<Value extends EnumValue = EnumValue> {
  /** Default `"style"`. */
  readonly match?: MatchMode | undefined;
  /** More texts that stand for a member, matched like its label. */
  readonly aliases?: Readonly<Record<string, Value>> | undefined;
  /** Lets a member's name or value match too, where that is not its label. */
  readonly accept?: "name" | "value" | readonly ("name" | "value")[] | undefined;
}

export interface Enum<Value extends EnumValue = EnumValue> {
  /** By ordinal: the string value, or for a numeric member its name. */
  readonly labels: readonly string[];
  /** By ordinal. */
  readonly values: readonly Value[];
  readonly match: MatchMode;
  /** Throws a `CsvError` if the text matches no member. */
  parse(text: string): Value;
  parse<const Fallback>(text: string, fallback: Fallback): Value | Fallback;
  tryParse(text: string): Value | undefined;
}
