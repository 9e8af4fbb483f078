// What became of each cell of the column being decoded: one `Status` byte a row, and the counts for the report.
import { Fallback, Kind, NONE, Report, Status } from "../abi";
import { Area, addToReport, REPORT, report, reserve } from "../memory";
import { setCell } from "../scan/cell";
import { Column } from "./column";
import { findMember, ordinal } from "./members";

export let states: usize = 0;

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
// @inline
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

/** One bit for each of the 64 rows from `first` on, and before `count`, whose cell could not be read. */
export function faultsAmong(first: u32, count: u32): u64 {
  let faults: u64 = 0;
  for (let at: u32 = 0; at < 64; at += 16) {
    const areFaults = i8x16.gt_s(v128.load(states + first + at), i8x16.splat(<i8>Status.Null));
    faults |= (<u64>i8x16.bitmask(areFaults)) << (<u64>at);
  }
  return count - first < 64 ? faults & (((<u64>1) << (<u64>(count - first))) - 1) : faults;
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
