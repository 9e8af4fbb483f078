// What `npm run hosts` does under each host.
const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");
const { z } = require("zod");

module.exports = async (enumcsv, { fromFile }, { writeParquet }) => {
  const columns = { n: "int", v: enumcsv.defineEnum(["RedOak", "Été"]) };
  const text = `n,v\n${"1,RED_OAK\n2,ÉTÉ\n".repeat(2e6)}`;
  writeFileSync("large.csv", text);
  writeFileSync("large.csv.gz", gzipSync(text, { level: 1 }));
  for (const [source, threads] of [[text], [fromFile("large.csv"), 2], [fromFile("large.csv.gz")]]) {
    let oaks = 0;
    for await (const batch of enumcsv.readBatches(source, { columns, threads, onWarning: assert.fail })) {
      oaks += batch.columns.v.counts()[0];
      // Slow enough for a worker to start and take its share.
      if (threads) await new Promise((resolve) => setTimeout(resolve, 10));
    }
    assert.equal(oaks, 2e6);
  }
  assert.equal(enumcsv.stringify(enumcsv.parse("n,v\n1,ÉTÉ", { columns })), "n,v\r\n1,Été\r\n");
  assert.equal((await enumcsv.inferSchema(fromFile("large.csv"), { limit: 9 })).columns.n, "int");
  assert.equal((await enumcsv.check("n,v\n1,ash", { columns })).badRows, 1);

  const parts = [];
  for await (const part of writeParquet(enumcsv.parse("n,v\n1,ÉTÉ", { columns }))) parts.push(part);
  assert.match(Buffer.concat(parts).toString(), /^PAR1.*Été.*PAR1$/s);

  // Some engines give every error a line and a column of their own.
  const placeOf = ({ line, column }) => [line, column];
  writeFileSync("bad.csv", "n,v\n1,été\nx,été\n");
  const error = await enumcsv.readTable(fromFile("bad.csv"), { columns }).catch((thrown) => thrown);
  assert.deepEqual([...placeOf(error), ...placeOf({ ...error })], [3, "n", 3, "n"]);
  assert.match(error.message, /^bad\.csv:3: /);
  assert.deepEqual(placeOf(await enumcsv.readTable("", { limit: -1 }).catch((thrown) => thrown)), [
    undefined,
    undefined,
  ]);

  const places = [];
  const onSkip = (errors) => places.push(...errors.map((fault) => placeOf({ ...fault }).join()));
  const validate = z.object({ n: z.int().min(0), v: z.enum(["RedOak"]) });
  for await (const row of enumcsv.readRows("n,v\n-1,redoak\n1,RED_OAK\n2,ash", { validate, onInvalid: "skip", onSkip }))
    assert.equal(row.v, "RedOak");
  assert.deepEqual(places, ["2,n", "4,v"]);

  const padded = [gzipSync("n\n1\n"), Buffer.alloc(512), gzipSync("2\n")];
  assert.equal((await enumcsv.readTable(padded)).length, 2);
};
