// One value for every row, which a mapping stores as the fallback of a column that the file lacks.
import { CsvError, toError } from "../base/errors.js";
import { show } from "../base/text.js";
import { isoText, ordinalOf } from "../column/cell-format.js";
import { isTextual } from "../column/column-types.js";
import { unknownMember } from "../enum/members.js";
import { toCellValue } from "../kernel/single-value.js";
import { parserOfValues } from "../schema/formats.js";
import type { SchemaColumn } from "../schema/load-schema.js";
import { NO_FORMAT } from "./formats/format.js";
import type { TargetColumn } from "./target.js";

/** `text` is written as in the target's own files, or else plainly. Throws `bad_option` if it is no value of the column. */
export function constantOf({ plan }: TargetColumn, text: string): SchemaColumn["fallback"] {
  const { key, type, members } = plan;
  if (members) {
    const value = members.values[ordinalOf(text, members) ?? -1];
    if (value !== undefined) return value;
    throw toError({ ...unknownMember(text, members, `the column ${show(key)}`), code: "bad_option" });
  }
  if (isTextual(plan)) return text;
  const stored = parserOfValues(plan)(text) ?? parserOfValues({ ...plan, ...NO_FORMAT })(text);
  if (stored === undefined)
    throw new CsvError("bad_option", `${show(text)} is not a value of the ${type} column ${show(key)}.`, {
      column: key,
    });
  if (type === "date") return isoText(Number(stored), plan.kind);
  return type === "bigint" ? String(stored) : (toCellValue(stored, plan) as string | number | boolean);
}
