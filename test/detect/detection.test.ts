import { parse } from "enumcsv";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { errorOf, everyCut, outcomeOf } from "../support/reading.ts";

const cellsOf = (table) =>
  [table.headers, ...Array.from(table, (row) => table.headers.map((key) => row[key]))].map((cells) => cells.join("¦"));

describe("a quote that is open where the sample ends", () => {
  const rows = (count) => "1,oak\n".repeat(count);

  test("is no sign of backslash escapes, though a path ends in a backslash", () => {
    const table = parse(`k,v\n${rows(58)}2,"C:\\"\n3,"\n"\n4,"\na\nb\n"\n${rows(3)}`);
    expect([table.dialect.escape, ...table.columns.v.slice(58, 61)]).toEqual(['"', "C:\\", "\n", "\na\nb\n"]);
  });

  test("is none below a title either, which troubles both readings alike", () => {
    const table = parse(`Survey\nk,v\n${rows(60)}2,"\\"""\n3,"\n\n"\n${rows(3)}`);
    expect([table.dialect.escape, ...table.columns.v.slice(60, 62)]).toEqual(['"', '\\"', "\n\n"]);
  });

  test.each([0, 100])("is one if it follows a backslash and takes %i rows with it", (count) => {
    const table = parse(`k,v\n2,"5\\""\n${rows(count)}`);
    expect([table.dialect.escape, table.length, table.columns.v.get(0)]).toEqual(["\\", count + 1, '5"']);
  });
});

describe("dialects", () => {
  test.each([
    [
      "commas in the header of a semicolon file",
      "Gewicht, kg;Höhe, m\n1,5;2,5\n",
      ["Gewicht, kg¦Höhe, m", "1,5¦2,5"],
      0,
    ],
    ["pipes in a comma file", "id,tags\n1,a|b|c\n2,d|e|f\n", ["id¦tags", "1¦a|b|c", "2¦d|e|f"], 0],
    ["one column", "note\na; b\nc|d\n", ["note", "a; b", "c|d"], 0],
    ["one column of lists", "tags\na;b\nc;d\n", ["tags", "a;b", "c;d"], 0],
    ["one column with decimal commas", "price\n1,5\n2\n", ["price", "1,5", "2"], 1],
    ["one column of names", "Full name\nOak, red\nFir, silver\n", ["Full name", "Oak, red", "Fir, silver"], 1],
    ["a space before quotes", 'a, b\n1, "x, y"\n', ["a¦b", "1¦x, y"], 0],
    ["a space, but no quotes", "a,b\n1, x\n", ["a¦b", "1¦ x"], 0],
    ["a space after every delimiter", "a, b\n1, x\n", ["a¦b", "1¦ x"], 1],
    ["a padded sep line", "sep=|,,\na|b\n1,2|3\n", ["a¦b", "1,2¦3"], 0],
    ["a padded title", "Survey;;\n;;\na;b;c\nx;y;z\n", ["a¦b¦c", "x¦y¦z"], 1],
    ["a title with another delimiter", "Survey, north\na;b\n1;2\n", ["a¦b", "1¦2"], 1],
    [
      "export lines as wide as the table",
      "Tree survey\nExported,Tuesday\n\nk,v\n1,oak\n2,elm\n",
      ["k¦v", "1¦oak", "2¦elm"],
      1,
    ],
    ["a title above years", '"Source","Bank"\n\nland,code,2019,2020\nx,y,1,2\n', ["land¦code¦2019¦2020", "x¦y¦1¦2"], 1],
    ["an unnamed index column", ",a\n0,x\n", ["column1¦a", "0¦x"], 0],
    ["unnamed last columns", "id,,\n1,2,3\n", ["id¦column2¦column3", "1¦2¦3"], 0],
    ["a blank line under the header", "a,b\n\nx,y\nz,w\n", ["a¦b", "x¦y", "z¦w"], 0],
  ])("%s", (_, text, cells, warnings) => {
    const table = parse(text);
    expect([cellsOf(table), table.warnings.length]).toEqual([cells, warnings]);
  });

  test.each([
    "a,b\n1,2,3\n4,5,6\n",
    "a,b\nx,y,z\np,q,r\n",
    "v\nelm\noak\na,b\nc,d\n",
    "id,tags\n1,a|b|c\n2,d|e|f\n3,4,g|h|i\n5,6,j|k|l\n",
  ])("a header too short for its rows is an error, not a title: %j", (text) => {
    expect(errorOf(() => parse(text)).code).toBe("field_count");
  });

  test("a warning quotes what was passed over, and skipLines overrules it", () => {
    const text = "Tree survey,\nk,v\n1,oak\n";
    expect(parse(text)).toMatchObject({
      warnings: [expect.stringContaining('"Tree survey"')],
      dialect: { skipLines: 1, delimiter: "," },
    });
    expect(parse(text, { skipLines: 0 })).toMatchObject({ length: 2, warnings: [] });
    expect([...parse('say "hi\n\nk\n1', { skipLines: 1 })]).toEqual([{ k: "1" }]);
  });

  test("without a header, no line is taken for a title", () => {
    expect([...parse("Tree survey;\n1,5;2,5\n", { header: false })]).toEqual([
      ["Tree survey", ""],
      ["1,5", "2,5"],
    ]);
  });
});

describe("ranges above numbers", () => {
  const under = (names, cell) =>
    `${names}\n${["N", "E", "S", "W"]
      .map((land, row) => [
        land,
        ...names
          .split(",")
          .slice(1)
          .map((_, at) => cell(row * 7 + at * 3 + 11)),
      ])
      .join("\n")}\n`;

  test.each([
    "r,0-1,6+",
    "r,18-24,25-64,65+",
    "r,<5,5-9",
    "r,10-19,20-29",
    "r,65+",
    "r,0,1-4,5+",
    "r,1,2,3+",
    "r,0.5 - 1.5,1.5+",
  ])("%s is a header, also below a title", (names) => {
    for (const text of [under(names, String), under(names, (value) => value / 8)]) {
      for (const header of [undefined, "auto"])
        expect(parse(text, { header })).toMatchObject({ headers: names.split(","), length: 4, warnings: [] });
      expect(parse(`People by age\n${text}`)).toMatchObject({ headers: names.split(","), length: 4 });
    }
  });

  test.each([
    ["other rows have ranges there", "N,65+,0-1\nE,7,2\nS,18-24,9\nW,3,4\n"],
    ["other numbers stand beside them", "N,6+,0.25\nE,2,0.5\nS,1,0.75\nW,3,0.5\n"],
    ["they are months", "N,2031-04,7\nE,2031-05,2\nS,2031-06,9\nW,2031-07,4\n"],
  ])("are data where %s", (_, text) => {
    expect(parse(text, { header: "auto" }).length).toBe(4);
  });
});

describe("encodings", () => {
  const latin1 = (text) => Buffer.from(text, "latin1");

  test("the fallback to windows-1252 can come late, and says where", () => {
    const table = parse(latin1(`k,v\n${"1,a\n".repeat(300_000)}2,\x80\x93\n`));
    expect([table.columns.v.get(300_000), table.dialect.encoding]).toEqual(["€“", "windows-1252"]);
    expect(table.warnings).toEqual([expect.stringMatching(/Line 300002 .* encoding/)]);
  });

  test.each([
    ["an overlong form", latin1("k\n\xc3\xa9\n\xe0\x80\xaf\n"), {}],
    ["an encoded surrogate", latin1("k\n\xc3\xa9\n\xed\xa0\x80\n"), {}],
    ["a sequence cut by the end", latin1("k\n\xc3\xa9\n\xf0\x9f"), {}],
    ["a stray byte where UTF-8 was asked for", latin1("k\na\n\xe9\n"), { encoding: "utf8" }],
    ["a lone surrogate in UTF-16", Buffer.from("\ufeffk\na\n\ud800x\n", "utf16le"), {}],
    ["half a unit of UTF-16", Buffer.from("\ufeffk\na\nb", "utf16le").subarray(0, -1), {}],
    [
      "a bad pair in Shift_JIS",
      Buffer.concat([iconv.encode("k\n表\n", "shift_jis"), latin1("\x85\x80\n")]),
      { encoding: "shift_jis" },
    ],
    ["a bad byte in Shift_JIS", latin1("k\na\n\xfd\n"), { encoding: "shift_jis" }],
    ["a lead byte before a line end in GBK", latin1("k\na\n\x81\nb\n"), { encoding: "gbk" }],
  ])("%s is bad_encoding at every cut", async (_, bytes, options) => {
    for (const chunks of everyCut(bytes))
      expect((await outcomeOf(chunks, options)).error).toMatchObject({ code: "bad_encoding", line: 3 });
  });

  test("a lone surrogate in text is not hidden either", () => {
    expect(errorOf(() => parse("k\n\ud83c\n"))).toMatchObject({ code: "bad_encoding", line: 2 });
  });

  test.each([
    ["PK\x03\x04\x14\0", /xlsx/],
    ["\xd0\xcf\x11\xe0\xa1", /xls /],
    ["\x1f\x8b\x08\0", /gzip/],
    ["%PDF-1.7\n", /PDF/],
    ["\xff\xfe\0\0a\0\0\0", /UTF-32/],
    ["\x7fELF\x02\x01\x01\0\0\0\0\0", /binary/],
    [`ab\n${"\x01\x02\xfe\x03z".repeat(20)}`, /binary/],
  ])("a file that starts %j is named for what it is", async (start, name) => {
    for (const chunks of everyCut(latin1(start)))
      expect((await outcomeOf(chunks)).error).toMatchObject({
        code: "bad_encoding",
        reason: expect.stringMatching(name),
      });
  });
});
