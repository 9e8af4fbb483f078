/**
 * What a match ignores. `exact`: nothing. `case`: letter case. `style`: case and `_`.
 * `ident`: as `style`, but the first character must be the same. `loose`: as `style`, and spaces, `-` and `.`.
 */
export type MatchMode = "exact" | "case" | "style" | "ident" | "loose";

export type EnumValue = string | number;

export interface EnumOptions<Value extends EnumValue = EnumValue> {
  /** Default `"style"`. */
  readonly match?: MatchMode;
  /** More texts that stand for a member, matched like its label. */
  readonly aliases?: Readonly<Record<string, Value>>;
  /** Lets a member's name or value match too, where that is not its label. */
  readonly accept?: "name" | "value" | readonly ("name" | "value")[];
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

/** An enum as plain data, which can pass between threads and entry points. */
export interface Members {
  readonly labels: readonly string[];
  readonly values: readonly EnumValue[];
  readonly match: MatchMode;
  /** From the folded text of each label and alias to its ordinal. */
  readonly ordinals: ReadonlyMap<string, number>;
}
