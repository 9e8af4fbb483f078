import { execFileSync } from "node:child_process";
import { createReadStream, createWriteStream, readdirSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { inferSchema, parse, readBatches, readRows, readTable, toStream } from "enumcsv";
import { fromFile } from "enumcsv/node";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { collect, cut, errorOf, everyCut } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const TEXT = "k,v\n1,🌲\n2,é\n";
const ROWS = [
  { k: "1", v: "🌲" },
  { k: "2", v: "é" },
];
const bytes = () => new TextEncoder().encode(TEXT);
const onLinux = test.runIf(process.platform === "linux");

/** A source with no end, which says how far it was read and whether it was closed. */
function endless(row = "1,elm\n") {
  const state = { chunks: 0, isClosed: false };
  state.source = (async function* () {
    try {
      yield "k,v\n";
      for (; ; state.chunks++) yield row.repeat(100);
    } finally {
      state.isClosed = true;
    }
  })();
  return state;
}

test.each(
  Object.entries({
    string: () => TEXT,
    Uint8Array: bytes,
    ArrayBuffer: () => bytes().buffer,
    Blob: () => new Blob([TEXT]),
    Response: () => new Response(TEXT),
    Request: () => new Request("http://localhost/", { method: "POST", body: TEXT }),
    "gzipped bytes": () => gzipSync(TEXT),
    "gzipped Response": () => new Response(gzipSync(TEXT)),
    "gzip, a byte at a time": () => cut(gzipSync(TEXT), [1]),
    "joined and padded gzip": () => [
      gzipSync(TEXT.slice(0, 4)),
      gzipSync(TEXT.slice(4)),
      Buffer.alloc(9),
      Buffer.alloc(9),
    ],
    "padded gzip file": () => fromFile(scratch.write("a.gz", Buffer.concat([gzipSync(TEXT), Buffer.alloc(1e6)]))),
    ReadableStream: () => new Blob([TEXT]).stream(),
    "Node stream": () => createReadStream(scratch.write("a.csv", TEXT)),
    "Node stream of text": () => Readable.from(cut(TEXT, [1])),
    "mixed chunks": () => ["k,v\n1,", Buffer.from("🌲\n"), "", "2,é"],
    path: () => fromFile(scratch.write("a.csv", TEXT)),
    URL: () => fromFile(pathToFileURL(scratch.write("a.csv", TEXT))),
    "gzip file": () => fromFile(scratch.write("a.gz", gzipSync(TEXT))),
    "chunks of fromFile": () => Readable.from(fromFile(scratch.write("a.gz", gzipSync(TEXT)))),
  }),
)("%s is a source for every reader", async (_, open) => {
  expect([...(await readTable(open()))]).toEqual(ROWS);
  expect((await collect(readBatches(open()))).flatMap((batch) => [...batch])).toEqual(ROWS);
  expect(await collect(readRows(open()))).toEqual(ROWS);
});

onLinux("fromFile reads a pipe, gzipped too", async () => {
  execFileSync("mkfifo", [scratch.path("pipe")]);
  createWriteStream(scratch.path("pipe")).end(gzipSync(TEXT));
  expect([...(await readTable(fromFile(scratch.path("pipe"))))]).toEqual(ROWS);
});

describe("what follows a member of gzip", () => {
  const [first, second, zeros] = [gzipSync("v\n1\n"), gzipSync("2\n"), Buffer.alloc(40)];
  const padded = Buffer.concat([first, zeros, second, second, Buffer.alloc(1), second, zeros]);
  const withJunk = [[first], [first, zeros]].map((parts) => Buffer.concat([...parts, Buffer.from("3\n")]));

  test("is read if it is another, beyond any padding and at every cut", async () => {
    for (const chunks of everyCut(padded)) expect((await readTable(chunks)).columns.v.slice()).toEqual([..."1222"]);
  });

  test("is an error if it is anything else", async () => {
    for (const chunks of withJunk.flatMap((bytes) => [...everyCut(bytes)]))
      await expect(readTable(chunks)).rejects.toMatchObject({ code: "bad_encoding" });
  });

  test("is never lost in silence by a DecompressionStream", async () => {
    const withoutZlib = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    onTestFinished(() => withoutZlib.mockRestore());
    async function* slowly(chunks) {
      for (const chunk of chunks) yield await new Promise((resolve) => setTimeout(resolve, 2, chunk));
    }
    expect((await readTable(first)).length).toBe(1);
    for (const chunks of [padded, ...withJunk].flatMap((bytes) => [[bytes], cut(bytes, [7])]))
      for (const source of [chunks, slowly(chunks)])
        await expect(readTable(source)).rejects.toMatchObject({ code: "bad_encoding" });
  });
});

test("what is not the file is refused", async () => {
  await expect(readTable(new Response("Not found", { status: 404 }))).rejects.toMatchObject({ code: "bad_option" });
  await expect(readTable(Promise.resolve(TEXT))).rejects.toThrow(/Await the promise/);
  await expect(readTable([["a", "b"]])).rejects.toMatchObject({ code: "bad_option" });
  await expect(readTable(fromFile(scratch.path("absent.csv")))).rejects.toMatchObject({ code: "ENOENT" });
  await expect(readTable(fromFile(scratch.write("cut.gz", gzipSync(TEXT).subarray(0, 20))))).rejects.toThrow(
    /cut\.gz: The gzip data is damaged/,
  );
  expect(errorOf(() => parse(new Blob([TEXT]))).message).toMatch(/use readTable/);
});

test("a slow consumer stops the reading, and leaving the loop closes the source", async () => {
  const state = endless();
  for await (const _ of readRows(state.source)) {
    const before = state.chunks;
    await new Promise((resolve) => setTimeout(resolve, 30));
    expect(state.chunks).toBe(before);
    break;
  }
  expect(state.isClosed).toBe(true);
});

test("limit and an error close the source", async () => {
  const [limited, bad] = [endless(), endless("1,2,3\n")];
  expect((await readTable(limited.source, { limit: 150 })).length).toBe(150);
  await expect(readTable(bad.source)).rejects.toMatchObject({ code: "field_count" });
  expect([limited.isClosed, bad.isClosed, limited.chunks]).toEqual([true, true, 1]);
});

test("an abort ends a read that is waiting, and closes the source", async () => {
  let isCancelled = false;
  const [nodeStream, webStream] = [
    new PassThrough(),
    new ReadableStream({
      cancel: () => {
        isCancelled = true;
      },
    }),
  ];
  for (const source of [nodeStream, webStream])
    await expect(readTable(source, { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
      name: "TimeoutError",
    });
  expect([nodeStream.destroyed, isCancelled]).toEqual([true, true]);
});

test("an abort stops the rows of the batch in hand, and timers run during a read that never waits", async () => {
  const controller = new AbortController();
  const rows = readRows(TEXT, { signal: controller.signal });
  await rows.next();
  controller.abort(new Error("stop"));
  await expect(rows.next()).rejects.toThrow("stop");
  await expect(readTable(endless().source, { columns: {}, signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("with nothing left to detect, a row is given as soon as it has arrived", async () => {
  const stream = new PassThrough();
  stream.write("k,v\n1,a\n");
  const rows = readRows(stream, { delimiter: ",", skipLines: 0, skipInitialSpace: false });
  expect((await rows.next()).value).toEqual({ k: "1", v: "a" });
  await rows.return();
});

test("calls to next that overlap get the rows in order", async () => {
  const rows = readRows(cut(`v\n${Array.from({ length: 200 }, (_, at) => at).join("\n")}`, [7]), {
    columns: { v: "int" },
  });
  const results = await Promise.all(Array.from({ length: 201 }, () => rows.next()));
  expect(results.map(({ value }) => value?.v)).toEqual([...Array(200).keys(), undefined]);
});

onLinux("no file stays open after an early end or an error", async () => {
  const files = [
    scratch.write("long.csv", `k,v\n${"1,2\n".repeat(500_000)}3`),
    scratch.write("long.gz", gzipSync(`k,v\n${"1,2\n".repeat(500_000)}3`)),
  ];
  const before = readdirSync("/proc/self/fd").length;
  for (const file of files) {
    for await (const _ of readBatches(fromFile(file))) break;
    await expect(readTable(fromFile(file))).rejects.toMatchObject({ code: "field_count", line: 500_002, file });
  }
  await expect.poll(() => readdirSync("/proc/self/fd").length).toBeLessThanOrEqual(before);
});

test("progress ends at the size of the file as stored", async () => {
  const zipped = gzipSync(TEXT);
  const reports = [];
  await readTable(fromFile(scratch.write("a.gz", zipped)), { onProgress: (progress) => reports.push(progress) });
  expect(reports.at(-1)).toEqual({ bytesRead: zipped.length, totalBytes: zipped.length, rows: 2 });
});

test("toStream takes an item only when one is read, passes an error on, and ends the iterable when it is cancelled", async () => {
  const seen = [];
  async function* numbers() {
    try {
      for (let number = 0; ; number++) yield seen.push(number);
    } finally {
      seen.push("closed");
    }
  }
  const reader = toStream(numbers()).getReader();
  await reader.read();
  await new Promise((resolve) => setTimeout(resolve, 5));
  await reader.cancel();
  expect(seen).toEqual([0, "closed"]);
  expect(await collect(toStream(parse("a\n1\n2")))).toEqual([{ a: "1" }, { a: "2" }]);
  await expect(collect(toStream(readRows("a,b\n1,2\n3")))).rejects.toMatchObject({ code: "field_count", line: 3 });
  expect(() => toStream("a,b")).toThrow("toStream takes an iterable");
});

test("a form upload is named for what it is, and so is the call that takes the file out", async () => {
  const upload = (content) => {
    const body = new FormData();
    body.set("file", new File([content], "a.csv"));
    return new Request("http://localhost/", { method: "POST", body });
  };
  const sources = [
    upload("a,b\n1,2\n"),
    upload("a\n1").body,
    upload(Uint8Array.of(0x50, 0x4b, 3, 4, 0xff, 0, 0, 0, 0, 0)),
  ];
  const errors = await Promise.all(
    [...sources.map((source) => readTable(source, { onInvalid: "skip" })), inferSchema(upload("a,b\n1,2\n"))].map(
      (read) => read.catch(({ message }) => message),
    ),
  );
  expect(errors).toEqual(Array(4).fill(expect.stringMatching(/multipart form.*formData\(\)/)));
  const form = await upload("a,b\n1,2\n").formData();
  await expect(readTable(form)).rejects.toThrow('form.get("file")');
  const reads = [[form.get("file")], [upload("a,b\n1,2\n"), { skipFooter: 1 }], ["--x\r\na,b\r\n1,2\r\n"]];
  for (const read of reads) expect([...(await readTable(...read))]).toEqual([{ a: "1", b: "2" }]);
});

test.each([
  ["a part of a file", () => new Response("id\n1", { status: 206, headers: { "content-range": "bytes 0-3/9" } }), 1],
  ["all of it", () => new Response("id\n1", { status: 206, headers: { "content-range": "bytes 0-3/4" } }), 0],
  ["a request with no body", () => new Request("http://localhost/"), 1],
  ["an empty file", () => new Response(""), 0],
])("a message that holds %s is warned of, unless it is a whole file", async (_, message, count) => {
  expect((await readTable(message())).warnings).toHaveLength(count);
});
