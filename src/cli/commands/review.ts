import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import { acceptSuggestions } from "../../infer/decisions.js";
import { withSuggestions } from "../../infer/suggestions.js";
import type { Schema, SchemaColumn, Suggestion } from "../../schema/load-schema.js";
import { entriesOf, labelOf } from "../../schema/schema-columns.js";
import type { Questions } from "../terminal/questions.js";
import { labelNamed, openQuestions } from "../terminal/questions.js";
import { counted, paint, tell } from "../terminal/terminal.js";

type Choice = "merge" | "keep" | "other" | "all" | "stop";
type Ask = Questions["ask"];

const CHOICES: Readonly<Record<Choice, RegExp>> = {
  merge: /^(m|merge|y|yes)$/i,
  keep: /^(k|keep|n|no)$/i,
  other: /^(o|other|another)$/i,
  all: /^(a|all)$/i,
  stop: /^(s|stop|q|quit)$/i,
};
const QUESTION = "  [m]erge, [k]eep, [o]ther member, merge [a]ll the rest, [s]top? ";

async function askChoice(ask: Ask): Promise<Choice> {
  for (;;) {
    const answer = (await ask(QUESTION)) ?? "stop";
    const choice = (Object.keys(CHOICES) as Choice[]).find((name) => CHOICES[name].test(answer));
    if (choice) return choice;
  }
}

/** Undefined for an empty answer. */
async function askMember(ask: Ask, labels: readonly string[]): Promise<string | undefined> {
  tell(`  The members are ${showList(labels, 20)}.`);
  for (;;) {
    const answer = await ask("  Which one? (Tab completes, and an empty answer goes back) ", labels);
    if (!answer) return undefined;
    const label = labelNamed(answer, labels);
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
  const { ask, close } = await openQuestions();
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
      const labels = entriesOf(columns[column] as SchemaColumn)
        .map(labelOf)
        .filter((label) => !gone.has(label));
      const other = await askMember(ask, labels);

      if (other === undefined) continue;
      accepted.push({ ...suggestion, member: other });
    }
    at++;
  }
  close();
  return acceptSuggestions(withSuggestions(schema, suggestions.slice(at)), accepted);
}
