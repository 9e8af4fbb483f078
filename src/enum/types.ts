import type { MatchMode } from "../base/fold.js";
/** What a member stands for in a row. */
export type EnumValue = string | number;

/** How texts are matched to an enum's members. */
export interface EnumOptions<Value extends EnumValue = EnumValue> {
  /** Default `"style"`. */
  readonly match?: MatchMode | undefined;
  /** More texts that stand for a member, matched like its label. */
  readonly aliases?: Readonly<Record<string, Value>> | undefined;
  /** Lets a member's name or value match too, where that is not its label. */
  readonly accept?: "name" | "value" | readonly ("name" | "value")[] | undefined;
}

/** A set of members and the rules by which texts match them, as `defineEnum` gives it. */
export interface Enum<Value extends EnumValue = EnumValue> {
  /** By ordinal: the string value, or for a numeric member its name. */
  readonly labels: readonly string[];
  /** By ordinal. */
  readonly values: readonly Value[];
  /** How far a text may differ from a label and still match it. */
  readonly match: MatchMode;
  /** The value of the member that a text matches. Throws `unknown_member` if there is none. */
  parse(text: string): Value;
  parse<const Fallback>(text: string, fallback: Fallback): Value | Fallback;
  /** The value of the member that a text matches, or undefined. */
  tryParse(text: string): Value | undefined;
}
