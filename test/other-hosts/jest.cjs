test(
  "enumcsv runs",
  () => require("./exercise.cjs")(require("enumcsv"), require("enumcsv/node"), require("enumcsv/parquet")),
  120_000,
);
