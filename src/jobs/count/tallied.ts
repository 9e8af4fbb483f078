// With no schema, the judge has often counted every text already, and the file need not be read again.
import type { Notice } from "../../base/notice.js";
import type { Sample } from "../../infer/profile/samples.js";
import type { JudgedColumn, Verdict } from "../../infer/verdict.js";

export interface Tallied {
  readonly rows: number;
  readonly warnings: readonly Notice[];
  /** By column, the texts that are values, in the order in which the file has them first. */
  readonly texts: ReadonlyMap<string, readonly Sample[]>;
}

/** Undefined where a read would not take each text as it stands: it splits lists, trims padding and compares numbers. */
function valuesOf(judged: JudgedColumn | undefined, { columns, profiles }: Verdict): readonly Sample[] | undefined {
  const profile = judged && profiles?.[columns.indexOf(judged)];
  if (!judged || profile?.covers !== "texts") return undefined;
  const { separator, nullValues = [] } = judged.column;
  if (separator || nullValues.some((text) => /\d/.test(text))) return undefined;
  if (profile.samples.some(({ text }) => text !== text.trim())) return undefined;
  return profile.samples.filter(({ text }) => !nullValues.includes(text));
}

/** Undefined unless the verdict has the counts of all these columns. */
export function talliedBy(
  verdict: Verdict,
  columns: readonly [name: string, judged: JudgedColumn | undefined][],
): Tallied | undefined {
  const texts = new Map<string, readonly Sample[]>();
  for (const [name, judged] of columns) {
    const values = valuesOf(judged, verdict);
    if (!values) return undefined;
    texts.set(name, values);
  }
  return verdict.profiles && { rows: verdict.rows, warnings: verdict.warnings, texts };
}
