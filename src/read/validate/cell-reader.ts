// Decodes single cells of a column that was read as text, because its type depends on the row.

import { Status } from "../../../assembly/abi.js";
import type { Fault } from "../../base/errors.js";
import type { Enum } from "../../enum/types.js";
import { toCellValue } from "../../kernel/single-value.js";
import { planColumn } from "../../schema/column-plan.js";
import { parserOfValues } from "../../schema/formats.js";
import type { ColumnType } from "../../schema/types.js";
import { describeCell } from "../faults/describe-cell.js";

/** A cell that is not of its type, in the place of its value. */
export class Unreadable {
  readonly describe: () => Fault;

  constructor(describe: () => Fault) {
    this.describe = describe;
  }
}

export type CellReader = (text: string) => unknown;

export function cellReader(key: string, type: ColumnType | Enum): CellReader {
  const plan = planColumn(key, type);
  const unreadable = (text: string, status: Status): Unreadable =>
    new Unreadable(() => describeCell(status, text, plan, { header: key, maxCategories: 0, rowHint: undefined }));
  if (typeof type === "object") return (text) => type.tryParse(text) ?? unreadable(text, Status.UnknownMember);
  const parse = parserOfValues(plan);
  return (text) => {
    const stored = parse(text);
    return stored === undefined ? unreadable(text, Status.Malformed) : toCellValue(stored, plan);
  };
}
