import { TextDecoder as StandardDecoder } from "@exodus/bytes/encoding.js";
import { parse } from "enumcsv";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { cut, outcomeOf } from "../support/reading.ts";

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);
const PLAIN = { header: false, delimiter: "\t", quote: null, onInvalid: "skip", lineNumbers: true };

/** Reads each sequence on a line of its own. Gives how many were read, and those that the standard reads otherwise. */
function compare(encoding, sequences) {
  const table = parse(Buffer.from(sequences.flatMap((bytes) => [0x78, ...bytes, 0x0a])), { ...PLAIN, encoding });
  const standard = new StandardDecoder(encoding);
  const wrong = [...table].filter(
    ([text], row) => text !== `x${standard.decode(Uint8Array.from(sequences[table.lineOf(row) - 1]))}`,
  );
  return { read: table.length, wrong };
}

test.each(["big5", "euc-jp", "euc-kr", "gb18030", "gbk", "shift_jis"])(
  "every pair of bytes in %s is read as the standard has it, or refused",
  (encoding) => {
    const pairs = range(0x80, 0x100).flatMap((lead) => range(0x40, 0x100).map((trail) => [lead, trail]));
    const { read, wrong } = compare(encoding, pairs);
    expect(wrong).toEqual([]);
    expect(read).toBeGreaterThan(7000);
  },
);

test("so is every byte of the one-byte encodings", () => {
  const names = [
    ...[2, 3, 4, 5, 6, 7, 8, 10, 13, 14, 15].map((part) => `iso-8859-${part}`),
    ...[874, ...range(1250, 1259)].map((page) => `windows-${page}`),
    ...["ibm866", "koi8-r", "koi8-u", "macintosh", "x-mac-cyrillic"],
  ];
  const bytes = range(0x0e, 0x100).map((byte) => [byte]);
  for (const encoding of names) {
    const { read, wrong } = compare(encoding, bytes);
    expect([encoding, wrong, read > 190]).toEqual([encoding, [], true]);
  }
});

test("euc-kr has every Hangul syllable, however it is cut", async () => {
  const text = String.fromCharCode(...range(0xac00, 0xd7a4));
  const { rows } = await outcomeOf(cut(iconv.encode(`a\n${text}\n`, "cp949"), [7]), { encoding: "euc-kr" });
  expect(rows).toEqual([{ a: text }]);
});

test.each([
  ["gb18030", [0x81, 0x30, 0x81, 0x20]],
  ["euc-jp", [0x8f, 0xa1, 0x20]],
])("invalid %s in chunks of one byte is bad_encoding", async (encoding, bad) => {
  const { error } = await outcomeOf(cut(Buffer.from([0x61, 10, 0x62, 10, ...bad, 10]), [1]), { encoding });
  expect(error).toMatchObject({ code: "bad_encoding", line: 3 });
});
