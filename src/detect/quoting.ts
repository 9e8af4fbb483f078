// Backslash escapes and single quotes. Apostrophes, feet and Windows paths are far commoner, so the usual reading must be in trouble.
import type { Syntax } from "../kernel/scanner.js";
import { fitsUnder, type Sample, type SampleScanner } from "./sample.js";

export interface Quoting {
  readonly syntax: Syntax;
  /** The file can be read as usual, but this quote would take the same pair of marks off every cell of a column. */
  readonly mayHaveQuote?: string;
}

/** Broken quotes, rows of another width than most, and the lines that an open quote has taken. */
function troublesOf({ rows, quoteFaults }: Sample, end: number): number {
  const agreeing = Math.max(0, ...rows.map((model) => rows.filter((row) => fitsUnder(model, row)).length));
  return quoteFaults + rows.length - agreeing + Number((rows.at(-1)?.end ?? 0) < end);
}

function opensField(text: string, quote: string, delimiter: string): boolean {
  const starts = ["\n", "\r", delimiter, `${delimiter} `];
  for (let at = text.indexOf(quote); at >= 0; at = text.indexOf(quote, at + 1))
    if (at === 0 || starts.some((before) => text.endsWith(before, at))) return true;
  return false;
}

/** Whether the rows are the usual reading's, and then several more in what that takes for one open quote. */
function readsOnFrom(usual: Sample, { rows }: Sample): boolean {
  return rows.length > usual.rows.length + 1 && usual.rows.every(({ end }, at) => rows[at].end === end);
}

/** `text` is the sample, and `isWhole` says that the file ends with it. */
export function findQuoting(scan: SampleScanner, usual: Syntax, text: string, isWhole: boolean): Quoting {
  const { delimiter } = usual;
  const opensWith = (quote: string): boolean => opensField(text, quote, delimiter);
  const withBackslash = (syntax: Syntax): Syntax[] =>
    text.includes(`\\${syntax.quote}`) ? [{ ...syntax, escape: "\\" }] : [];
  const single = { ...usual, quote: "'", escape: "'" };
  const others = opensWith('"') ? withBackslash(usual) : opensWith("'") ? [single, ...withBackslash(single)] : [];
  if (others.length === 0 || /['\\]/.test(delimiter)) return { syntax: usual };

  const [plain, ...samples] = [usual, ...others].map(scan);
  const end = Math.max(...[plain, ...samples].map(({ rows }) => rows.at(-1)?.end ?? 0));
  const lines = plain.rows.length;
  // Apostrophes that open and close by chance would join lines. A quote that is open where the sample ends proves little.
  const sound = samples.find(
    (sample) =>
      sample.quoteFaults === 0 &&
      troublesOf(sample, end) < troublesOf(plain, end) &&
      (sample.syntax.quote === '"'
        ? troublesOf(sample, 0) < troublesOf(plain, 0) || isWhole || readsOnFrom(plain, sample)
        : sample.rows.length * 2 > lines),
  );

  // "a \"red\" oak"      'oak, red'
  if (
    sound &&
    (sound.syntax.quote === '"' || troublesOf(sound, end) === 0 || troublesOf(sound, end) * 4 < troublesOf(plain, end))
  )
    return sound;
  const quoted = samples.find(
    (sample) => sample.syntax.quote === "'" && sample.quoteFaults === 0 && sample.rows.length === lines,
  );
  if (!quoted) return { syntax: usual };
  const [names, ...body] = scan(usual).rows.map((row) => row.cells().map((cell) => /^ ?'.*'$/.test(cell)));
  // 'k','v'
  if (names?.every(Boolean) && body.length > 0) return quoted;
  const hasQuotedColumn = body.length > 2 && body[0].some((_, at) => body.every((cells) => cells[at]));
  return { syntax: usual, mayHaveQuote: hasQuotedColumn ? "'" : undefined };
}
