// What to use in place of an option of Papa Parse, csv-parse or csv-stringify.

/** The option names are in lower case and without `_`, because csv-parse accepts both camelCase and snake_case. */
const ADVICE: readonly (readonly [names: string, advice: string])[] = [
  [
    "skipemptylines skiprecordswithemptyvalues",
    'Lines of only spaces and delimiters are skipped by default, but a quoted empty cell makes a row. To keep them all, set blankRows to "keep".',
  ],
  [
    "dynamictyping cast castdate transform",
    "Give the columns their types in columns, or check each row with validate.",
  ],
  ["step onrecord", "Loop over readRows instead."],
  ["chunk chunksize", "Loop over readBatches instead, which takes batchSize."],
  ["complete error", "Await readTable instead, which throws its errors."],
  ["preview", "Use limit, which counts rows. To read them all, leave it out: 0 reads none."],
  ["to", "Use limit, which counts the rows after those of skipRows. To read them all, leave it out."],
  ["toline", "No option stops at a line. Use limit, which counts rows, and not the header or blank lines."],
  ["from", "Use skipRows, which counts the rows before that one."],
  ["fromline skipfirstnlines beforefirstchunk", "Use skipLines, which counts the lines above the header."],
  ["comments", "Use comment."],
  ["commentnoinfix", "Use comment alone: it counts only at the start of a line."],
  ["quotechar", "Use quote."],
  ["escapechar", "Use escape. Inside quotes, it escapes a quote or itself."],
  ["quotes quoted", "To write quotes around every cell, use quoteAlways."],
  ["fastmode relaxquotes", "A quote inside a bare field is plain text. To read all quotes so, set quote to null."],
  ["delimiterstoguess", "The delimiter is detected, unless you set delimiter."],
  ["newline recorddelimiter", "LF, CRLF and CR all end a row, and nothing else can. A writer takes newline."],
  ["bom", "A byte-order mark is always detected."],
  ["ltrim", "Use skipInitialSpace, or trim for both ends."],
  ["rtrim", "Use trim, which trims both ends."],
  [
    "relaxcolumncount relaxcolumncountless relaxcolumncountmore",
    'Set ragged to "pad" to fill short rows, or to "cut" to drop extra cells too.',
  ],
  ["skiprecordswitherror", 'Set onInvalid to "skip".'],
  ["maxrecordsize", "Use maxRecordBytes."],
  ["info raw", 'For the line of each row, declare a column of the type "line".'],
  ["match", "Give it to defineEnum. Only readRows takes it, beside validate."],
  ["download", "Give the response of fetch as the source."],
  ["worker", "Import from enumcsv/browser, or in Node set threads."],
];

export function adviseOnForeignOption(name: string): string | undefined {
  const key = name.toLowerCase().replaceAll("_", "");
  return ADVICE.find(([names]) => names.split(" ").includes(key))?.[1];
}
