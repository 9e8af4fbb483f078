// The one loop that asks questions in the terminal, for `map` and for `infer --review`.

import { CsvError } from "../../base/errors.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, printable, show, showList } from "../../base/text.js";
import { labelNamed } from "../../infer/decisions.js";
import { type Answer, idOfValue, type Question } from "../../mapping/questions.js";
import { type Answerable, suggestedAnswers } from "../../mapping/session.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import { columnsOf, entriesOf, labelOf } from "../../schema/schema-columns.js";
import { NO_VALUE } from "../files/sheet.js";
import { openPrompt, type Prompt } from "./prompt.js";
import { counted, grouped, paint, tell } from "./terminal.js";

const MAX_SUGGESTIONS_SHOWN = 30;
/** With more questions than this, working them out again after each answer on a value would keep the user waiting. */
const MAX_RERANKED = 1000;

const HELP =
  'Answer with a number or a name (Tab completes). Enter takes a suggested answer, "k" keeps the question for later, and "stop" ends with your answers saved.';
const HELP_ON_VALUES = '"rest NAME" gives that member to this value and to all that are left in its column.';

/** Command words. They apply only if the typed text is not the name of a choice. */
const WORDS = {
  first: /^(?:y|yes|m|merge)$/i,
  leave: /^(?:k|keep|n|no)$/i,
  all: /^(?:a|all)$/i,
  stop: /^(?:s|stop|q|quit)$/i,
} as const;

type Reply = { readonly answer: Answer; readonly isForRest?: boolean } | "leave" | "all" | "stop";

/** The exit code after Ctrl-C. */
export const INTERRUPTED = 130;

export interface Reviewed {
  /** The ids of the questions that were asked, and left as they are. */
  readonly left: ReadonlySet<string>;
  readonly isInterrupted: boolean;
}

class Review {
  readonly left = new Set<string>();
  readonly #work: Answerable;
  readonly #prompt: Prompt;
  readonly #headers: readonly string[];
  readonly #pending = new Map<string, Answer>();
  /** The columns whose suggestions were turned down as a whole, so that Enter takes none of them. */
  readonly #distrusted = new Set<string | null>();
  #column: string | null | undefined;

  constructor(work: Answerable, prompt: Prompt, headers: readonly string[]) {
    this.#work = work;
    this.#prompt = prompt;
    this.#headers = headers;
  }

  get #open(): Question[] {
    return this.#work.questions.filter(({ id }) => !this.left.has(id) && !this.#pending.has(id));
  }

  /** A schema of one's own has no unknown values, only members that may be merged. */
  get #isMapping(): boolean {
    return this.#work.schema.unknown !== undefined;
  }

  async run(): Promise<void> {
    for (let open = this.#open; open.length > 0; open = this.#open) {
      const [first] = open;
      const column = open.some((one) => one.kind === "value" && one.column === this.#column)
        ? this.#column
        : first.column;
      const own = first.kind === "value" ? open.filter((one) => one.column === column) : [first];
      if (!(await this.#step(own, open))) break;
      if (first.kind !== "value" || open.length <= MAX_RERANKED) await this.#settle();
    }
    await this.#settle();
  }

  /** Asks one question, and returns false to stop. `own` are the open questions of the current column. */
  async #step(own: readonly Question[], open: readonly Question[]): Promise<boolean> {
    const [{ kind, column }] = own;
    if (kind === "value" && column !== this.#column && this.#isMapping) {
      tell(
        `The column ${show(column)} has ${counted(own.length, "unknown value")}. Its members are ${showList(this.#namesFor(own[0]), 20)}.`,
      );
      tell(HELP_ON_VALUES);
    }
    if (kind === "value") this.#column = column;
    const likely = own.filter(({ suggested }) => suggested).slice(0, MAX_SUGGESTIONS_SHOWN);
    const isBulk = likely.length > 1 && this.#isMapping && !this.#distrusted.has(column);
    // Values with no candidate come last, where one answer can take them all.
    const question = own.find(({ choices }) => choices.some(({ answer }) => answer !== null)) ?? own[0];
    const reply = isBulk ? await this.#askAboutAll(likely) : await this.#ask(question, own.length);
    if (reply === "stop") return false;
    if (reply === "all")
      for (const [id, answer] of suggestedAnswers(isBulk ? likely : open)) this.#pending.set(id, answer);
    else if (reply === "leave" && isBulk) this.#distrusted.add(column);
    else if (reply === "leave") this.left.add(question.id);
    else for (const { id } of reply.isForRest ? own : [question]) this.#pending.set(id, reply.answer);
    return true;
  }

  /** Submits the pending answers. If they are refused, their questions stay open and are asked again. */
  async #settle(): Promise<void> {
    const answers = new Map(this.#pending);
    this.#pending.clear();
    try {
      if (answers.size > 0) await this.#work.answer(answers);
    } catch (error) {
      if (!(error instanceof CsvError) || error.code !== "bad_option") throw error;
      tell(`  ${error.message}`);
    }
  }

  async #askAboutAll(likely: readonly Question[]): Promise<Reply> {
    for (const { value, count = 0, choices } of likely)
      tell(`  ${show(value)} (${counted(count, "row")}) may be ${show(choices[0].label)}`);
    for (;;) {
      const text =
        (await this.#prompt.ask(
          `  Accept these ${likely.length} suggestions? [Y]es, [n]o and ask about each, [s]top? `,
        )) ?? "stop";
      if (text === "" || WORDS.first.test(text) || WORDS.all.test(text)) return "all";
      if (WORDS.leave.test(text)) return "leave";
      if (WORDS.stop.test(text)) return "stop";
    }
  }

  #namesFor({ kind, column, value, choices }: Question): readonly string[] {
    const answers = choices.flatMap(({ answer }) => (typeof answer === "string" ? [answer] : []));
    if (kind !== "value") return kind === "column" ? this.#headers : answers;
    const spec = new Map(columnsOf(this.#work.schema)).get(column as string) as SchemaColumn;
    const labels = entriesOf(spec)
      .map(labelOf)
      .filter((label) => label !== value);
    return [...(spec.type === "enum" ? labels : answers), ...(spec.nullable && this.#isMapping ? [NO_VALUE] : [])];
  }

  /** Prints the question, and gives the prompt for its answer. */
  #present(question: Question, left: number, isNumbered: boolean, takesEnter: boolean): string {
    const { kind, column, text, choices, value, count = 0 } = question;
    const print = (heading: string, rest = ""): boolean =>
      process.stderr.write(`${paint(process.stderr, "bold", printable(heading))}${printable(rest)}\n`);
    const numbered = (label: string, at: number): string => (isNumbered ? `[${at + 1}] ${label}` : label);
    if (kind !== "value") {
      print(text);
      for (const [at, { label }] of choices.entries())
        tell(`  ${numbered(label, at)}${at === 0 && takesEnter ? "  (Enter)" : ""}`);
      if (kind === "column") tell('  Or type any header, or "=TEXT" for one value in every row.');
      return "  answer? ";
    }
    if (!this.#isMapping) {
      const { reason } =
        this.#work.schema.suggestions?.find((one) => idOfValue(one.column, one.value) === question.id) ?? {};
      print(
        `In ${show(column)}:`,
        ` ${show(value)} (${counted(count, "row")}) may be ${show(choices[0].label)} (${reason})`,
      );
      return "  [M]erge, [k]eep, another member's name, merge [a]ll the rest, [s]top? ";
    }
    const shown = choices.map(
      ({ answer }, at) =>
        numbered(answer === null ? NO_VALUE : show(answer), at) + (at === 0 && takesEnter ? " (Enter)" : ""),
    );
    print(show(value), ` (${counted(count, "row")}; ${grouped(left)} left)  ${shown.join("  ")}`);
    return "  member? ";
  }

  async #ask(question: Question, left: number): Promise<Reply> {
    const { kind, column, choices, suggested } = question;
    const names = this.#namesFor(question);
    // Choices are not numbered if a member is itself named 1 to 5, as a typed digit would be ambiguous.
    const isNumbered = kind !== "value" || !names.some((name) => /^[1-5]$/.test(name));
    const takesEnter = suggested && !(kind === "value" && this.#distrusted.has(column));
    const prompt = this.#present(question, left, isNumbered, takesEnter);
    const named = (text: string): Answer | undefined => {
      const choice = isNumbered && /^\d$/.test(text) ? choices[Number(text) - 1] : undefined;
      const name = choice ? choice.answer : labelNamed(text, names);
      return name === NO_VALUE ? null : name;
    };
    for (;;) {
      const text = await this.#prompt.ask(
        prompt,
        kind === "value" ? [...names, ...names.map((name) => `rest ${name}`)] : names,
      );
      if (text === undefined) return "stop";
      if (text === "") return takesEnter ? choices[0] : "leave";
      const [, rest] = (kind === "value" && named(text) === undefined && /^rest\s+(.+)/i.exec(text)) || [];
      const answer = named(rest ?? text);
      if (answer !== undefined) return { answer, isForRest: rest !== undefined };
      if (WORDS.first.test(text) && choices.length > 0) return choices[0];
      for (const word of ["leave", "all", "stop"] as const) if (WORDS[word].test(text)) return word;
      if (kind === "column" && /^=|^none$/.test(text))
        return { answer: text === "none" ? null : { value: text.slice(1) } };
      // A layout or a zone can be any text.
      if (kind === "format") return { answer: text };
      tell(`  ${show(rest ?? text)} is none of ${showList(names, 20)}.${didYouMean(nearestName(rest ?? text, names))}`);
    }
  }
}

/** Asks until nothing is open or the person stops. The answers are then in `work`. `headers` are those of the file. */
export async function review(work: Answerable, headers: readonly string[] = []): Promise<Reviewed> {
  if (work.questions.length === 0) return { left: new Set(), isInterrupted: false };
  tell(HELP);
  const prompt = await openPrompt();
  const running = new Review(work, prompt, headers);
  await running.run().finally(prompt.close);
  return { left: running.left, isInterrupted: prompt.isInterrupted };
}
