// The names of the command's inputs and outputs.
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch.ts";
import { runShell } from "../support/shell.ts";

const scratch = scratchFolder();
scratch.write("s.json", JSON.stringify({ columns: { v: "int" } }));
let folders = 0;

/** In a new folder, where `in.csv` has a good row and a bad one. */
function shell(lines) {
  const folder = `case${folders++}`;
  return runShell(`mkdir ${folder}; cd ${folder}; printf 'v\\n1\\nq\\n' >in.csv; ${lines}`, scratch.folder);
}

describe("a pattern that the shell left alone", () => {
  const files = `mkdir -p d/e 'x [1]' m9.csv; put() { printf 'v\\n%s\\n' "$1" >"$2"; }
    put 2 m2.csv; put 1 m1.csv; put 10 m10.csv; put 3 d/e/n.csv; put 4 'x [1]/a (2) {b,c}.csv'; put 5 'q?.csv'; put 6 q1.csv
    put 7 .m.csv; ln -s d/e/n.csv link.csv`;

  test.each([
    ["'m*.csv'", "1 10 2"],
    ["'m?.csv' m10.csv", "1 2 10"],
    ["'*m.csv' || echo none", "none"],
    ["'*/*/n.csv'", "3"],
    ["'l*'", "3"],
    ['"$PWD/d/../m1*"', "1 10"],
    ["'x [1]/a (?) {b,c}*'", "4"],
    ["'? [1]/*'", "4"],
    ["'q?.csv'", "5"],
  ])("%s gives the rows %s", (names, rows) => {
    const { stdout } = shell(`${files}; enumcsv convert --newline lf ${names}`);
    expect(stdout.replace("v\n", "").trim().split("\n").join(" ")).toBe(rows);
  });

  test.each(["count", "infer", "check -s ../s.json", "clean -s ../s.json", "convert"])(
    "is expanded by %s",
    (command) => {
      const [byPattern, byName] = ["'d/*/*.csv'", "d/e/n.csv"].map((name) =>
        shell(`${files}; enumcsv ${command} ${name}`),
      );
      expect(byPattern).toMatchObject({ status: 0, stdout: byName.stdout });
    },
  );

  test.each([
    ["convert 'z*.csv'", "Cannot read z*.csv: no file matches"],
    ["clean 'm*.csv' -s ../s.json", "clean takes one file, but m*.csv matches 3."],
    ["convert 'm*.csv' -o m2.csv", "also uses that file"],
    ["infer 'm*.csv' -o m2.csv", "also uses that file"],
  ])("%s is refused", (line, reason) => {
    expect(shell(`${files}; enumcsv ${line}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });
});

describe("an output", () => {
  const links = "mkdir -p real/inner; ln -s real alias; ln -s real/inner deep; ln -s real/o.csv far; ln -s far farther";

  test.each(["alias/o.csv", "deep/../o.csv", "far", "farther"])("that is not there yet is also known as %s", (name) => {
    const { status, stderr } = shell(`${links}; enumcsv clean in.csv -s ../s.json -o real/o.csv --rejects ${name}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining("also uses that file")]);
  });

  test.each(["farther", "deep/up"])("is written through the link %s, whose file is not there yet", (name) => {
    const line = `ln -s ../o.csv real/inner/up; enumcsv convert in.csv --newline lf -o ${name}; test -L ${name}; cat real/o.csv`;
    expect(shell(`${links}; ${line}`).stdout).toBe("v\n1\nq\n");
  });

  test("is told from an input whose inode is the same as a double", () => {
    scratch.write(
      "inodes.cjs",
      `const fs = require("fs"), { statSync } = fs;
      fs.statSync = (path, options) => {
        const stats = statSync(path, options), ino = 2n ** 62n + BigInt(path === "o.csv");
        return stats && Object.assign(stats, { ino: options?.bigint ? ino : Number(ino) });
      };`,
    );
    const line = 'touch o.csv; "$NODE" -r ../inodes.cjs "$CLI" convert in.csv --newline lf -o o.csv; cat o.csv';
    expect(shell(line).stdout).toBe("v\n1\nq\n");
  });
});

describe("when the reader of standard output leaves early", () => {
  test.each(["convert", "clean"])("%s still finishes its file of rejects", (command) => {
    const { stdout, stderr } = shell(`set -o pipefail; echo stale >r.csv; (seq 500000; echo z) >>in.csv
      enumcsv ${command} in.csv -s ../s.json --rejects r.csv | head -n 1 >/dev/null; cat r.csv; ls -A`);
    expect([stdout, stderr]).toEqual(["v\nq\nz\nin.csv\nr.csv\n", expect.stringContaining("2 bad rows")]);
  });

  test("a command with no file to finish ends, though its input does not", () => {
    expect(shell("yes a | enumcsv convert - --newline lf | head -n 1")).toMatchObject({ stdout: "a\n", stderr: "" });
  });
});
