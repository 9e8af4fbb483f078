// Asks in the terminal about each suggestion.
import { foldText } from "../../base/fold.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, printable, show, showList } from "../../base/text.js";
import { acceptSuggestions, withSuggestions } from "../../infer/suggestions.js";
import type { Schema, SchemaColumn, Suggestion } from "../../schema/load-schema.js";
import { entriesOf, labelOf } from "../../schema/schema-columns.js";
import { counted, paint, tell } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";

type Choice = "merge" | "keep" | "other" | "all" | "stop";
/** Gives a line, or undefined when the input has ended. */
type Ask = (question: string) => Promise<string | undefined>;

const CHOICES: Readonly<Record<Choice, RegExp>> = {
  merge: /^(m|merge|y|yes)$/i,
  keep: /^(k|keep|n|no)$/i,
  other: /^(o|other|another)$/i,
  all: /^(a|all)$/i,
  stop: /^(s|stop|q|quit)$/i,
};
const QUESTION = "  [m]erge, [k]eep, [o]ther member, merge [a]ll the rest, [s]top? ";

export function requireTerminal(paths: readonly string[]): void {
  if (process.stdin.isTTY && process.stderr.isTTY && !paths.includes("-")) return;
  throw new UsageError(
    "--review needs a terminal to ask in, and a file to read. Use --merge-suggested to accept every suggestion, " +
      'or leave both out and edit the schema by its list of "suggestions".',
  );
}

async function askChoice(ask: Ask): Promise<Choice> {
  for (;;) {
    const answer = (await ask(QUESTION))?.trim() ?? "stop";
    const choice = (Object.keys(CHOICES) as Choice[]).find((name) => CHOICES[name].test(answer));
    if (choice) return choice;
  }
}

/** Undefined for an empty answer. */
async function askMember(ask: Ask, labels: readonly string[]): Promise<string | undefined> {
  tell(`  The members are ${showList(labels, 20)}.`);
  for (;;) {
    const answer = (await ask("  Which one? (Tab completes, and an empty answer goes back) "))?.trim();
    if (!answer) return undefined;
    const alike = labels.filter((label) => foldText(label, "lenient") === foldText(answer, "lenient"));
    const label = labels.includes(answer) ? answer : alike.length === 1 ? alike[0] : undefined;
    if (label !== undefined) return label;
    tell(`  ${show(answer)} is not among them.${didYouMean(nearestName(answer, labels))}`);
  }
}

/** The schema with the answers in it. What was not asked about stays among its suggestions. */
export async function review(schema: Schema): Promise<Schema> {
  const { suggestions = [], columns = {} } = schema;
  if (suggestions.length === 0) {
    tell("There are no suggestions to review.");
    return schema;
  }
  let labels: string[] = [];
  const completer = (line: string): [string[], string] => [
    labels.filter((label) => label === printable(label) && label.toLowerCase().startsWith(line.toLowerCase())),
    line,
  ];
  const { createInterface } = await import("node:readline");
  const terminal = createInterface({ input: process.stdin, output: process.stderr, completer });
  // Ctrl-C ends the command, which then writes nothing.
  terminal.on("SIGINT", () => {
    process.stdin.setRawMode(false);
    process.kill(process.pid, "SIGINT");
  });
  const lines = terminal[Symbol.asyncIterator]();
  let [isClosed, hasEnded] = [false, false];
  terminal.on("close", () => {
    isClosed = true;
  });
  // After Ctrl-D, lines that were typed ahead are still given, but a prompt would throw and a further wait never end.
  const ask: Ask = async (question) => {
    if (hasEnded) return undefined;
    terminal.setPrompt(question);
    if (!isClosed) terminal.prompt();
    const { value } = await lines.next();
    hasEnded = value === undefined;
    if (hasEnded) tell("");
    return value;
  };

  const accepted: Suggestion[] = [];
  let at = 0;
  while (at < suggestions.length) {
    const suggestion = suggestions[at];
    const { column, value, member, count, reason } = suggestion;
    const heading = paint(process.stderr, "bold", `${at + 1} of ${suggestions.length}, in ${show(column)}:`);
    process.stderr.write(`${heading} ${show(value)} (${counted(count, "row")}) may be ${show(member)} (${reason})\n`);
    const choice = await askChoice(ask);
    if (choice === "stop") break;
    if (choice === "merge") accepted.push(suggestion);
    if (choice === "all") while (at < suggestions.length) accepted.push(suggestions[at++]);
    if (choice === "other") {
      const gone = new Set([value, ...accepted.filter((one) => one.column === column).map((one) => one.value)]);
      labels = entriesOf(columns[column] as SchemaColumn)
        .map(labelOf)
        .filter((label) => !gone.has(label));
      const other = await askMember(ask, labels);
      labels = [];
      if (other === undefined) continue;
      accepted.push({ ...suggestion, member: other });
    }
    at++;
  }
  terminal.close();
  return acceptSuggestions(withSuggestions(schema, suggestions.slice(at)), accepted);
}
