// Finds the rows under a header that are not data.
import { isData } from "../../detect/sample.js";
import type { Cells } from "../../read/not-data.js";
import { dataColumnsOf, isBlank, MIN_TO_JUDGE_BY } from "./cells.js";

const MAX_UNDER_HEADER = 3;
const UNIT =
  /^(?:[([].*[)\]]|.*[°%µ²³$€£].*|\w{1,5}\/[\w^]{1,5}|[kmcnµ]?(?:g|m|l|s|w|v|a|j|hz|pa|wh)|hpa|min|h|deg\w?|ppm|ft|in|lb|mph|yrs?|days?|units?|usd|eur|gbp)$/i;

// id,q1
// {"ImportId":"id"},{"ImportId":"QID1"}      as survey tools write under the header
// ,Response
function isSurveyRow(cells: Cells): boolean {
  return (
    cells.every((cell) => /^\{"\w+":.*\}$/.test(cell)) ||
    (cells[0] === "" && cells.some((cell) => /^(Open-Ended )?Response$/.test(cell)))
  );
}

// id,state
// --,-----     as a database's console underlines its header
function isUnderline(cells: Cells, below: readonly Cells[]): boolean {
  const isLine = (row: Cells): boolean => row.every((cell) => /^:?[-=_]*:?$/.test(cell));
  return isLine(cells) && cells.some((cell) => cell.length > 1) && !below.some(isLine);
}

// k,n
// ,kg          words where all the later rows have numbers: units, or the texts of questions
// 1,4.5
function hasWordsOverNumbers(cells: Cells, below: readonly Cells[]): boolean {
  const typed = below.length >= MIN_TO_JUDGE_BY ? dataColumnsOf(below) : [];
  const words = typed.map((at) => cells[at] ?? "").filter((cell) => !isBlank(cell));
  if (words.length === 0 || words.some((word) => isData(word.replace(/^[<>~=]+/, "")))) return false;
  const comesAgain = cells.some((cell, at) => !isBlank(cell) && below.some((other) => other[at] === cell));
  return !comesAgain && (new Set(words).size > 1 || words.every((word) => UNIT.test(word)));
}

/** `rows` are the first under the header. */
export function countRowsUnderHeader(rows: readonly Cells[]): number {
  for (let count = Math.min(MAX_UNDER_HEADER, rows.length - 1); count > 0; count--) {
    const below = rows.slice(count);
    const isSurvey = isSurveyRow(rows[count - 1]) && !below.some(isSurveyRow);
    const isNoData = (cells: Cells): boolean => isUnderline(cells, below) || hasWordsOverNumbers(cells, below);
    if (isSurvey || rows.slice(0, count).every(isNoData)) return count;
  }
  return 0;
}
