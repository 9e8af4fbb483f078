// The page's state, and what each control does to it.
import type { Schema } from "../index.js";
import { toTypeScript } from "../typescript/index.js";
import { drawDownloads, namesFor, saveCleaned } from "./downloads.js";
import { cancelJob } from "./jobs.js";
import type { Edit, Findings, Preview, Reading, Survey } from "./protocol.js";
import { perform, showFailure } from "./view/activity.js";
import { drawColumns, forgetColumnViews } from "./view/columns.js";
import { byId, download, keepingFocus } from "./view/dom.js";
import { drawFile } from "./view/file.js";
import { drawFindings } from "./view/problems.js";
import { drawReading } from "./view/reading.js";
import { drawRace } from "./view/reports.js";

/** One state of the work on a file. Undo goes back to the one before. */
interface State {
  readonly file: File;
  /** What the user has set. The rest is detected. */
  readonly chosen: Reading;
  /** The columns that the user has changed. */
  readonly edited: readonly string[];
  readonly before?: State | undefined;
  preview?: Preview | undefined;
  survey?: Survey | undefined;
  findings?: Findings | string;
}

let state: State | undefined;
/** The state that was last downloaded. */
let saved: State | undefined;
/** The schema file that the user loaded, which applies to later files too. */
let loadedSchema: Schema | undefined;

function hasUnsavedEdits(): boolean {
  return state?.before !== undefined && state !== saved;
}

function mayDropEdits(): boolean {
  return !hasUnsavedEdits() || confirm("Your changes have not been downloaded. Drop them?");
}

function drawProblems({ findings = "Checking…" }: State): void {
  drawFindings(findings, edit, changeReading);
  byId("recheck").hidden = typeof findings !== "string" || findings === "Checking…";
}

function show(shown: State): void {
  state = shown;
  const { file, chosen, survey, preview = survey?.preview, before } = shown;
  keepingFocus(() => {
    // A file that could not be read at all, with nothing chosen, is no CSV.
    byId("file-step").hidden = byId("toolbar").hidden = !preview && !before;
    byId("results").hidden = !survey;
    byId<HTMLButtonElement>("undo").disabled = !before;
    byId<HTMLButtonElement>("save-csv").disabled = !survey;
    byId("race-step").hidden = !survey?.columns.some(({ values }) => values.length > 0);
    drawReading(chosen, { ...survey?.schema, ...preview?.dialect }, changeReading);
    drawFile(file, preview, survey, changeReading);
    drawColumns(survey?.columns ?? [], edit);
    drawProblems(shown);
    drawDownloads(file);
  });
}

async function check(checked: State): Promise<void> {
  if (!checked.survey || typeof checked.findings === "object") return;
  const findings = await perform("Checking every row", "check", checked.file, checked.survey.schema);
  checked.findings = findings ?? "The check did not finish.";
  if (state === checked) keepingFocus(() => drawProblems(checked));
}

/** The columns that the user has changed stay so, unless their text now reads differently. */
function withEditsKept(inferred: Schema, { chosen, edited, before }: State): Schema {
  const earlier = before?.chosen.encoding === chosen.encoding ? before?.survey?.schema.columns : undefined;
  const columns = Object.entries(inferred.columns ?? {}).map(([key, spec]) => [
    key,
    edited.includes(key) ? (earlier?.[key] ?? spec) : spec,
  ]);
  return { ...inferred, columns: Object.fromEntries(columns) };
}

async function read(next: State): Promise<void> {
  const { file, chosen } = next;
  const title = `Reading ${file.name}`;
  state = next;
  next.preview = await perform(title, "preview", file, { ...loadedSchema, ...chosen });
  if (state !== next) return;
  show(next);
  const schema =
    next.preview && (loadedSchema ? { ...loadedSchema, ...chosen } : await perform(title, "infer", file, chosen));
  const survey = schema && (await perform(title, "survey", file, withEditsKept(schema, next), undefined));
  if (!survey || state !== next) return;
  show(Object.assign(next, { survey, preview: survey.preview }));
  await check(next);
}

function open(file: File): Promise<void> {
  forgetColumnViews();
  byId("race-result").replaceChildren();
  return read({ file, chosen: {}, edited: [] });
}

function changeReading(change: Reading): void {
  const { file, chosen, edited } = state as State;
  const settings = Object.entries({ ...chosen, ...change }).filter(([, value]) => value !== undefined);
  void read({ file, chosen: Object.fromEntries(settings), edited, before: state });
}

async function edit(change: Edit): Promise<void> {
  const before = state as State;
  const { file, chosen, edited } = before;
  const survey = await perform("Changing the column", "survey", file, (before.survey as Survey).schema, change);
  if (state !== before) return;
  // A change that was refused is taken out of its control again.
  show(survey ? { file, chosen, edited: [...edited, change.key], before, survey } : before);
  if (survey) await check(state);
}

function useSchema(schema: Schema | undefined, name = ""): void {
  if (!mayDropEdits()) return;
  loadedSchema = schema;
  byId("schema-name").textContent = name;
  keepingFocus(() => byId("schema-in-use").toggleAttribute("hidden", !schema));
  if (state) void open(state.file);
}

async function loadSchemaFile(file: File): Promise<void> {
  try {
    useSchema(JSON.parse(await file.text()), file.name);
  } catch (error) {
    showFailure(`${file.name} is not a JSON schema file: ${(error as Error).message}`);
  }
}

function onClick(id: string, action: (current: State, schema: Schema) => unknown): void {
  byId(id).onclick = () => state?.survey && action(state, state.survey.schema);
}

function onFile(id: string, action: (file: File) => unknown): void {
  const input = byId<HTMLInputElement>(id);
  input.onchange = () => {
    const [file] = input.files ?? [];
    // Emptied, the input reports the same file if it is picked again.
    input.value = "";
    if (file) action(file);
  };
}

onFile("file", (file) => mayDropEdits() && open(file));
onFile("schema-file", loadSchemaFile);
byId("forget-schema").onclick = () => useSchema(undefined);
byId("cancel").onclick = cancelJob;
byId("sample").onclick = async () => {
  const file = mayDropEdits() && (await perform("Making the sample", "sample"));
  if (file) await open(file);
};

byId("undo").onclick = () => {
  const before = state?.before as State;
  cancelJob();
  show(before);
  void (before.survey ? check(before) : read(before));
};
byId("guard").onchange = () => state && drawDownloads(state.file);
onClick("recheck", check);
onClick("save-schema", (current, schema) => {
  download(`${JSON.stringify(schema, null, 2)}\n`, namesFor(current.file).schema);
  saved = current;
});
onClick("save-enums", ({ file }, schema) => download(toTypeScript(schema), namesFor(file).enums));
for (const id of ["save-csv", "save-csv-again"]) {
  onClick(id, async (current, schema) => {
    if (await saveCleaned(current.file, schema)) saved = current;
  });
}
onClick("race", async ({ file }, schema) => {
  const result = await perform("Racing Papa Parse", "race", file, schema);
  if (result) drawRace(result);
});

addEventListener("beforeunload", (event) => {
  if (hasUnsavedEdits()) event.preventDefault();
});
document.addEventListener("dragover", (event) => {
  event.preventDefault();
  document.body.classList.add("dragging");
});
document.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
document.addEventListener("drop", (event) => {
  event.preventDefault();
  document.body.classList.remove("dragging");
  const [file] = event.dataTransfer?.files ?? [];
  if (file) void (file.name.endsWith(".json") ? loadSchemaFile(file) : mayDropEdits() && open(file));
});
