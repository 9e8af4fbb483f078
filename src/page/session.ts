// The state in hand, and the steps that lead to the next.

import type { Decision, Schema } from "../index.js";
import { overridden } from "../jobs/for-page.js";
import { cancelJob } from "./jobs.js";
import { withLeniency } from "./leniency.js";
import type { Change, Edit, Reading } from "./protocol.js";
import { enforcing, firstState, idOf, type Setup, type State, withEditsKept } from "./state.js";
import type { Actions } from "./view/actions.js";
import { perform, showFailure } from "./view/activity.js";
import { drawFindings, drawState, forgetViews } from "./view/draw.js";

export let state: State | undefined;

/** Decisions may come faster than the worker takes them, and none may be lost. */
let changes: Promise<unknown> = Promise.resolve();

function show(shown: State): void {
  state = shown;
  drawState(shown, ACTIONS);
}

export async function check(checked: State): Promise<void> {
  if (!checked.survey || typeof checked.checkResult === "object") return;
  const checkResult = await perform(
    "Checking every row",
    "check",
    checked.file,
    checked.survey.schema,
    checked.enforced,
  );
  // A second check of the same state may have taken this one's place.
  if (typeof checked.checkResult !== "object") checked.checkResult = checkResult ?? "The check did not finish.";
  if (state === checked) drawFindings(checked, ACTIONS);
}

/** The state after all the decisions so far, and the schema that its downloads are made with, which only a finished check can give. */
export async function finalState(): Promise<{ current: State; schema: Schema } | undefined> {
  await changes;
  const current = state as State;
  await check(current);
  const { survey, checkResult } = current;
  return survey && typeof checkResult === "object"
    ? { current, schema: withLeniency(survey.schema, checkResult.leniency) }
    : undefined;
}

async function read(next: State): Promise<void> {
  const { file, chosen, basis, decided, fields } = next;
  const title = `Reading ${file.name}`;
  state = next;
  showFailure("");
  next.preview = await perform(title, "preview", file, chosen);
  if (state !== next) return;
  show(next);
  if (!next.preview) return;
  if (basis.kind !== "inferred")
    next.mapping = await perform(title, "map", file, basis.schema, chosen, decided, fields);
  const schema = basis.kind === "inferred" ? await perform(title, "infer", file, chosen) : next.mapping?.schema;
  const survey = schema && (await perform(title, "survey", file, withEditsKept(schema, next), {}, basis));
  if (state !== next) return;
  show(Object.assign(next, survey && { survey, preview: survey.preview }));
  await check(next);
}

export function open(file: File, setup: Setup): Promise<void> {
  forgetViews();
  return read(firstState(file, setup));
}

/** `forgotten` is a column whose decisions were about another field. */
async function readAgain(changed: (before: State) => Partial<State>, forgotten?: string): Promise<void> {
  await changes;
  const before = state as State;
  const decided = (before.basis.kind === "target" && before.survey?.schema) || before.decided;
  const columns = Object.entries(decided?.columns ?? {}).filter(([key]) => key !== forgotten);
  await read({
    ...before,
    ...changed(before),
    decided: decided && { ...decided, columns: Object.fromEntries(columns) },
    before,
    preview: undefined,
    survey: undefined,
    checkResult: undefined,
  });
}

function changeReading(change: Reading): void {
  void readAgain(({ chosen }) => ({
    chosen: Object.fromEntries(
      Object.entries({ ...overridden(chosen, change), ...change }).filter(([, value]) => value !== undefined),
    ),
  }));
}

function chooseField(key: string, field: number | undefined): void {
  void readAgain(({ fields, mapping }) => {
    // The guesses that the user has seen stay as they are, unless the field is now another column's.
    const seen = mapping?.matches.filter(({ isGuess }) => isGuess) ?? [];
    const kept = seen.map((match) => [match.key, match.field === field ? undefined : match.field] as const);
    return { fields: new Map([...fields, ...kept, [key, field]]) };
  }, key);
}

/** With no `change`, the schema stays as it is. */
function apply(change: Change | undefined, changed: (before: State) => Partial<State>): void {
  const { file } = state as State;
  changes = changes.then(async () => {
    const before = state as State;
    if (before.file !== file || !before.survey) return;
    showFailure("");
    const survey = change
      ? await perform("Changing the column", "survey", file, before.survey.schema, change, before.basis)
      : before.survey;
    if (state !== before) return;
    const keys = [...(change?.edit ? [change.edit.key] : []), ...(change?.merges ?? []).map(({ column }) => column)];
    // A change that was refused is taken out of its control again.
    show(
      survey
        ? { ...before, checkResult: undefined, ...changed(before), edited: [...before.edited, ...keys], before, survey }
        : before,
    );
    void check(state);
  });
}

function settling({ settled }: State, ids: readonly string[]): Pick<State, "settled"> {
  return { settled: new Set([...settled, ...ids]) };
}

/** Where every value is a member, one member more or less changes no row's fate. */
function lastingFindings({ basis, survey, checkResult }: State): Pick<State, "checkResult"> {
  const hasUnknown = survey?.columns.some(({ values }) => values.some(({ member }) => member === undefined));
  return {
    checkResult: basis.kind === "inferred" && !hasUnknown && typeof checkResult === "object" ? checkResult : undefined,
  };
}

function edit(one: Edit): void {
  apply({ edit: one }, (before) => {
    if (one.kind === "split") return settling(before, [idOf(one.key, one.label)]);
    if (one.kind !== "assign" || one.member === null) return {};
    if (one.member !== undefined)
      return { ...settling(before, [idOf(one.key, one.member)]), ...lastingFindings(before) };
    return {
      ...settling(
        before,
        one.texts.map((text) => idOf(one.key, text)),
      ),
      enforced: enforcing(before, [one.key]),
    };
  });
}

function accept(merges: readonly Decision[]): void {
  const members = merges.map(({ column, member }) => idOf(column, member as string));
  apply({ merges }, (before) => ({ ...settling(before, members), ...lastingFindings(before) }));
}

const ACTIONS: Actions = {
  edit,
  accept,
  changeReading,
  chooseField,
  keep: (key, texts) =>
    apply(undefined, (before) => ({
      ...settling(
        before,
        texts.map((text) => idOf(key, text)),
      ),
      ...lastingFindings(before),
    })),
  leaveOut: (key) => apply(undefined, (before) => ({ enforced: enforcing(before, [key]) })),
};

export async function undo(): Promise<void> {
  await changes;
  const before = state?.before;
  if (!before) return;
  cancelJob();
  showFailure("");
  show(before);
  await (before.survey ? check(before) : read(before));
}
