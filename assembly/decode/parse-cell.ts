import { Kind, Status } from "../abi";
import { cellLength, trimCell } from "../scan/cell";
import { parseBoolean } from "./boolean";
import { Column } from "./column";
import { parseDate } from "./date";
import { parseDouble, parseWhole } from "./number";

/** Parses the cell last read as a number, boolean or date. */
export function parseCell(column: Column): Status {
  trimCell();
  if (cellLength() === 0 || column.listsAsNull()) return column.statusOfEmpty();
  const kind = column.kind;
  if (kind === Kind.Float) return parseDouble(column);
  if (kind === Kind.Date) return parseDate(column);
  return kind === Kind.Boolean ? parseBoolean(column) : parseWhole(column);
}
