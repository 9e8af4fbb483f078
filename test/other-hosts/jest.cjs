test("enumcsv runs", () => require("./exercise.cjs")(require("enumcsv"), require("enumcsv/node")), 120_000);
