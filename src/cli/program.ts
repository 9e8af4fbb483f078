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

const AS_CONST = ["--as-const", "TypeScript with as const objects for enums, which Node runs as it is"] as const;
const FILE_COLUMN = ["--file-column <name>", "add a column with the name of each row's file"] as const;
const SCHEMA = "-s, --schema <file>";
const TARGET = "--target <file>";
const SKIP_INVALID = ["--skip-invalid", "leave bad rows out instead of stopping"] as const;
const REJECTS = ["--rejects <file>", "keep the bad rows here, unchanged; implies --skip-invalid"] as const;
const UNKNOWN = ["--unknown <file>", "write the values that match no member here, as a sheet to fill in"] as const;
const ALIASES = ["--aliases <file>", "take decisions from a sheet with column, value and member"] as const;
const OUTPUT = [
  "-o, --output <file>",
  "write here, whole or not at all; .gz compresses (default: standard output)",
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
    .addOption(new Option("--to <format>", "the format (default: from the name after -o, else csv)").choices(FORMATS))
    .option(...OUTPUT)
    .option(...SKIP_INVALID)
    .option(...REJECTS)
    .option("--no-escape-formulas", "CSV: do not put ' before text that a spreadsheet would run")
    .option("--out-delimiter <char>", 'CSV: field separator, or "tab" (default: ,)', character)
    .addOption(new Option("--newline <kind>", "CSV: line end (default: crlf)").choices(["crlf", "lf"]))
    .option("--bom", "CSV: start with a byte-order mark, which Excel needs to see UTF-8")
    .option("--deltas", "Parquet: store whole numbers and dates as differences, which not every reader takes")
    .option("--no-deltas", "Parquet: store them plainly, which is the default");
}

export function createProgram(): Command {
  const program = new Command("enumcsv")
    .description("Map, count, check, clean and convert CSV files with enum columns, however their values are spelled.")
    .version(VERSION)
    .exitOverride()
    .hook("preAction", (_, command) => expandPatterns(command))
    .addHelpText("after", examplesText(Object.entries(EXAMPLES).map(([name, [line]]) => `${name} ${line}`)))
    .addHelpText(
      "after",
      "\nExit codes: 0 success, 1 bad data or an open question, 2 bad usage or a file that cannot be opened.",
    );

  const map = addReader(program, "map", "write someone's file as your own columns, and ask where it leaves a doubt")
    .requiredOption(TARGET, "the columns that you want: a schema file, or the JSON Schema of a row")
    .option("--mapping <file>", "keep this sender's answers here, and use them for the next file")
    .option("--from <key=header>", "read a column from this one of the file; key= says that there is none", repeated)
    .option("--set <key=text>", "give a column one value for every row", repeated)
    .option("--answer <id=answer>", "answer any other question, as the list of open ones shows", repeated)
    .option("--yes", "take every suggested answer")
    .option(...UNKNOWN)
    .option(...ALIASES)
    .action(mapCommand);
  addOutputFlags(map);

  addReader(program, "count", "count how often each member occurs")
    .option(SCHEMA, "a schema file (default: read each file as infer would)")
    .addOption(new Option("--column <a,b>", "count only these columns").argParser(repeated).conflicts(["by", "sum"]))
    .option("--by <a,b>", "count the rows by these columns together; two print as a cross-table", repeated)
    .option("--sum <x,y>", "add up these columns in each group", repeated)
    .option("--json", "print JSON, with every member")
    .option("--spellings", "also count the spellings that were merged, with --json or with --by and a schema")
    .option("--top <n>", "members to show for a column, or 0 for all", wholeNumber, 20)
    .option(...FILE_COLUMN)
    .option(...SKIP_INVALID)
    .action(countCommand);

  addReader(program, "infer", "propose a schema that loses nothing, update one, or map a file onto a target")
    .option(SCHEMA, "a schema file or a mapping to update, which may also be the output")
    .option(
      TARGET,
      "write a mapping onto these columns, with guesses where map would ask; exits 1 until the file passes it",
    )
    .option(...UNKNOWN)
    .option(...ALIASES)
    .option("--merge-suggested", "make each suggested value an alias of its member")
    .addOption(
      new Option("--review", "ask about each suggestion or unknown value in the terminal").conflicts("mergeSuggested"),
    )
    .addOption(
      new Option(
        "--to <format>",
        "a schema file, or TypeScript source with the enums (default: from the name after -o, else json)",
      ).choices(["json", "ts"]),
    )
    .option(...AS_CONST)
    .option("--tolerance <share>", "the share of a column's cells that may fail its type (default: 0)", share)
    .option("--sample <n>", "read only this many rows (default: all)", wholeNumber)
    .option(...OUTPUT)
    .option(...FILE_COLUMN)
    .option(...SKIP_INVALID)
    .action(inferCommand);

  addReader(program, "check", "list every bad value, grouped, with lines and suggestions")
    .requiredOption(SCHEMA, "a schema file, such as infer writes")
    .option("--strict", "also fail for a warning, a column that the schema lacks, or no rows")
    .option("--json", "print JSON, with every bad value")
    .option("--top <n>", "bad values to show for a column, or 0 for all", wholeNumber, 20)
    .action(checkCommand);

  addReader(
    program,
    "clean",
    "copy the file as UTF-8, with its enum cells respelled, formulas guarded, and all else as it stands",
  )
    .requiredOption(SCHEMA, "a schema file, such as infer writes")
    .option(...OUTPUT)
    .option(...SKIP_INVALID)
    .option(...REJECTS)
    .option("--empty-nulls", "empty the cells that mean no value, such as NA")
    .option("--no-escape-formulas", "do not put ' before text that a spreadsheet would run")
    .action(cleanCommand);

  const convert = addReader(program, "convert", "write the typed values, each column in one shape")
    .option(SCHEMA, "a schema file (default: every column is text)")
    .addOption(
      new Option(TARGET, "write only this schema's columns, under its names and in its formats").conflicts(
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
    .option(SCHEMA, "build this schema file in")
    .addOption(
      new Option("--port <n>", "the port on 127.0.0.1 (default: any free one)")
        .argParser(wholeNumber)
        .conflicts("output"),
    )
    .option("-o, --output <file>", "write one HTML file that works from disk, instead of serving")
    .action(pageCommand);
  return program;
}
