// Tells from its first bytes how a file is encoded, or that it is not text.
import { CsvError, faultOf, toError } from "../base/errors.js";
import { hint, set } from "../base/notice.js";

/** As many bytes as `identify` looks at. */
export const HEAD_BYTES = 512;

const SAVE_AS_CSV = "Save or export it as CSV.";
const UNPACK = "Unpack it first.";

const SIGNATURES: readonly (readonly [start: string, name: string, cure: string])[] = [
  ["PK\x03\x04", "a zip archive, such as an xlsx or ods workbook", "Save the sheet as CSV, or unpack the archive."],
  ["PK\x05\x06", "an empty zip archive", UNPACK],
  ["\xd0\xcf\x11\xe0", "an xls workbook or another old Office file", SAVE_AS_CSV],
  ["\x1f\x8b", "gzip data", "Read it with readTable or readBatches, which unpack it."],
  ["\x28\xb5\x2f\xfd", "zstd data", UNPACK],
  ["\xfd7zXZ", "xz data", UNPACK],
  ["7z\xbc\xaf", "a 7z archive", UNPACK],
  ["Rar!\x1a", "a rar archive", UNPACK],
  ["BZh91AY&SY", "bzip2 data", UNPACK],
  ["PAR1\x15", "a Parquet file", SAVE_AS_CSV],
  ["ARROW1\0", "an Arrow file", SAVE_AS_CSV],
  ["SQLite format 3\0", "an SQLite database", SAVE_AS_CSV],
  ["%PDF-", "a PDF document", SAVE_AS_CSV],
  ["\x89PNG", "a PNG image", ""],
  ["\xff\xd8\xff", "a JPEG image", ""],
  ["\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8."],
  ["\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8."],
];

const BYTE_ORDER_MARKS: readonly (readonly [mark: string, encoding: string])[] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

export interface FileKind {
  /** Undefined if the start of the file does not show it. The first non-ASCII byte then decides. */
  readonly encoding: string | undefined;
  readonly markLength: number;
}

function startsWith(bytes: Uint8Array, start: string): boolean {
  for (let at = 0; at < start.length; at++) if (bytes[at] !== start.charCodeAt(at)) return false;
  return true;
}

function notCsv(name: string, cure: string): CsvError {
  return new CsvError("bad_encoding", `This is ${name}, not CSV text. ${cure}`.trim());
}

export function binaryData(): CsvError {
  return toError(
    faultOf("bad_encoding", "This is binary data, not CSV text.", [
      hint`If it is text in an unusual encoding, ${set("encoding")}.`,
    ]),
  );
}

/** A boundary, and the first header of a part. */
const FORM_START = /^--[^\r\n]{1,70}\r\n(?:content-[^\r\n]*\r\n){0,3}content-disposition: *form-data/i;

/** `start` is the text from the first line that is not blank. */
export function refuseMultipartForm(start: string): void {
  if (!FORM_START.test(start)) return;
  throw toError(
    faultOf("bad_encoding", "This is a multipart form upload, not CSV text.", [
      'Take the file out of it first, with (await request.formData()).get("file").',
    ]),
  );
}

/** What a failed download leaves under the file's name, such as a page that asks to sign in. */
const MARKUP: readonly (readonly [start: RegExp, name: string])[] = [
  [/^\s*(?:<!--[\s\S]*?-->\s*)*<(?:!doctype html|html|head|table)[\s>]/i, "an HTML page"],
  [/^\s*<\?xml\s/, "an XML document"],
  [/^\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:/, "JSON"],
];

/** Throws if the text is HTML, XML or JSON. `start` is the text from the first line that is not blank. */
export function refuseMarkup(start: string): void {
  const [, name] = MARKUP.find(([pattern]) => pattern.test(start)) ?? [];
  if (!name) return;
  throw toError(
    faultOf("bad_encoding", `This is ${name}, not CSV text.`, [
      "If it was downloaded, the server may have sent it in place of the file. ",
      hint`If it is CSV after all, ${set("delimiter")}.`,
    ]),
  );
}

/** Whether bytes hold more control characters than any text would. */
export function looksBinary(bytes: Uint8Array): boolean {
  let controls = 0;
  for (const byte of bytes) if (byte < 9 || (byte > 13 && byte < 27)) controls++;
  return controls > 4 && controls * 20 > bytes.length;
}

/** Detects UTF-16 with no byte-order mark by its ASCII characters, whose zero bytes are all at even or all at odd offsets. */
export function findUtf16(head: Uint8Array): string | undefined {
  let little = 0;
  let big = 0;
  const isText = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || (byte >= 9 && byte <= 13);
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at] === 0 && head[at + 1] === 0) return undefined;
    if (head[at + 1] === 0 && isText(head[at])) little++;
    if (head[at] === 0 && isText(head[at + 1])) big++;
  }
  if (Math.max(little, big) < Math.max(2, head.length / 24, Math.min(little, big) * 3)) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

/** `head` is the first line and a byte more. A byte-order mark beats the encoding given, as in a browser. */
export function identify(head: Uint8Array, given: string | undefined): FileKind {
  for (const [start, name, cure] of SIGNATURES) if (startsWith(head, start)) throw notCsv(name, cure);
  for (const [mark, encoding] of BYTE_ORDER_MARKS)
    if (startsWith(head, mark)) return { encoding, markLength: mark.length };
  if (given !== undefined || !head.includes(0)) return { encoding: given, markLength: 0 };
  const encoding = findUtf16(head);
  const firstBreak = head.findIndex((byte) => byte === 10 || byte === 13);
  if (!encoding && (firstBreak < 0 || head.indexOf(0) < firstBreak)) throw binaryData();
  return { encoding, markLength: 0 };
}
