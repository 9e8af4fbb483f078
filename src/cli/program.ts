// The one definition of the command line. `--help` and docs/cli.md are both made from it.

import { Command, Option } from "commander";
import { VERSION } from "../../build/out/version.js";
import { checkCommand } from "./commands/check.js";
import { cleanCommand } from "./commands/clean.js";
import { convertCommand } from "./commands/convert.js";
import { countCommand } from "./commands/count.js";
import { inferCommand } from "./commands/infer.js";
import { mapCommand } from "./commands/map.js";
import { pageCommand } from "./commands/page.js";
import { typesCommand } from "./commands/types.js";
import { FORMATS } from "./files/formats.js";
import { expandPatterns } from "./files/patterns.js";
import { character, readFlags, repeated, share, wholeNumber } from "./read-flags.js";

const AS_CONST = [
  "--as-const",
  'use "as const" objects in place of TypeScript enums, for runtimes that only strip types',
] as const;
const FILE_COLUMN = ["--file-column <name>", "add a column with the name of each row's file"] as const;
const SCHEMA = "-s, --schema <file>";
const TARGET = "--target <file>";
const SKIP_INVALID = ["--skip-invalid", "leave bad rows out instead of stopping"] as const;
const REJECTS = ["--rejects <file>", "save the bad rows to this file, unchanged; implies --skip-invalid"] as const;
const UNKNOWN = ["--unknown <file>", "list unmatched values in this CSV file, for you to fill in"] as const;
const ALIASES = ["--aliases <file>", "read aliases from a CSV file with the headers column, value and member"] as const;
const OUTPUT = [
  "-o, --output <file>",
  "write to this file, but only if the command succeeds; a .gz name compresses it (default: standard output)",
] as const;

export const EXAMPLES: Readonly<Record<string, readonly string[]>> = {
  map: [
    "vendor.csv --target team.json --mapping vendor.json -o ours.csv",
    "bank.csv --target team.json --mapping bank.json --from amount=Betrag --set currency=EUR --yes",
  ],
  count: ["orders.csv", "orders.csv --column status", "orders.csv --by status,priority --sum amount"],
  infer: [
    "orders.csv -o schema.json",
    "orders.csv --review -o schema.json",
    "next.csv -s schema.json -o schema.json",
    "vendor.csv --target team.json --review -o vendor.json",
    "orders.csv -o orders.ts",
  ],
  check: ["orders.csv -s schema.json"],
  clean: ["orders.csv -s schema.json --rejects rejects.csv -o clean.csv"],
  convert: [
    "orders.csv -s schema.json -o orders.jsonl.gz",
    "exports/*.csv -s schema.json -o orders.parquet",
    "vendor.csv -s vendor.json --target team.json -o ours.csv",
  ],
  types: ["schema.json -o orders.ts"],
  page: ["--port 8080", "-s schema.json -o importer.html"],
};

const CSV_FILE = "a CSV file, gzipped or not, or - for standard input";

function examplesText(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  enumcsv ${line}`).join("\n")}`;
}

function addCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText("after", examplesText(EXAMPLES[name].map((line) => `${name} ${line}`)));
}

function addReader(program: Command, name: string, description: string): Command {
  return addCommand(program, name, description).argument(name === "clean" ? "<file>" : "<file...>", CSV_FILE);
}

/** The flags of the commands that write typed values. */
function addOutputFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--to <format>", "the output format (default: from the extension after -o, else csv)").choices(
        FORMATS,
      ),
    )
    .option(...OUTPUT)
    .option(...SKIP_INVALID)
    .option(...REJECTS)
    .option("--no-escape-formulas", "CSV: do not put ' before text that a spreadsheet would run as a formula")
    .option("--out-delimiter <char>", 'CSV: field separator, or "tab" (default: ,)', character)
    .addOption(new Option("--newline <kind>", "CSV: line end (default: crlf)").choices(["crlf", "lf"]))
    .option("--bom", "CSV: start with a byte-order mark, which Excel needs to see UTF-8")
    .option(
      "--deltas",
      "Parquet: store whole numbers and dates as differences; smaller, but not every reader supports it",
    )
    .option("--no-deltas", "Parquet: store whole numbers and dates in full (the default)");
}

export function createProgram(): Command {
  const program = new Command("enumcsv")
    .description("Map, count, check, clean and convert CSV files whose enum columns are spelled in many ways.")
    .version(VERSION)
    .exitOverride()
    .hook("preAction", (_, command) => expandPatterns(command))
    .addHelpText("after", examplesText(Object.entries(EXAMPLES).map(([name, [line]]) => `${name} ${line}`)))
    .addHelpText(
      "after",
      "\nExit codes: 0 success, 1 bad data or an open question, 2 bad usage or a file that cannot be opened.",
    );

  const map = addReader(program, "map", "rewrite a file to fit your schema, asking about anything that is not sure")
    .requiredOption(TARGET, "the columns that you want: a schema file, or the JSON Schema of a row")
    .option("--mapping <file>", "save your answers in this file, and reuse them for the sender's next file")
    .option(
      "--from <key=header>",
      "read your column <key> from the file's column <header>; key= if the file lacks it",
      repeated,
    )
    .option("--set <key=text>", "give your column <key> the same value in every row", repeated)
    .option("--answer <id=answer>", "answer any other question; the list of open questions shows the ids", repeated)
    .option("--yes", "accept every suggested answer")
    .option(...UNKNOWN)
    .option(...ALIASES)
    .action(mapCommand);
  addOutputFlags(map);

  addReader(program, "count", "count the members of each enum column, or count and sum rows by group")
    .option(SCHEMA, "a schema file (default: read each file as infer would)")
    .addOption(new Option("--column <a,b>", "count only these columns").argParser(repeated).conflicts(["by", "sum"]))
    .option("--by <a,b>", "group the rows by these columns; two columns print as a cross-table", repeated)
    .option("--sum <x,y>", "add up these columns in each group", repeated)
    .option("--json", "print JSON, with every member")
    .option("--spellings", "also count each spelling of a member (needs --json, or --by and a schema)")
    .option("--top <n>", "how many members to show for a column, or 0 for all", wholeNumber, 20)
    .option(...FILE_COLUMN)
    .option(...SKIP_INVALID)
    .action(countCommand);

  addReader(program, "infer", "propose a schema for a file, or update a schema with what is new in it")
    .option(SCHEMA, "a schema file or a mapping to update; -o may name the same file")
    .option(
      TARGET,
      "write a mapping onto this schema, guessing where map would ask; exits with 1 if the file does not fit the mapping",
    )
    .option(...UNKNOWN)
    .option(...ALIASES)
    .option("--merge-suggested", "accept every suggestion, making each value an alias of its member")
    .addOption(
      new Option("--review", "ask about each suggestion or unknown value in the terminal").conflicts("mergeSuggested"),
    )
    .addOption(
      new Option(
        "--to <format>",
        "write a schema file or TypeScript (default: from the extension after -o, else json)",
      ).choices(["json", "ts"]),
    )
    .option(...AS_CONST)
    .option(
      "--tolerance <share>",
      "give a column a type even if this share of its cells does not fit, such as 1% (default: 0)",
      share,
    )
    .option("--sample <n>", "read only this many rows (default: all)", wholeNumber)
    .option(...OUTPUT)
    .option(...FILE_COLUMN)
    .option(...SKIP_INVALID)
    .action(inferCommand);

  addReader(program, "check", "list the values that do not fit a schema, with their lines")
    .requiredOption(SCHEMA, "a schema file; infer can write one")
    .option("--strict", "also fail if there is a warning, a column that the schema lacks, or no row")
    .option("--json", "print JSON, with every bad value")
    .option("--top <n>", "how many bad values to show for a column, or 0 for all", wholeNumber, 20)
    .action(checkCommand);

  addReader(program, "clean", "copy a file as UTF-8, with each enum member spelled one way and formulas escaped")
    .requiredOption(SCHEMA, "a schema file; infer can write one")
    .option(...OUTPUT)
    .option(...SKIP_INVALID)
    .option(...REJECTS)
    .option("--empty-nulls", "replace null values such as NA with empty cells")
    .option("--no-escape-formulas", "do not put ' before text that a spreadsheet would run as a formula")
    .action(cleanCommand);

  const convert = addReader(
    program,
    "convert",
    "decode a file by its schema, and write it as CSV, JSON, Parquet or Arrow",
  )
    .option(SCHEMA, "a schema file (default: every column is text)")
    .addOption(
      new Option(TARGET, "write only this schema's columns, with its names and formats; -s is the mapping").conflicts(
        "fileColumn",
      ),
    )
    .option(...FILE_COLUMN)
    .option("--only-schema", "drop the columns that the schema leaves out")
    .action(convertCommand);
  addOutputFlags(convert);

  for (const command of program.commands) for (const flag of readFlags()) command.addOption(flag);

  addCommand(program, "types", "write TypeScript with the enums, columns and row type of a schema file")
    .argument("<schema>", "a schema file")
    .option(...OUTPUT)
    .option(...AS_CONST)
    .action(typesCommand);

  addCommand(program, "page", "serve a page that cleans files in the browser, or write it as one file")
    .option(SCHEMA, "build this schema file into the page, as the target to map files onto")
    .addOption(
      new Option("--port <n>", "the port on 127.0.0.1 (default: any free one)")
        .argParser(wholeNumber)
        .conflicts("output"),
    )
    .option("-o, --output <file>", "write one HTML file that works from disk, instead of serving")
    .action(pageCommand);
  return program;
}
