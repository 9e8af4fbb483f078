// The state in hand, how it is drawn, and the steps that lead to the next.
import type { Schema } from "../index.js";
import { drawDownloads } from "./downloads.js";
import { cancelJob } from "./jobs.js";
import { withLeniency } from "./leniency.js";
import type { Change, Edit, Reading, Survey } from "./protocol.js";
import {
  countUndecided,
  enforcing,
  firstState,
  idOf,
  isLeftOut,
  openMerges,
  type State,
  withEditsKept,
} from "./state.js";
import { perform } from "./view/activity.js";
import { drawColumns, forgetColumnViews } from "./view/columns.js";
import { byId, counted, keepingFocus } from "./view/dom.js";
import { drawFile } from "./view/file.js";
import { drawMapping, isMissing } from "./view/mapping.js";
import { drawMerges } from "./view/merges.js";
import { describeLoss, drawCheckResult } from "./view/problems.js";
import { drawReading } from "./view/reading.js";
import { drawUnknown } from "./view/unknown.js";

const CHECKING = "Checking…";

export let state: State | undefined;

function drawProblems(shown: State): void {
  const { checkResult = CHECKING, survey, mapping } = shown;
  const leavesOut = (key: string | null): boolean => isLeftOut(shown, key);
  const undecided = countUndecided(shown);
  const missing = mapping?.matches.filter(isMissing).length ?? 0;
  drawUnknown(survey?.columns ?? [], typeof checkResult === "string" ? [] : checkResult.problems, leavesOut, edit);
  drawCheckResult(checkResult, undecided, {
    onEdit: (one) => edit([one]),
    onReading: changeReading,
    isLeftOut: leavesOut,
    leaveOut,
  });
  byId("recheck").hidden = typeof checkResult !== "string" || checkResult === CHECKING;
  byId("download-summary").textContent = [
    typeof checkResult === "object" && describeLoss(checkResult),
    undecided > 0 && `${counted(undecided, "suggestion")} not yet decided.`,
    missing > 0 && `The file lacks ${counted(missing, "column")} that the schema needs.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function show(shown: State): void {
  state = shown;
  const { file, chosen, declared, survey, preview = survey?.preview, before } = shown;
  keepingFocus(() => {
    // A file that could not be read at all, with nothing chosen, is no CSV.
    byId("file-step").hidden = byId("toolbar").hidden = !preview && !before && Object.keys(chosen).length === 0;
    byId("results").hidden = !survey;
    byId("merges-step").hidden = byId("merges-link").hidden = declared !== undefined;
    byId("forms").hidden = !declared;
    byId<HTMLButtonElement>("undo").disabled = !before;
    byId<HTMLButtonElement>("save-csv").disabled = !survey;
    byId("race-step").hidden = !survey?.columns.some(({ values }) => values.length > 0);
    drawReading(chosen, { ...survey?.schema, ...preview?.dialect }, changeReading);
    drawFile(file, preview, survey, changeReading);
    drawMapping(shown.mapping, chooseField);
    drawColumns(survey?.columns ?? [], (one) => edit([one]));
    drawMerges(openMerges(shown), merge);
    drawProblems(shown);
    drawDownloads(file);
  });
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
  if (state === checked) keepingFocus(() => drawProblems(checked));
}

/** The schema that the downloads are made with, which only a finished check can give. */
export async function finalSchema(current: State): Promise<Schema | undefined> {
  await check(current);
  const { survey, checkResult } = current;
  return survey && typeof checkResult === "object" ? withLeniency(survey.schema, checkResult.leniency) : undefined;
}

async function read(next: State): Promise<void> {
  const { file, chosen, declared } = next;
  const title = `Reading ${file.name}`;
  state = next;
  next.preview = await perform(title, "preview", file, chosen);
  if (state !== next) return;
  show(next);
  if (!next.preview) return;
  if (declared) next.mapping = await perform(title, "map", file, { ...declared, ...chosen }, next.fields);
  const schema = declared ? next.mapping?.schema : await perform(title, "infer", file, chosen);
  const survey =
    schema && (await perform(title, "survey", file, withEditsKept(schema, next), {}, declared !== undefined));
  if (state !== next) return;
  show(Object.assign(next, survey && { survey, preview: survey.preview }));
  await check(next);
}

export function open(file: File, declared: Schema | undefined): Promise<void> {
  forgetColumnViews();
  byId("race-result").replaceChildren();
  return read(firstState(file, declared));
}

function readAgain(changed: Partial<State>): void {
  const before = state as State;
  void read({ ...before, ...changed, before, preview: undefined, survey: undefined, checkResult: undefined });
}

function changeReading(change: Reading): void {
  const settings = Object.entries({ ...state?.chosen, ...change }).filter(([, value]) => value !== undefined);
  readAgain({ chosen: Object.fromEntries(settings) });
}

function chooseField(key: string, field: number | undefined): void {
  const { fields, mapping } = state as State;
  // The guesses that the user has seen stay as they are.
  const seen =
    mapping?.matches.filter(({ by, field: own }) => by === "guess" && own !== undefined && own !== field) ?? [];
  readAgain({ fields: new Map([...fields, ...seen.map((match) => [match.key, match.field] as const), [key, field]]) });
}

async function apply(change: Change, changed: Partial<State>): Promise<void> {
  const before = state as State;
  const { file, declared } = before;
  const survey = await perform(
    "Changing the column",
    "survey",
    file,
    (before.survey as Survey).schema,
    change,
    declared !== undefined,
  );
  if (state !== before) return;
  const keys = [...(change.edits ?? []).map(({ key }) => key), ...(change.merges ?? []).map(({ column }) => column)];
  // A change that was refused is taken out of its control again.
  show(
    survey
      ? { ...before, checkResult: undefined, ...changed, edited: [...before.edited, ...keys], before, survey }
      : before,
  );
  if (survey) await check(state);
}

function edit(edits: readonly Edit[]): Promise<void> {
  const before = state as State;
  const refused = edits.flatMap((one) => (one.kind === "invalid" || one.kind === "split" ? [one] : []));
  if (edits.some(({ kind }) => kind === "empty")) byId<HTMLInputElement>("empty-nulls").checked = true;
  return apply(
    { edits },
    {
      enforced: enforcing(
        before,
        refused.flatMap(({ kind, key }) => (kind === "invalid" ? [key] : [])),
      ),
      kept: new Set([...before.kept, ...refused.map(({ key, label }) => idOf({ column: key, value: label }))]),
    },
  );
}

/** One member more or less changes no row's fate, so the findings stay. */
function merge(merges: Survey["suggestions"], kept: Survey["suggestions"]): Promise<void> {
  const before = state as State;
  return apply(
    { merges },
    {
      checkResult: typeof before.checkResult === "object" ? before.checkResult : undefined,
      kept: new Set([...before.kept, ...kept.map(idOf)]),
    },
  );
}

function leaveOut(key: string | null): void {
  const before = state as State;
  show({ ...before, before, enforced: enforcing(before, [key]), checkResult: undefined });
  void check(state as State);
}

export function undo(): void {
  const before = state?.before as State;
  cancelJob();
  show(before);
  void (before.survey ? check(before) : read(before));
}
