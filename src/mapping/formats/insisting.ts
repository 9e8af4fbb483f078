// One stray cell can speak against the format that is right for all the others. A person may choose that format all the
// same, and the choice then holds for those cells. A later file that speaks against it is asked about again.
import { encodeUtf8 } from "../../base/utf8.js";
import { hashOf } from "../../table/checkpoint.js";
import type { Effect } from "../questions.js";
import { type FormatContext, type FormatDoubt, type FormatVerdict, formatOf } from "./format.js";

const isOpenFormat = ({ topic, isOpen }: FormatDoubt): boolean => topic === "format" && isOpen;

function idOfCells({ key, values }: FormatContext): string {
  const hash = values.reduce((seed: number | undefined, { text }) => hashOf(encodeUtf8(`${text}\n`), seed), undefined);
  return `kept:${key}:${hash}`;
}

/** Runs `judge`, and makes any answer to its format question close that question, even one that some cells contradict. */
export function takingAnyAnswer<Context extends FormatContext>(
  judge: (context: Context) => FormatVerdict,
  context: Context,
  confirmed: ReadonlySet<string>,
): FormatVerdict {
  const first = judge(context);
  const isInsistedOn = first.doubts.some(isOpenFormat) && confirmed.has(idOfCells(context));
  const verdict = isInsistedOn ? judge({ ...context, isInsistedOn }) : first;
  const closing = (effect: Effect): Effect => {
    const settled = formatOf({ ...context.settled, ...effect.settings });
    const isConfirmed: Context["isConfirmed"] = (topic) =>
      (topic === "format" && effect.isConfirmation === true) || context.isConfirmed(topic);
    const staysOpen = judge({ ...context, settled, isConfirmed }).doubts.some(isOpenFormat);
    return staysOpen ? { ...effect, confirms: idOfCells(context) } : effect;
  };
  const withClosingAnswers = ({ choices, effectOf, ...doubt }: FormatDoubt): FormatDoubt => ({
    ...doubt,
    choices: choices.map(({ answer, label, effect }) => ({
      answer,
      label,
      get effect() {
        return closing(effect);
      },
    })),
    effectOf: effectOf && ((answer) => closing(effectOf(answer))),
  });
  return {
    ...verdict,
    doubts: verdict.doubts.map((doubt) => (doubt.topic === "format" ? withClosingAnswers(doubt) : doubt)),
  };
}
