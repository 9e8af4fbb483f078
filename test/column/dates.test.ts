import { check, parse, readTable, stringify } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { describe, expect, test } from "vitest";
import { cleaned, cut, errorOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const columnsOf = (spec) => ({ v: { type: "date", ...spec } });
const tableOf = (texts, spec) => parse(`v\n${texts.join("\n")}\n`, { columns: columnsOf(spec), delimiter: "|" });
const read = (text, spec) =>
  tableOf([text], { ...spec, fallback: null })
    .columns.v.get(0)
    ?.toISOString();

/** What is written for rows, which the host formats, and for a table, which the kernel does. */
function written(times, spec, more) {
  const table = tableOf(times);
  const [byHost, byKernel] = [[...table], table].map((rows) =>
    stringify(rows, { columns: columnsOf(spec), header: false, newline: "\n", ...more }),
  );
  expect(byKernel).toBe(byHost);
  return byHost.trim().split("\n");
}

describe("a count", () => {
  test.each([
    ["253402300799.9999", "unix", "9999-12-31T23:59:59.999Z"],
    ["253402300800", "unix", undefined],
    ["-62167219200", "unix", "0000-01-01T00:00:00.000Z"],
    ["-62167219200.0001", "unix", undefined],
    ["1e999999999999", "unix", undefined],
    ["1735689600000000", "unix-ms", undefined],
    ["2958465.5", "excel", "9999-12-31T12:00:00.000Z"],
    ["2958466", "excel", undefined],
    ["1609459260000", ["unix", "unix-ms"], "2021-01-01T00:01:00.000Z"],
    ["20240131", ["excel", "yyyyMMdd"], "2024-01-31T00:00:00.000Z"],
  ])("%s in %j is a date only in the years 0 to 9999", (text, layout, expected) => {
    expect(read(text, { layout })).toBe(expected);
  });

  test.each([
    ["1704067199.9996", "unix", "2023-12-31T23:59:59.999Z"],
    ["1704067199.99999999999999999999", "unix", "2023-12-31T23:59:59.999Z"],
    ["1.704067199123e9", "unix", "2023-12-31T23:59:59.123Z"],
    ["1.001", "unix", "1970-01-01T00:00:01.001Z"],
    ["-0.0004", "unix", "1969-12-31T23:59:59.999Z"],
    ["-0", "unix", "1970-01-01T00:00:00.000Z"],
    ["1704067199999.6", "unix-ms", "2023-12-31T23:59:59.999Z"],
  ])("%s in %s drops the digits beyond the millisecond, as ISO 8601 does", (text, layout, expected) => {
    expect(read(text, { layout })).toBe(expected);
  });

  test("loses no millisecond to rounding", () => {
    const times = Array.from({ length: 2000 }, (_, at) => (at < 1000 ? 1000 : 1704067198000) + at);
    const texts = times.map((time) => String(time).replace(/...$/, ".$&"));
    expect([...tableOf(texts, { layout: "unix" }).columns.v.values]).toEqual(times);
  });

  test("of a spreadsheet's days is rounded, as its fraction falls short of the time that it shows", () => {
    expect(read("45322.7395833333", { layout: "excel" })).toBe("2024-01-31T17:45:00.000Z");
  });

  test.each(["unix", "unix-ms", "excel"])("in %s is not written where it would not be read", (layout) => {
    for (const v of [new Date("+010000-01-01"), new Date("-000001-12-31")])
      expect(errorOf(() => stringify([{ v }], { columns: columnsOf({ layout }) })).code).toBe("invalid_value");
  });
});

describe("a list of layouts", () => {
  test("writes each date in the first that keeps it", () => {
    const layout = ["yyyy", "MM/yyyy", "d/M/yy", "d/M/yyyy", "d/M/yyyy HH:mm", "d/M/yyyy HH:mm:ss.S", "unix-ms"];
    const cells = {
      "2031-01-01": "2031",
      "2031-02-01": "02/2031",
      "2031-01-13": "13/1/31",
      "1931-02-13": "13/2/1931",
      "2031-02-13T17:45": "13/2/2031 17:45",
      "2031-02-13T17:45:00.5": "13/2/2031 17:45:00.5",
      "2031-02-13T17:45:00.51": "1928771100510",
    };
    expect(written(Object.keys(cells), { layout })).toEqual(Object.values(cells));
  });

  test("passes over one that an earlier one would read as another date", () => {
    const layout = ["yyyy", "unix", "d/M/yyyy HH:mm:ss"];
    expect(written(["1970-01-01T00:33:20"], { layout })).toEqual(["1/1/1970 00:33:20"]);
  });

  test("writes the second of a repeated hour with its offset", () => {
    const spec = { layout: ["yyyy-MM-dd HH:mm", "yyyy-MM-dd HH:mmXXX"], timeZone: "America/New_York" };
    expect(written(["2022-11-06T05:30Z", "2022-11-06T06:30Z"], spec)).toEqual([
      "2022-11-06 01:30",
      "2022-11-06 01:30-05:00",
    ]);
  });

  test("refuses a date that none keeps", () => {
    const [table, columns] = [tableOf(["2031-02-13T17:45:30"]), columnsOf({ layout: ["d/M/yyyy", "d/M/yyyy HH:mm"] })];
    for (const rows of [table, [...table]])
      expect(errorOf(() => stringify(rows, { columns })).message).toContain("2031-02-13T17:45:30");
  });
});

describe("a single layout", () => {
  const spec = { layout: "dd/MM/yyyy" };

  test("leaves out what it lacks, with one warning", () => {
    const [times, warnings] = [["2031-02-12", "2031-02-13T17:45", "2031-02-14T09:00"], []];
    const days = ["12/02/2031", "13/02/2031", "14/02/2031"];
    expect(written(times, spec)).toEqual(days);
    expect(written(times, spec, { onWarning: (warning) => warnings.push(warning) })).toEqual(days);
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining("2031-02-13T17:45")));
  });

  test("does not cut the fallback that clean would put in", async () => {
    const columns = columnsOf({ ...spec, fallback: new Date("2031-02-13T17:45Z") });
    expect(String((await cleaned("v\nsoon\n", { columns })).bytes)).toBe("v\nsoon\n");
  });
});

describe("a day with no time", () => {
  test.each([
    ["2024-09-08", "yyyy-MM-dd", "America/Santiago", "2024-09-08T04:00:00.000Z"],
    ["8 Sep 2024", ["d MMM yyyy", "d MMM yyyy HH:mm"], "America/Santiago", "2024-09-08T04:00:00.000Z"],
    ["45543", "excel", "America/Santiago", "2024-09-08T04:00:00.000Z"],
    ["2023-10", "yyyy-MM", "America/Asuncion", "2023-10-01T04:00:00.000Z"],
    ["1919-03-31", "yyyy-MM-dd", "America/Toronto", "1919-03-31T04:30:00.000Z"],
    ["2023-11-05", "yyyy-MM-dd", "America/Havana", "2023-11-05T04:00:00.000Z"],
  ])("%s in %j and %s is its first instant, and is written back as it was", (text, layout, timeZone, time) => {
    const table = tableOf([text, text], { layout, timeZone });
    expect([table.columns.v.slice(), table.warnings]).toEqual([Array(2).fill(new Date(time)), []]);
    expect(written([time], { layout, timeZone }, { onWarning: expect.unreachable })).toEqual([text]);
  });

  test("is refused if the clocks skipped all of it, and so is a skipped time", () => {
    expect(read("2011-12-30", { timeZone: "Pacific/Apia" })).toBeUndefined();
    expect(read("2024-09-08 00:00", { timeZone: "America/Santiago" })).toBeUndefined();
  });
});

describe("a repeated hour", () => {
  const date = { type: "date", timeZone: "America/New_York" };
  const options = { columns: { n: "int", end: date, start: date }, onInvalid: "skip" };
  const usual = "1,2022-11-06 00:59,2022-11-06 02:00\n";
  const odd = "bad,2022-11-06 01:00,2022-11-06 01:00\n1,2022-11-06 01:00,2022-11-06 01:59\n";
  const warning = (count, line) =>
    expect.stringMatching(`^Found ${count} times \\(the first on line ${line}, in the column "start"\\).*offsets`);

  test("gets one warning, of the rows that are kept, in any chunks", async () => {
    const text = `n,start,end\n${(usual.repeat(100) + odd).repeat(3)}`;
    for (const size of [1, 50, 1e6])
      expect((await readTable(cut(text, [size]), options)).warnings).toEqual([warning(6, 103)]);
  });

  test("gets the same on several threads, and from check", async () => {
    const file = fromFile(scratch.write("hours.csv", `n,start,end\n${(usual.repeat(200_000) + odd).repeat(6)}`));
    const warnings = [...(await readTable(file, { ...options, threads: 2 })).warnings];
    await check(file, { ...options, threads: 2, onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual(Array(2).fill(warning(12, 200_003)));
  });

  test("gets none where the cell has an offset, or the zone never changes", () => {
    expect(tableOf(["2022-11-06 01:00-05:00"], date).warnings).toEqual([]);
    expect(tableOf(["2022-11-06 01:00"], { timeZone: "-05:00" }).warnings).toEqual([]);
  });
});
