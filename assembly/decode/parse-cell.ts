import { Kind, Status } from "../abi";
import { cellEnd, cellLength, cellStart, setCell, trimCell } from "../scan/cell";
import { parseBoolean } from "./boolean";
import { Column } from "./column";
import { parseDate } from "./date";
import { ABSENT } from "./dictionary";
import { parseDouble, parseWhole } from "./number";

/** The address of the text that `parseCell` has read in place of the cell's own, with its length first. Otherwise 0. */
export let alias: usize = 0;

function parseTrimmed(column: Column): Status {
  if (cellLength() === 0 || column.listsAsNull()) return column.statusOfEmpty();
  const kind = column.kind;
  // AssemblyScript does not check that every case is handled, so this stops the build when a `Kind` is added.
  if (Kind.Count !== 8) ERROR("A new Kind needs its parser here, and its path in decodeColumn.");
  if (kind === Kind.Float) return parseDouble(column);
  if (kind === Kind.Date) return parseDate(column);
  if (kind === Kind.Boolean) return parseBoolean(column);
  return kind === Kind.Int || kind === Kind.BigInt ? parseWhole(column) : unreachable();
}

/** Parses the cell last read as a number, boolean or date. Only a cell that fails is looked up among the aliases. */
export function parseCell(column: Column): Status {
  trimCell();
  const start = cellStart;
  const end = cellEnd;
  const status = parseTrimmed(column);
  const aliases = column.aliases;
  alias = 0;
  if (status <= Status.Null || aliases === null) return status;
  const found = aliases.find(start, <u32>(end - start));
  if (found === ABSENT) return status;
  alias = found;
  setCell(alias + 4, alias + 4 + load<u32>(alias));
  return parseTrimmed(column);
}
