// Asks in the terminal about each value that matches no member of a target.

import { nearestName } from "../../base/suggest.js";
import { didYouMean, show, showList } from "../../base/text.js";
import type { Decision } from "../../infer/decisions.js";
import type { OpenDraft } from "../../infer/infer-schema.js";
import type { SchemaColumn, Suggestion, UnknownValue } from "../../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../../schema/schema-columns.js";
import { NO_VALUE } from "../files/sheet.js";
import type { Questions } from "../terminal/questions.js";
import { labelNamed, openQuestions } from "../terminal/questions.js";
import { counted, grouped, paint, tell } from "../terminal/terminal.js";

const MAX_SUGGESTIONS_SHOWN = 30;
/** With more values than this, ranking them again after each answer would keep the user waiting. */
const MAX_RERANKED = 1000;

const HELP = [
  "Answer with a candidate's number or a member's name (Tab completes). Enter leaves the value.",
  '"rest NAME" gives that member to this value and all that are left in the column. "stop" keeps your answers so far.',
];

type Answer = { readonly member: string | null; readonly isForRest: boolean } | "leave" | "stop";

async function askAbout(
  ask: Questions["ask"],
  { value, count, candidates }: UnknownValue,
  column: SchemaColumn,
  left: number,
): Promise<Answer> {
  const labels = entriesOf(column).map(labelOf);
  const choices = column.nullable ? [...labels, NO_VALUE] : labels;
  // Where members are numbers, a number names its member.
  const areNumbered = !["1", "2", "3"].some((number) => labels.includes(number));
  const shown = candidates.map((label, at) => (areNumbered ? `[${at + 1}] ${show(label)}` : show(label))).join("  ");
  process.stderr.write(
    `${paint(process.stderr, "bold", show(value))} (${counted(count, "row")}; ${grouped(left)} left)  ${shown}\n`,
  );
  const memberNamed = (text: string): string | undefined =>
    (areNumbered && /^\d$/.test(text) ? candidates[Number(text) - 1] : undefined) ?? labelNamed(text, choices);
  for (;;) {
    const answer = await ask("  member? ", [...choices, ...choices.map((label) => `rest ${label}`)]);
    if (answer === "") return "leave";
    if (answer === undefined) return "stop";
    const [, rest] = memberNamed(answer) === undefined ? (/^rest\s+(.+)/i.exec(answer) ?? []) : [];
    const member = memberNamed(rest ?? answer);
    if (member !== undefined) return { member: labels.includes(member) ? member : null, isForRest: rest !== undefined };
    if (/^(s|stop|q|quit)$/i.test(answer)) return "stop";
    tell(
      `  ${show(rest ?? answer)} is not a member.${didYouMean(nearestName(rest ?? answer, labels))} The members are ${showList(choices, 20)}.`,
    );
  }
}

/** The suggestions that one answer accepts, or undefined to stop. */
async function askAboutSuggestions(
  ask: Questions["ask"],
  suggestions: readonly Suggestion[],
): Promise<readonly Suggestion[] | undefined> {
  const shown = suggestions.slice(0, MAX_SUGGESTIONS_SHOWN);
  for (const { value, member, count } of shown)
    tell(`  ${show(value)} (${counted(count, "row")}) may be ${show(member)}`);
  for (;;) {
    const answer =
      (await ask(`  Accept these ${shown.length} suggestions? [y]es, [n]o and ask about each, [s]top? `)) ?? "stop";
    if (/^(y|yes|a|all)$/i.test(answer)) return shown;
    if (/^(n|no)$/i.test(answer)) return [];
    if (/^(s|stop|q|quit)$/i.test(answer)) return undefined;
  }
}

/** The mapping with the answers in it. What was left or not asked about stays among its unknown values. */
export async function reviewUnknown(given: OpenDraft): Promise<OpenDraft> {
  let draft = given;
  const pending: Decision[] = [];
  const settle = (): OpenDraft => {
    if (pending.length > 0) draft = draft.decide(pending.splice(0));
    return draft;
  };
  const unknownIn = (key: string): UnknownValue[] =>
    (draft.schema.unknown ?? []).filter(({ column }) => column === key);
  const columns = columnsOf(draft.schema).filter(([key]) => unknownIn(key).length > 0);
  tell(columns.length > 0 ? HELP.join(" ") : "There are no unknown values to review.");
  if (columns.length === 0) return draft;
  const { ask, close } = await openQuestions();
  try {
    for (const [key, column] of columns) {
      const members = showList(entriesOf(column).map(labelOf), 20);
      tell(
        `The column ${show(key)} has ${counted(unknownIn(key).length, "unknown value")}. Its members are ${members}.`,
      );
      for (let accepted: readonly Suggestion[] | undefined; accepted?.length !== 0; pending.push(...accepted)) {
        const suggestions = (settle().schema.suggestions ?? []).filter((one) => one.column === key);
        accepted = suggestions.length > 1 ? await askAboutSuggestions(ask, suggestions) : [];
        if (!accepted) return settle();
      }
      const asked = new Set<string>();
      for (;;) {
        if (unknownIn(key).length <= MAX_RERANKED) settle();
        const open = unknownIn(key).filter(({ value }) => !asked.has(value));
        // Those with no candidate come last, where one answer can take them all.
        const next = open.find(({ candidates }) => candidates.length > 0) ?? open[0];
        if (!next) break;
        const answer = await askAbout(ask, next, column, open.length);
        if (answer === "stop") return settle();
        for (const one of answer !== "leave" && answer.isForRest ? open : [next]) {
          asked.add(one.value);
          if (answer !== "leave") pending.push({ ...one, member: answer.member });
        }
      }
    }
    return settle();
  } finally {
    close();
  }
}
