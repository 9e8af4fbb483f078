// Ties the page's controls to its session.
import { toTypeScript } from "../typescript/index.js";
import { drawDownloads, namesFor, saveCleaned } from "./downloads.js";
import { cancelJob } from "./jobs.js";
import { check, finalState, open, state, undo } from "./session.js";
import { drawSetup, firstSetup, readSchemaFile, withLoaded, withTarget } from "./setup.js";
import type { Setup, State } from "./state.js";
import { perform, showFailure } from "./view/activity.js";
import { byId, download } from "./view/dom.js";
import { drawRace } from "./view/reports.js";

/** The state that was last downloaded. */
let saved: State | undefined;
let setup = firstSetup();

function hasUnsavedEdits(): boolean {
  return state?.before !== undefined && state !== saved;
}

function mayDropEdits(): boolean {
  return !hasUnsavedEdits() || confirm("Your changes have not been downloaded. Drop them?");
}

/** A file that is open is read again, unless `file` takes its place. */
function useSetup(next: Setup, file = state?.file): void {
  const isAllowed = mayDropEdits();
  if (isAllowed) setup = next;
  drawSetup(setup);
  if (isAllowed && file) void open(file, setup);
}

/** Takes a CSV file, a schema or a mapping, or one of each. */
async function takeFiles(files: readonly File[], isSchema = ({ name }: File) => /\.json$/i.test(name)): Promise<void> {
  const schemaFile = files.find(isSchema);
  try {
    const next = schemaFile ? withLoaded(setup, await readSchemaFile(schemaFile, setup)) : setup;
    showFailure("");
    useSetup(
      next,
      files.find((file) => !isSchema(file)),
    );
  } catch (error) {
    showFailure((error as Error).message);
  }
}

function onClick(id: string, action: (current: State) => unknown): void {
  byId(id).onclick = () => state?.survey && action(state);
}

function onFiles(id: string, action: (files: File[]) => unknown): void {
  const input = byId<HTMLInputElement>(id);
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // Emptied, the input reports the same file if it is picked again.
    input.value = "";
    if (files.length > 0) action(files);
  };
}

const asJson = (schema: object): string => `${JSON.stringify(schema, null, 2)}\n`;

drawSetup(setup);
onFiles("file", takeFiles);
for (const id of ["schema-file", "mapping-file"]) onFiles(id, (files) => takeFiles(files, () => true));
byId("forget-schema").onclick = () => useSetup(withLoaded(setup, undefined));
byId("as-target").onchange = () => useSetup(withTarget(setup, byId<HTMLInputElement>("as-target").checked));
byId("cancel").onclick = cancelJob;
byId("sample").onclick = async () => {
  const file = mayDropEdits() && (await perform("Making the sample", "sample"));
  if (file) await open(file, setup);
};

byId("undo").onclick = undo;
for (const id of ["guard", "empty-nulls"]) byId(id).onchange = () => state && drawDownloads(state);
onClick("recheck", check);
onClick("save-schema", async () => {
  const final = await finalState();
  if (!final) return;
  download(asJson(final.schema), namesFor(final.current).schema);
  saved = final.current;
});
onClick("save-target", () => setup.target && download(asJson(setup.target.schema), setup.target.name));
onClick("save-enums", async () => {
  const final = await finalState();
  if (final) download(toTypeScript(JSON.parse(asJson(final.schema))), namesFor(final.current).enums);
});
for (const id of ["save-csv", "save-csv-again"]) {
  onClick(id, async (current) => {
    saved = (await saveCleaned(current, finalState)) ?? saved;
  });
}
onClick("race", async ({ file, survey }) => {
  const result = survey && (await perform("Racing Papa Parse", "race", file, survey.schema));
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
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length > 0) void takeFiles(files);
});
