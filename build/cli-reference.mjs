// Makes docs/cli.md from the command line's own definition. With --write it is saved; otherwise printed.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["src/cli/program.ts"],
  outfile: "build/out/program.mjs",
  bundle: true,
  format: "esm",
  platform: "node",
  packages: "external",
});
const { createProgram, EXAMPLES } = await import("./out/program.mjs");
const program = createProgram();
const help = program.createHelp();

function tableOf(options) {
  const rows = options.map(
    (option) => `| \`${option.flags}\` | ${help.optionDescription(option).replaceAll("|", "\\|")} |`,
  );
  return ["| Flag | Meaning |", "| --- | --- |", ...rows].join("\n");
}

const isShared = (option) => option.helpGroupHeading !== undefined;
const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;
const [first] = program.commands;

const page = `${[
  "<!-- Made by `npm run docs` from src/cli/program.ts. -->\n# Command reference",
  `\`<file>\` is ${first.registeredArguments[0].description}. Several files are [read as one table](reading.md#several-files). [The commands](cleaning.md) has the rules of each command.`,
  ...program.commands.flatMap((command) => [
    `## enumcsv ${command.name()} ${command.usage()}`.replace("<", "\\<"),
    sentence(command.description()),
    ["```text", ...EXAMPLES[command.name()].map((line) => `enumcsv ${command.name()} ${line}`), "```"].join("\n"),
    tableOf(command.options.filter((option) => !isShared(option))),
  ]),
  "## Read options",
  "Every command that reads CSV takes these. They override the options in the schema file, and are described in [Reading](reading.md#options).",
  tableOf(first.options.filter(isShared)),
].join("\n\n")}\n`;

if (process.argv.includes("--write")) writeFileSync("docs/cli.md", page);
else process.stdout.write(page);
