import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { loadSchema } from "enumcsv";
import { expect, test } from "vitest";
import { GENDER_TARGET, TYPED_IN, TYPED_IN_FILE } from "../fixtures/typed-in.ts";
import { CLI, scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const hasTerminal = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

/** Runs the review in a terminal. `answer` gets what was printed since the last answer. */
function reviewWith(answer) {
  scratch.write("in.csv", TYPED_IN_FILE);
  scratch.write("t.json", JSON.stringify(GENDER_TARGET));
  const command = `"${process.execPath}" "${CLI}" infer in.csv --target t.json --review -o s.json`;
  const child = spawn("script", ["-qec", command, "/dev/null"], {
    cwd: scratch.folder,
    env: { ...process.env, NO_COLOR: "1" },
  });
  let [printed, answers] = ["", 0];
  child.stdout.on("data", (text) => {
    printed += text;
    if (!/(member|top)\? /.test(printed)) return;
    answers++;
    child.stdin.write(`${answer(printed)}\n`);
    printed = "";
  });
  return new Promise((resolve) =>
    child.on("close", (status) =>
      resolve({ status, answers, mapping: JSON.parse(readFileSync(scratch.path("s.json"), "utf8")) }),
    ),
  );
}

test.runIf(hasTerminal)("forty typed-in values reach three members in at most twenty answers", async () => {
  const meant = new Map(TYPED_IN.map(({ value, member }) => [value, member]));
  const { status, answers, mapping } = await reviewWith((printed) => {
    if (printed.includes("Accept these")) return "y";
    const [, value, first] = /"([^"]*)" \(\d+ rows?; \d+ left\) *(?:\[1\] "(\w+)")?/.exec(printed);
    return first === meant.get(value) ? "1" : meant.get(value) === "Other" && !first ? "rest other" : meant.get(value);
  });
  const { type } = loadSchema(mapping).columns.gender;
  expect(TYPED_IN.map(({ value }) => [value, type.tryParse(value)])).toEqual([...meant]);
  expect([meant.size, status, mapping.unknown]).toEqual([40, 0, []]);
  expect(answers).toBeLessThanOrEqual(20);
});

test.runIf(hasTerminal)("a review that is stopped keeps its answers, and the values that were left", async () => {
  const answers = ["n", "female", "", "nobody", "stop"];
  const { status, mapping } = await reviewWith(() => answers.shift());
  expect([status, mapping.columns.gender.aliases, mapping.unknown.length]).toEqual([1, { M: "Female" }, 39]);
});
