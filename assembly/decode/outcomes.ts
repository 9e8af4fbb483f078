// What became of each cell of the column being decoded: one `Status` byte a row, and the counts for the report.
import { Fallback, Kind, NONE, Report, Status } from "../abi";
import { Area, addToReport, REPORT, report, reserve } from "../memory";
import { setCell } from "../scan/cell";
import { Column } from "./column";
import { findMember, ordinal } from "./members";

let states: usize = 0;

export function startOutcomes(count: u32): void {
  states = reserve(Area.States, count);
  memory.fill(states, Status.Ok as u8, count);
  report(Report.States, states);
  report(Report.NullCount, 0);
  report(Report.FallbackCount, 0);
  report(Report.CellFaultCount, 0);
  report(Report.RepeatedHours, 0);
}

export function noteRepeatedHour(row: u32): void {
  if (!load<u32>(REPORT, Report.RepeatedHours * 4)) report(Report.FirstRepeatedHour, row);
  addToReport(Report.RepeatedHours, 1);
}

/** Records a cell that has no value of its own. Returns true if the fallback value stands in. */
export function settle(column: Column, row: u32, status: Status): bool {
  let outcome = status;
  if (status !== Status.Null && status !== Status.TooManyCategories && column.fallback !== Fallback.None) {
    addToReport(Report.FallbackCount, 1);
    if (column.fallback === Fallback.Value) return true;
    outcome = Status.Null;
  }
  store<u8>(states + row, outcome);
  addToReport(outcome === Status.Null ? Report.NullCount : Report.CellFaultCount, 1);
  return false;
}

/** The first row from `first` on whose cell could not be read, or one from `count` on. */
export function findFault(first: u32, count: u32): u32 {
  let row = first;
  let found = 0;
  for (; row < count && !found; row += 16)
    found = i8x16.bitmask(i8x16.gt_s(v128.load(states + row), i8x16.splat(<i8>Status.Null)));
  return found ? row - 16 + ctz(found) : count;
}

/** The cells so far that were bad, whether or not a fallback stood in. */
export function badCellCount(): u32 {
  return load<u32>(REPORT, Report.FallbackCount * 4) + load<u32>(REPORT, Report.CellFaultCount * 4);
}

export function fallbackOrdinal(column: Column, row: u32): i32 {
  if (column.kind === Kind.Enum) return load<i32>(column.fallbackBytes);
  setCell(column.fallbackBytes, column.fallbackBytes + column.fallbackLength);
  if (findMember(column) === Status.Ok) return ordinal;
  settle(column, row, Status.TooManyCategories);
  return NONE;
}
