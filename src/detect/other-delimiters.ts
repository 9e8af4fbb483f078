import { isData } from "./sample.js";

const TIME_OF_DAY = /^([\d/.-]+[ T])?\d\d?:\d\d/;

// k v w
// 1 2 3        a file of one column that spaces or colons would split evenly, into many fields or with a column of numbers
// 4 5 6
export function findOtherDelimiter(lines: readonly string[]): string | undefined {
  if (lines.length < 3 || TIME_OF_DAY.test(lines[0])) return undefined;
  return [" ", ":"].find((mark) => {
    const rows = lines.map((line) => (mark === " " ? (line.match(/"[^"]*"|[^ ]+/g) ?? []) : line.split(mark)));
    const [{ length }, ...body] = rows;
    const columns = [...rows[0].keys()].filter((at) => body.every((cells) => isData(cells[at] ?? "")));
    return length > 1 && body.every((cells) => cells.length === length) && (length > 3 || columns.length * 2 >= length);
  });
}
