// The page is a host of the importer. It adds schema files, downloads, a sample and a race.
import { Link } from "../importer/link.js";
import { Session, type Step } from "../importer/session.js";
import { download, onFilesChosen } from "../importer/view/dom.js";
import { View } from "../importer/view/view.js";
import * as engine from "../importer/work/engine.js";
import { byId } from "./by-id.js";
import { asJson, drawDownloads, saveCsv, saveSchema } from "./downloads.js";
import { JOBS } from "./jobs.js";
import { drawRace } from "./reports.js";
import { drawSetup, firstSetup, readSchemaFile, type Setup, withLoaded, withTarget } from "./setup.js";

const link = new Link(async () => ({ engine, jobs: JOBS, script: byId("script").textContent ?? "" }));
const session = new Session(link);
const childrenOf = (id: string): Node[] => [...byId(id).children];
const view = new View(session, {
  choosers: childrenOf("choosers"),
  actions: [byId("save-csv")],
  steps: childrenOf("steps"),
  link: ["download", "Download"],
  onFiles: takeFiles,
});
let setup = firstSetup();
/** The step whose schema was last saved. */
let saved: Step | undefined;

function hasUnsavedEdits(): boolean {
  const { step, delivered } = session;
  return step?.before !== undefined && step !== saved && step !== delivered;
}

function mayDropEdits(): boolean {
  return !hasUnsavedEdits() || confirm("Your changes have not been downloaded. Drop them?");
}

function open(file: File): void {
  byId("race-result").replaceChildren();
  void session.open(file, { target: setup.target?.schema, loaded: setup.loaded?.schema, writesCsv: true });
}

/** Switches to another setup, and opens `file` with it: by default, the file that is already open. */
function useSetup(next: Setup, file = session.step?.file): void {
  const isAllowed = mayDropEdits();
  if (isAllowed) setup = next;
  drawSetup(setup);
  if (isAllowed && file) open(file);
}

/** Takes a CSV file, a schema or a mapping, or one of each. */
async function takeFiles(files: readonly File[], isSchema = ({ name }: File) => /\.json$/i.test(name)): Promise<void> {
  const schemaFile = files.find(isSchema);
  try {
    const next = schemaFile ? withLoaded(setup, await readSchemaFile(schemaFile, setup)) : setup;
    session.say("");
    useSetup(
      next,
      files.find((file) => !isSchema(file)),
    );
  } catch (error) {
    session.say("", (error as Error).message);
  }
}

function drawOwnParts(): void {
  const { step, outcome, isBusy } = session;
  for (const id of ["save-csv", "save-csv-again"]) byId<HTMLButtonElement>(id).disabled = !view.isReady;
  for (const id of ["save-schema", "save-enums"]) byId<HTMLButtonElement>(id).disabled = isBusy || !outcome;
  byId("race-step").hidden = !step?.review?.columns.some(({ chart }) => chart?.members.length);
  byId("download-link").hidden = byId("results").hidden;
}

byId("host").replaceWith(view.root);
view.takeDropsOn(document);
drawSetup(setup);
session.onChange = (change) =>
  view.draw(change, () => {
    drawOwnParts();
    if (change === "step") byId("changes").replaceChildren();
    if (change !== "status") drawDownloads(session, setup);
  });

for (const id of ["schema-file", "mapping-file"]) onFilesChosen(byId(id), (files) => takeFiles(files, () => true));
byId("forget-schema").onclick = () => useSetup(withLoaded(setup, undefined));
byId("as-target").onchange = () => useSetup(withTarget(setup, byId<HTMLInputElement>("as-target").checked));
byId("sample").onclick = async () => {
  const file = mayDropEdits() && (await session.run("Making the sample", (hooks) => link.run("sample", hooks)));
  if (file) open(file);
};
for (const id of ["guard", "empty-nulls"]) byId(id).onchange = () => drawDownloads(session, setup);
for (const id of ["save-csv", "save-csv-again"]) byId(id).onclick = () => saveCsv(session, view);
byId("save-schema").onclick = async () => {
  saved = (await saveSchema(session, "json")) ?? saved;
};
byId("save-enums").onclick = () => saveSchema(session, "typescript");
byId("save-target").onclick = () => setup.target && download(asJson(setup.target.schema), setup.target.name);
byId("race").onclick = () =>
  session.run("Racing Papa Parse", async (hooks) => {
    const recipe = session.step?.review?.recipe;
    if (recipe) drawRace(await link.run("race", hooks, recipe.file, recipe.schema));
  });

addEventListener("beforeunload", (event) => {
  if (hasUnsavedEdits()) event.preventDefault();
});
