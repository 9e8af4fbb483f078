// Finds the rows at the top and at the end of a table that are no data.
import { isData, TOTAL } from "../../detect/sample.js";
import { NULL_WORD } from "../../schema/formats.js";

export type Cells = readonly string[];

const MOST_UNDER_HEADER = 3;
const FEWEST_TO_JUDGE_BY = 3;
const UNIT =
  /^(?:[([].*[)\]]|.*[°%µ²³$€£].*|\w{1,5}\/[\w^]{1,5}|[kmcnµ]?(?:g|m|l|s|w|v|a|j|hz|pa|wh)|hpa|min|h|deg\w?|ppm|ft|in|lb|mph|yrs?|days?|units?|usd|eur|gbp)$/i;
const NOTE =
  /^(?:[*#†©]|\(?\d[\d,.]* (?:rows?|records?)\b|(?:sources?|notes?|generated|exported|printed|copyright|end of|totals?|page \d)\b)/i;

function isBlank(cell: string | undefined): boolean {
  return cell === undefined || cell === "" || NULL_WORD.test(cell);
}

/** The columns in which every row has a number, a date or nothing, and some rows have one. */
function dataColumnsOf(rows: readonly Cells[]): number[] {
  const hasData = (at: number): boolean =>
    rows.filter((cells) => isData(cells[at] ?? "")).length >= Math.min(rows.length, FEWEST_TO_JUDGE_BY);
  return [...(rows[0]?.keys() ?? [])].filter(
    (at) => hasData(at) && rows.every((cells) => isBlank(cells[at]) || isData(cells[at])),
  );
}

// id,q1
// {"ImportId":"id"},{"ImportId":"QID1"}      as survey tools write under the header
// ,Response
function isSurveyRow(cells: Cells): boolean {
  return (
    cells.every((cell) => /^\{"\w+":.*\}$/.test(cell)) ||
    (cells[0] === "" && cells.some((cell) => /^(Open-Ended )?Response$/.test(cell)))
  );
}

// k,n
// ,kg          words where all the later rows have numbers: units, or the texts of questions
// 1,4.5
function hasWordsOverNumbers(cells: Cells, below: readonly Cells[]): boolean {
  const typed = below.length >= FEWEST_TO_JUDGE_BY ? dataColumnsOf(below) : [];
  const words = typed.map((at) => cells[at] ?? "").filter((cell) => !isBlank(cell));
  if (words.length === 0 || words.some((word) => isData(word.replace(/^[<>~=]+/, "")))) return false;
  const comesAgain = cells.some((cell, at) => !isBlank(cell) && below.some((other) => other[at] === cell));
  return !comesAgain && (new Set(words).size > 1 || words.every((word) => UNIT.test(word)));
}

/** `rows` are the first under the header, trimmed. */
export function countRowsUnderHeader(rows: readonly Cells[]): number {
  for (let count = Math.min(MOST_UNDER_HEADER, rows.length - 1); count > 0; count--) {
    const below = rows.slice(count);
    const isSurvey = isSurveyRow(rows[count - 1]) && !below.some(isSurveyRow);
    if (isSurvey || rows.slice(0, count).every((cells) => hasWordsOverNumbers(cells, below))) return count;
  }
  return 0;
}

export interface FooterEvidence {
  readonly width: number;
  /** The first rows of the table. */
  readonly head: readonly Cells[];
  /** Whether a row before those at the end has this text in this column. */
  hasText(column: number, text: string): boolean;
}

/** Whether no row before this one has its text in the column. `earlier` are those among the last rows. */
function isNew(cells: Cells, at: number, earlier: readonly Cells[], { hasText }: FooterEvidence): boolean {
  return !hasText(at, cells[at]) && !earlier.some((other) => other[at] === cells[at]);
}

// 4,7
// Total,22     and no earlier row has that label, as the rows of a table with subtotals have
function isTotal(cells: Cells, earlier: readonly Cells[], evidence: FooterEvidence): boolean {
  const at = cells.findIndex((cell) => cell !== "");
  return TOTAL.test(cells[at]) && isNew(cells, at, earlier, evidence) && cells.slice(at + 1).some(isData);
}

// 4,7
// (4 rows)     one cell of words. A last row that was only cut short stays, and so stays an error
function isNote(cells: Cells, earlier: readonly Cells[], evidence: FooterEvidence): boolean {
  const { width, head } = evidence;
  const [text] = cells;
  const isAlone = cells.slice(1).every((cell) => cell === "");
  if (width < 2 || isData(text)) return false;
  if (!isAlone) return cells.length !== width && NOTE.test(text);
  if (NOTE.test(text)) return true;
  // Other words must stand out from the rows above, by being alone, new and long.
  const lengths = head.filter((other) => other.slice(1).some(Boolean)).map(([cell]) => cell.length);
  const isLong = lengths.length > 0 && /\S \S+ \S/.test(text) && text.length > Math.max(...lengths) * 1.5;
  return isLong && isNew(cells, 0, earlier, evidence);
}

/** `rows` are the last of the file, trimmed. */
export function countFooterRows(rows: readonly Cells[], evidence: FooterEvidence): number {
  const lastOfData = rows.findLastIndex(
    (cells, at) => !isTotal(cells, rows.slice(0, at), evidence) && !isNote(cells, rows.slice(0, at), evidence),
  );
  return lastOfData < 0 ? 0 : rows.length - 1 - lastOfData;
}
