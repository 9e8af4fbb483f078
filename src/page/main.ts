// The page's state, and what each control does to it.
import type { Schema } from "../index.js";
import { toTypeScript } from "../typescript/index.js";
import { cancelJob } from "./jobs.js";
import type { Edit, Survey } from "./protocol.js";
import { perform, showFailure, showStatus } from "./view/activity.js";
import { drawColumns } from "./view/columns.js";
import { byId, counted, download } from "./view/dom.js";
import { drawFacts, drawFindings, drawRace } from "./view/reports.js";

interface Opened {
  readonly file: File;
  survey: Survey;
  /** The schemas before each edit. */
  readonly history: Schema[];
}

let opened: Opened | undefined;
/** The schema file that the user loaded, which applies to later files too. */
let loadedSchema: Schema | undefined;
let chosenFile: File | undefined;

async function check(state: Opened): Promise<void> {
  const { survey } = state;
  byId("recheck").hidden = true;
  drawFindings("Checking…", edit);
  const findings = await perform("Checking every row", "check", state.file, survey.schema);
  if (opened !== state || state.survey !== survey) return;
  drawFindings(findings ?? "The check did not finish.", edit);
  byId("recheck").hidden = findings !== undefined;
}

function show(state: Opened): Promise<void> {
  drawFacts(state.file, state.survey);
  drawColumns(state.survey.columns, edit);
  byId<HTMLButtonElement>("undo").disabled = state.history.length === 0;
  byId<HTMLButtonElement>("race").disabled = state.survey.columns.length === 0;
  byId("rejects").hidden = true;
  byId("results").hidden = false;
  return check(state);
}

async function open(file: File, schema: Schema | undefined): Promise<void> {
  if (file !== opened?.file) {
    opened = undefined;
    byId("results").hidden = true;
  }
  chosenFile = file;
  const survey = await perform(`Reading ${file.name}`, "survey", file, schema);
  if (!survey) return;
  opened = { file, survey, history: [] };
  byId("race-result").replaceChildren();
  await show(opened);
}

function useSchema(schema: Schema | undefined, name = ""): void {
  loadedSchema = schema;
  byId("schema-name").textContent = name;
  byId("schema-in-use").hidden = !schema;
  if (chosenFile) void open(chosenFile, schema);
}

async function loadSchemaFile(file: File): Promise<void> {
  try {
    useSchema(JSON.parse(await file.text()), file.name);
  } catch (error) {
    showFailure(`${file.name} is not a JSON schema file: ${(error as Error).message}`);
  }
}

/** Without an edit, it undoes the last. */
async function edit(change?: Edit): Promise<void> {
  const state = opened as Opened;
  const survey = await perform(
    "Changing the schema",
    "revise",
    change ? state.survey.schema : (state.history.at(-1) as Schema),
    change,
  );
  if (!survey) return;
  if (change) state.history.push(state.survey.schema);
  else state.history.pop();
  state.survey = survey;
  await show(state);
}

function onClick(id: string, action: (state: Opened, stem: string) => unknown): void {
  byId(id).onclick = () => opened && action(opened, opened.file.name.replace(/\.[^.]*$/, ""));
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

onFile("file", (file) => open(file, loadedSchema));
onFile("schema-file", loadSchemaFile);
byId("forget-schema").onclick = () => useSchema(undefined);
byId("cancel").onclick = cancelJob;
byId("sample").onclick = async () => {
  const file = await perform("Making the sample", "sample");
  if (file) await open(file, loadedSchema);
};

onClick("undo", () => edit());
onClick("recheck", check);
onClick("save-schema", ({ survey }, stem) =>
  download(`${JSON.stringify(survey.schema, null, 2)}\n`, `${stem}.schema.json`),
);
onClick("save-enums", ({ survey }, stem) => download(toTypeScript(survey.schema), `${stem}.enums.ts`));
onClick("save-csv", async ({ file, survey }, stem) => {
  const cleaned = await perform("Writing the cleaned file", "clean", file, survey.schema);
  if (!cleaned) return;
  download(cleaned.csv, `${stem}.clean.csv`);
  showStatus(
    cleaned.badRows > 0
      ? `The cleaned file leaves out ${counted(cleaned.badRows, "bad row")}.`
      : "The cleaned file has every row.",
  );
  byId("rejects").hidden = cleaned.badRows === 0;
  byId("rejects").onclick = () => download(cleaned.rejects, `${stem}.rejects.txt`);
});
onClick("race", async ({ file, survey }) => {
  const result = await perform("Racing Papa Parse", "race", file, survey);
  if (result) drawRace(result, file.size);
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
  if (file) void (file.name.endsWith(".json") ? loadSchemaFile(file) : open(file, loadedSchema));
});
