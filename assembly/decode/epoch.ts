// Dates that are written as one number.
import { DateToken, Status } from "../abi";
import { REPORT } from "../memory";
import { settleTime } from "./calendar";
import { Column } from "./column";
import { parseDouble } from "./number";

const DAY_MS: f64 = 86400000;
/** A spreadsheet's number for 1 January 1970. */
const EXCEL_1970: f64 = 25569;
/** Before this day, spreadsheets disagree: Excel counts a 29 February 1900. */
const FIRST_EXCEL_DAY: f64 = 61;

export function parseEpoch(column: Column, token: DateToken): Status {
  if (parseDouble(column) !== Status.Ok) return Status.Malformed;
  const count = load<f64>(REPORT);
  const isExcel = token === DateToken.Excel;
  const time = nearest(isExcel ? (count - EXCEL_1970) * DAY_MS : token === DateToken.Unix ? count * 1000 : count);
  if (!(abs(time) < 9e15) || (isExcel && count < FIRST_EXCEL_DAY)) return Status.OutOfRange;
  const seconds = <i64>floor(time / 1000);
  return settleTime(seconds, <i32>(<i64>time - seconds * 1000), isExcel ? column.zone : null);
}
