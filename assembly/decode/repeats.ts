// Numbers the cells of a string column that repeat, so that the host makes one string for all of them.
import { NO_REPEAT } from "../abi";
import { entryOf, numberOf, rowAt } from "../scan/rows";
import { fieldEnd, fieldStart } from "../scan/scan";
import { Column } from "./column";
import { Spellings } from "./spellings";

/** With fewer rows, filling the cache costs more than it saves. */
const MIN_ROWS: u32 = 1024;

/** Writes a byte for each row, the same for equal cells. Returns false, from then on, once too few repeat. */
export function numberRepeats(column: Column, count: u32, fieldOffset: usize, out: usize): bool {
  if (count < MIN_ROWS || column.seldomRepeats) return false;
  if (!changetype<usize>(column.spellings)) column.spellings = Spellings.create(false, NO_REPEAT + 1);
  const cache = column.spellings;
  let misses: u32 = 0;
  for (let row: u32 = 0; row < count; row++) {
    row = numberOf(cache.matchRows(rowAt(row), rowAt(count), fieldOffset, out + row, 1));
    if (row === count) break;
    if (++misses > <u32>NO_REPEAT + (row >> 4)) {
      column.seldomRepeats = true;
      return false;
    }
    const entry = entryOf(row, fieldOffset);
    // Longer keys would empty the cache, whose numbers are in use.
    cache.longCells = 0;
    if (cache.count < <u32>NO_REPEAT)
      cache.add(fieldStart(entry), <u32>(fieldEnd(entry) - fieldStart(entry)), cache.count);
    store<u8>(out + row, NO_REPEAT);
  }
  return true;
}
