// Ties the page's controls to its session.
import { loadSchema, type Schema } from "../index.js";
import { toTypeScript } from "../typescript/index.js";
import { drawDownloads, namesFor, saveCleaned } from "./downloads.js";
import { cancelJob } from "./jobs.js";
import { check, finalSchema, open, state, undo } from "./session.js";
import type { State } from "./state.js";
import { perform, showFailure } from "./view/activity.js";
import { byId, download, keepingFocus } from "./view/dom.js";
import { drawRace } from "./view/reports.js";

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

function useSchema(schema: Schema | undefined, name = ""): void {
  if (!mayDropEdits()) return;
  loadedSchema = schema;
  byId("schema-name").textContent = name;
  keepingFocus(() => byId("schema-in-use").toggleAttribute("hidden", !schema));
  if (state) void open(state.file, schema);
}

async function loadSchemaFile(file: File): Promise<void> {
  try {
    const schema = JSON.parse(await file.text());
    loadSchema(schema);
    useSchema(schema, file.name);
  } catch (error) {
    showFailure(`${file.name} is not a schema file: ${(error as Error).message}`);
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

onFile("file", (file) => mayDropEdits() && open(file, loadedSchema));
onFile("schema-file", loadSchemaFile);
byId("forget-schema").onclick = () => useSchema(undefined);
byId("cancel").onclick = cancelJob;
byId("sample").onclick = async () => {
  const file = mayDropEdits() && (await perform("Making the sample", "sample"));
  if (file) await open(file, loadedSchema);
};

byId("undo").onclick = undo;
for (const id of ["guard", "empty-nulls", "forms"]) byId(id).onchange = () => state && drawDownloads(state.file);
onClick("recheck", check);
onClick("save-schema", async (current) => {
  const schema = await finalSchema(current);
  if (!schema) return;
  download(`${JSON.stringify(schema, null, 2)}\n`, namesFor(current.file).schema);
  saved = current;
});
onClick("save-enums", async (current) => {
  const schema = await finalSchema(current);
  if (schema) download(toTypeScript(JSON.parse(JSON.stringify(schema))), namesFor(current.file).enums);
});
for (const id of ["save-csv", "save-csv-again"]) {
  onClick(id, async (current) => {
    if (await saveCleaned(current.file, () => finalSchema(current))) saved = current;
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
  if (file) void (file.name.endsWith(".json") ? loadSchemaFile(file) : mayDropEdits() && open(file, loadedSchema));
});

const builtIn: { name: string; schema: Schema } | undefined =
  JSON.parse(byId("built-in").textContent || "null") ?? undefined;
if (builtIn) {
  useSchema(builtIn.schema, builtIn.name);
  // The sample has other columns.
  byId("sample").hidden = true;
}
