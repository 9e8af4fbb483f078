import { ExtraFields } from "../../../assembly/abi.js";
import { CsvError } from "../../base/errors.js";
import { notice } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { joinBytes } from "../../base/utf8.js";
import { usualWidthOf } from "../../detect/first-row.js";
import { mayHaveHeader } from "../../detect/readings.js";
import type { Sniffed } from "../../detect/sniff.js";
import type { Input } from "../../kernel/input.js";
import type { RawRecord, Scanner } from "../../kernel/scanner.js";
import type { Settings } from "../../schema/settings.js";
import type { SourceDecoder } from "../../source/source-decoder.js";
import type { TableMeta } from "../../table/batch.js";
import { type Cells, cellsOf, isToSkip, ROWS_KEPT, skippedNote } from "../not-data.js";
import { bindColumns } from "./bind-columns.js";
import { DialectFinder } from "./dialect-finder.js";
import { TopOfFile } from "./top-of-file.js";

function renamed(names: readonly string[], { transformHeader }: Settings): readonly string[] {
  if (typeof transformHeader !== "function") return transformHeader ?? names;
  return names.map((name, index) => {
    const newName: unknown = transformHeader(name, index);
    if (typeof newName === "string") return newName;
    throw new CsvError(
      "bad_option",
      `transformHeader must return a string, but gave ${show(newName)} for ${show(name)}.`,
    );
  });
}

/** Reads all that comes before the first row. It can stop at any point to wait for input. */
export class HeaderReader {
  readonly #top: TopOfFile;
  readonly #dialect: DialectFinder;
  #sniffed: Sniffed | undefined;
  #header: { names: string[]; line: number; namedWidth: number } | undefined;
  #bound: ReturnType<typeof bindColumns> | undefined;
  #rowsToSkip: number;
  /** The line of the first row that `skipRows` passed over. */
  #lineOfSkipped: number | undefined;
  #hasSkippedBrokenQuote = false;
  #skippedCount = 0;
  /** The first few rows that `skipRows` passed over, to be quoted in the note. */
  readonly #skipped: Cells[] = [];

  constructor(input: Input, sourceDecoder: SourceDecoder, scanner: Scanner, settings: Settings) {
    this.#top = new TopOfFile(input, sourceDecoder, scanner, settings);
    this.#dialect = new DialectFinder(this.#top);
    this.#rowsToSkip = settings.skipRows;
    if (settings.keepsPreamble) input.recording = [];
  }

  /** What is known of the table once its header is read, or undefined if more input is needed. */
  advance(): TableMeta | undefined {
    this.#sniffed ??= this.#dialect.advance(this.#keepsLeadingBlanks);
    if (!this.#sniffed || !this.#readHeader(this.#sniffed) || !this.#skipRows()) return undefined;
    return this.#meta(this.#sniffed);
  }

  /** Whether blank lines at the top are rows. */
  get #keepsLeadingBlanks(): boolean {
    const { keepsBlankRows } = this.#top.settings;
    return (
      keepsBlankRows && this.#rowsToSkip === 0 && (!mayHaveHeader(this.#top.settings) || this.#header !== undefined)
    );
  }

  #findFirstRecord(): RawRecord | "none" | undefined {
    return this.#top.findFirstRecord(this.#keepsLeadingBlanks);
  }

  /** Returns false if more input is needed, as does `#skipRows`. */
  #readHeader({ syntax, hasHeader, lacksName }: Sniffed): boolean {
    this.#top.scanner.setDialect(syntax);
    this.#top.scanner.forgetHeader();
    if (this.#header || !hasHeader) return true;
    const first = this.#findFirstRecord();
    if (first === undefined) return false;
    const { line } = this.#top.input;
    const names =
      first === "none"
        ? []
        : [...(lacksName ? [""] : []), ...this.#top.takeNames(first, true)].map((name) => name.trim());
    // Spreadsheets leave unnamed columns at the end, which a row may then leave out.
    this.#header = { names, line, namedWidth: first === "none" ? 0 : first.extent + Number(lacksName === true) };
    return true;
  }

  #skipRows(): boolean {
    while (this.#rowsToSkip > 0) {
      const record = this.#findFirstRecord();
      if (record === undefined) return false;
      if (record === "none") break;
      const { scanner, settings } = this.#top;
      const isWanted = settings.skipRowsLike !== undefined || this.#skippedCount < ROWS_KEPT;
      const cells = isWanted ? cellsOf(scanner, record, settings) : undefined;
      if (cells && !isToSkip(cells, settings.skipRowsLike)) break;
      if (cells) this.#skipped.push(cells);
      this.#skippedCount++;
      this.#hasSkippedBrokenQuote ||= this.#top.scanner.quoteFaults > 0;
      this.#top.takeNames(record, false);
      this.#lineOfSkipped ??= this.#top.input.line;
      this.#top.input.consume(this.#top.input.afterBreak(record.end));
      this.#rowsToSkip--;
    }
    this.#rowsToSkip = 0;
    return true;
  }

  #meta(sniffed: Sniffed): TableMeta | undefined {
    const { warning: sourceWarning } = this.#top.sourceDecoder;
    const settings = sourceWarning ? { ...this.#top.settings, sourceWarning } : this.#top.settings;
    const { syntax, hasHeader } = sniffed;
    const given =
      this.#header?.names ??
      (typeof settings.header === "object" ? settings.header.map((name) => name.trim()) : undefined);
    const line = this.#header?.line ?? this.#lineOfSkipped;
    // Columns are bound now, so that a fault in the header is reported before any in the first row, however the input is chunked.
    if (given)
      this.#bound ??= bindColumns(
        this.#header ? renamed(given, settings) : given,
        given.length,
        settings,
        line ?? this.#top.input.line,
      );
    // The first row is read only if it is needed: for the width when there are no names, or the usual width when there was no
    // sample.
    const first =
      given && (sniffed.usualWidth || given.length === 0 || settings.limit === 0) ? "none" : this.#findFirstRecord();
    if (first === undefined) return undefined;
    if (first !== "none" && !given) this.#top.takeNames(first, false);

    const names = given ?? [];
    // A first row with too many fields is refused later, like any other.
    const width = given?.length ?? (first === "none" ? 0 : Math.min(first.width, settings.maxColumns));
    const isStrict = settings.extraFields === ExtraFields.Refuse;
    const usualWidth = sniffed.usualWidth ?? (first === "none" || first.isBlank ? width : usualWidthOf([first], width));
    const { headers, plans, fields, warnings } =
      this.#bound ?? bindColumns(names, width, settings, line ?? this.#top.input.line);
    return {
      headers,
      plans,
      fields,
      names: hasHeader ? names : [],
      preamble: this.#top.input.recording && joinBytes(this.#top.input.recording),
      hasMark: this.#top.sourceDecoder.hasByteOrderMark,
      width,
      minWidth: settings.padsShortRows ? 0 : isStrict ? width : (this.#header?.namedWidth ?? width),
      usualWidth: isStrict ? width : Math.max(width, usualWidth),
      firstRowLine: this.#top.input.line,
      rowsAreArrays: !given && !settings.plans,
      dialect: {
        delimiter: syntax.delimiter,
        quote: syntax.quote,
        escape: syntax.escape,
        skipInitialSpace: syntax.skipInitialSpace,
        encoding: "utf-8",
        header: hasHeader,
        skipLines: (line ?? this.#top.input.line) - 1,
      },
      warnings: settings.sourceWarning
        ? [notice("doubtful_source", settings.sourceWarning)]
        : [...sniffed.warnings, ...warnings, ...settings.warnings],
      notes: this.#skippedCount > 0 ? [skippedNote("skipRows", this.#skippedCount, this.#skipped)] : [],
      hasSkippedBrokenQuote: this.#hasSkippedBrokenQuote,
    };
  }
}
