import { Report } from "../abi";
import { byteAt, isBreak } from "../bytes";
import { report } from "../memory";
import { isCommentAt } from "./dialect";
import { fieldEnd, fieldStart, isBlank, maxRecordBytes } from "./rows";
import { dropEntriesFrom, index, indexEnd } from "./scan";

/** The entry after the last line break before `entry`. */
function rowStartBefore(entry: usize): usize {
  let first = entry;
  while (first > index && !isBreak(byteAt(fieldEnd(first - 4)))) first -= 4;
  return first;
}

/** The first complete row that is too long, or `end`. In smaller chunks it would end the read before it was complete. */
function findOverlong(end: usize): usize {
  if (fieldStart(end) - fieldStart(index) <= maxRecordBytes) return end;
  let first = index;
  for (let entry = index; entry < end && fieldEnd(entry) - fieldStart(first) <= maxRecordBytes; entry += 4)
    if (isBreak(byteAt(fieldEnd(entry)))) first = entry + 4;
  return first;
}

/**
 * Takes the last `count` rows that are not blank out of the index, or all if there are no more, as they may be a footer.
 * Returns where the last complete row ends.
 */
export function holdBack(count: u32): usize {
  let first = findOverlong(rowStartBefore(indexEnd));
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
