// What `map` prints: where each column comes from, and the questions that are open.
import { printable, show, showList } from "../../base/text.js";
import type { Question } from "../../mapping/questions.js";
import type { MappingSession } from "../../mapping/session.js";
import { columnsOf } from "../../schema/schema-columns.js";
import { forShell } from "./flag-words.js";
import { align, counted, shorten, tell, tellNotes, warn } from "./terminal.js";

const MAX_VALUES_LISTED = 20;

/** `known` are the headers of the sender's earlier files. */
export function tellColumns(
  { draft, mapper: { placer }, schema, changes }: MappingSession,
  known: readonly string[] | undefined,
): void {
  const specs = new Map(columnsOf(schema));
  const unsettled = new Set(draft.doubts.flatMap(({ isOpen, column }) => (isOpen ? [column] : [])));
  const rows = draft.placements.map(({ key, field, status }) => {
    const { from, fallback = null } = specs.get(key) ?? {};
    const none = status === "open" ? "?" : from === null && fallback !== null ? `always ${show(fallback)}` : "(none)";
    const state = status !== "open" && unsettled.has(key) ? `${status}, but its format is open` : status;
    return [shorten(key), field === undefined ? none : shorten(placer.fields[field].label), state];
  });
  for (const line of align([["column", "source", ""], ...rows], "ll")) tell(line);
  const used = new Set(draft.placements.map(({ field }) => field));
  const unused = placer.fields.flatMap(({ label }, field) => (used.has(field) ? [] : [label]));
  if (unused.length > 0) tell(`  Not read: ${showList(unused, 20)}.`);
  const earlier = new Set(known ?? unused);
  const added = unused.filter((label) => !earlier.has(label));
  if (added.length > 0)
    warn(`The file has columns that the sender's last one lacked, and that are not read: ${showList(added, 20)}.`);
  tellNotes(changes);
}

function flagFor({ id, kind, column }: Question, answer: string | number | null): string {
  const text = typeof answer === "number" ? `Column ${answer + 1}` : (answer ?? "");
  return kind === "column" ? `--from ${forShell(`${column}=${text}`)}` : `--answer ${forShell(`${id}=${text}`)}`;
}

/** One line for each choice, with the flag that selects it, followed by the other ways to answer. */
function linesOf(question: Question): string[] {
  const { id, kind, column, choices, suggested } = question;
  const lines = choices.map(({ answer, label }, at) => [
    printable(flagFor(question, answer)),
    printable(`${label === answer ? "" : label}${at === 0 && suggested ? "  (suggested)" : ""}`.trim()),
  ]);
  if (kind === "column") lines.push([printable(`--set ${forShell(`${column}=TEXT`)}`), "one value for every row"]);
  if (kind === "value" && !suggested) lines.push([printable(`--answer ${forShell(`${id}=MEMBER`)}`), "any member"]);
  return align(lines, "l");
}

export function tellQuestions(questions: readonly Question[], isKept: boolean, sheetPath: string | undefined): void {
  const values = questions.filter(({ kind }) => kind === "value");
  for (const question of [...questions.filter(({ kind }) => kind !== "value"), ...values.slice(0, MAX_VALUES_LISTED)])
    for (const line of ["", question.text, ...linesOf(question)]) tell(line);
  tell("");
  if (values.length > MAX_VALUES_LISTED)
    tell(`${counted(values.length - MAX_VALUES_LISTED, "more value")} to decide on.`);
  const ways = [
    `Nothing was written, as ${counted(questions.length, "question")} ${questions.length === 1 ? "is" : "are"} open. Answer with those flags, or run this in a terminal.`,
    questions.some(({ suggested }) => suggested) && "--yes takes every suggested answer.",
    values.length > 0 &&
      (sheetPath === undefined
        ? "--unknown writes the values as a sheet to fill in, and --rejects leaves their rows out."
        : `The values are in the sheet ${sheetPath}. Fill it in, and give it with --aliases.`),
    !isKept && "With --mapping, answers are kept for the next file.",
  ];
  for (const way of ways) if (way) tell(way);
}
