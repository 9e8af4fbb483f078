// Dates that are written as one number.
import { DateKind, DateToken, Status, YEAR_0, YEAR_10000 } from "../abi";
import { REPORT } from "../memory";
import { isAtClockChange, settleDay, settleTime } from "./calendar";
import { Column } from "./column";
import { parseDouble, parseFloored } from "./number";
import { Zone } from "./zone";

const DAY_MS: f64 = 86400000;
/** A spreadsheet's number for 1 January 1970. */
const EXCEL_1970: f64 = 25569;
/** Before this day, spreadsheets disagree: Excel counts a 29 February 1900. */
const FIRST_EXCEL_DAY: f64 = 61;

function settleCount(time: f64, zone: Zone | null): Status {
  if (!(time >= <f64>YEAR_0 && time < <f64>YEAR_10000)) return Status.OutOfRange;
  const seconds = <i64>floor(time / 1000);
  return settleTime(seconds, <i32>(<i64>time - seconds * 1000), zone);
}

/** A day's fraction is seldom exact: 17:45 is .7395833333. So it is rounded to the millisecond, and not cut. */
function parseSpreadsheetDays(column: Column): Status {
  if (parseDouble(column) !== Status.Ok) return Status.Malformed;
  const count = column.dateKind === DateKind.DayOfTime ? floor(load<f64>(REPORT)) : load<f64>(REPORT);
  if (count < FIRST_EXCEL_DAY) return Status.OutOfRange;
  const status = settleCount(nearest((count - EXCEL_1970) * DAY_MS), column.zone);
  const isDay = count === floor(count);
  if (!isDay && (column.dateKind === DateKind.Day || column.dateKind === DateKind.Midnight)) return Status.WrongKind;
  return isDay && isAtClockChange(status) ? settleDay(<i32>(count - EXCEL_1970), column.zone as Zone) : status;
}

export function parseEpoch(column: Column, token: DateToken): Status {
  if (token === DateToken.Excel) return parseSpreadsheetDays(column);
  const status = parseFloored(column, token === DateToken.Unix ? 3 : 0);
  return status === Status.Ok ? settleCount(load<f64>(REPORT), null) : status;
}
