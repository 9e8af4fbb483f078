import { Report, Status } from "../abi";
import { byteAt, isBreak } from "../bytes";
import { report } from "../memory";
import { fieldStride, isCommentAt } from "./dialect";
import { fieldFaultSeenAt, fieldStatus, findFieldEnd } from "./field";
import { isBlank, maxRecordBytes } from "./rows";
import { dropEntriesFrom, fieldEnd, fieldStart, index, indexEnd, quoteFaults } from "./scan";

/** The entry after the last line break before `entry`. */
function rowStartBefore(entry: usize): usize {
  let first = entry;
  while (first > index && !isBreak(byteAt(fieldEnd(first - 4)))) first -= 4;
  return first;
}

/** How far the scan had to look to end the field of an entry. For a broken quote, that may be beyond its row. */
function reachOf(entry: usize, end: usize, isFinal: bool): usize {
  findFieldEnd(fieldStart(entry), end, isFinal);
  return fieldStatus === Status.Ok ? fieldEnd(entry) : fieldFaultSeenAt;
}

/** The first complete row that is too long, or `limit`. In smaller chunks it would end the read before it was complete. */
function findOverlong(limit: usize, end: usize, isFinal: bool): usize {
  if (end - fieldStart(index) <= maxRecordBytes) return limit;
  let first = index;
  for (let entry = index; entry < limit; ) {
    const start = fieldStart(first);
    const reach = quoteFaults && !isCommentAt(start, end) ? reachOf(entry, end, isFinal) : fieldEnd(entry);
    if (reach - start > maxRecordBytes) break;
    if (isBreak(byteAt(fieldEnd(entry)))) first = entry += 4;
    else entry += fieldStride();
  }
  return first;
}

/**
 * Takes the last `count` rows that are not blank out of the index, or all if there are no more, as they may be a footer.
 * Returns where the last complete row ends.
 */
export function holdBack(count: u32, scanEnd: usize, isFinal: bool): usize {
  let first = findOverlong(rowStartBefore(indexEnd), scanEnd, isFinal);
  report(Report.MetOverlong, <usize>(first < rowStartBefore(indexEnd)));
  const end = fieldStart(first);
  for (let left = count; left > 0 && first > index; ) {
    const last = first - 4;
    first = rowStartBefore(last);
    if (!isBlank(first, last) && !isCommentAt(fieldStart(first), fieldEnd(last))) left--;
  }
  dropEntriesFrom(first);
  return end;
}
