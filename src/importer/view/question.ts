// A question on a column, a format or rows, with a button for each of its choices.
import type { Asked, Edit } from "../protocol.js";
import { button, datum, element, field, textBox } from "./dom.js";
import type { Screen } from "./screen.js";

const TYPED = {
  layout: ["Another layout", "such as dd/MM/yyyy"],
  zone: ["Another time zone", "such as Europe/Paris"],
} as const;

/** Turns an answer into an edit. `headers` are the file's column names. */
export function toEdit(
  { id, kind, column, text }: Asked,
  answer: Asked["answer"] = null,
  headers: readonly string[],
): Edit {
  if (kind !== "column") return { kind: "answer", key: column, id, answer, ...(column === null && { about: text }) };
  return { kind: "source", key: column as string, source: typeof answer === "number" ? headers[answer] : answer };
}

export function drawQuestion(screen: Screen, question: Asked, headers: readonly string[]): HTMLElement {
  const { text, choices, suggested, column, takes } = question;
  const isOpen = question.answer === undefined;
  const owner = column ?? "the rows";
  const answerWith = (answer: Asked["answer"]): unknown => screen.edit(toEdit(question, answer, headers));
  const buttons = choices.flatMap(({ answer, label }, at) => {
    const isSuggested = at === 0 && suggested && isOpen;
    const choice = button(label, `${label}, for ${owner}`, () => answerWith(answer));
    choice.classList.toggle("suggested", isSuggested);
    if (!isOpen) choice.setAttribute("aria-pressed", String(answer === question.answer));
    return [choice, isSuggested && element("span", "quiet", "(suggested)")];
  });
  const isOwn = choices.every(({ answer }) => answer !== question.answer);
  const [caption, placeholder] = takes ? TYPED[takes] : [];
  const box = textBox(isOwn ? (question.answer ?? "") : "", placeholder ?? "", (typed) => typed && answerWith(typed));
  return element(
    "div",
    "question",
    element("p", isOpen ? "warn" : "quiet", datum(text, Infinity)),
    element("div", "remarks", ...buttons, caption && field(caption, box, owner)),
  );
}
