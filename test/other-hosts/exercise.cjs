// What `npm run hosts` does under each host.
const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");
const { gzipSync } = require("node:zlib");

module.exports = async (enumcsv, { fromFile }) => {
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
};
