// Saves the cleaned file, and says how to do the same on the command line.
import type { Schema } from "../index.js";
import type { Form } from "./protocol.js";
import { perform, showFailure, showStatus } from "./view/activity.js";
import { byId, counted, download } from "./view/dom.js";
import { drawChanges } from "./view/reports.js";

/** A smaller file is simply downloaded, which asks nothing of the user. */
const STREAMED_BYTES = 1e8;

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

function picker(): Picker | undefined {
  return (Reflect.get(window, "showSaveFilePicker") as Picker | undefined)?.bind(window);
}

export function namesFor({ name }: File): Record<"clean" | "rejects" | "schema" | "enums", string> {
  const [, stem, extension = ".csv"] = /^(.*?)(\.[^.]*)?$/s.exec(name.replace(/\.gz$/i, "")) ?? [];
  return {
    clean: `${stem}.clean${chosenForm().isOnlySchema ? ".csv" : extension}`,
    rejects: `${stem}.rejects${extension}`,
    schema: `${stem}.schema.json`,
    enums: `${stem}.enums.ts`,
  };
}

function forShell(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function chosenForm(): Form {
  const isOn = (id: string): boolean => byId<HTMLInputElement>(id).checked;
  return {
    isOnlySchema: isOn("only-schema") && !byId("forms").hidden,
    guards: isOn("guard"),
    emptiesNulls: isOn("empty-nulls"),
  };
}

/** Also takes away the summary, which was of other settings. */
export function drawDownloads(file: File): void {
  const { clean, rejects, schema } = namesFor(file);
  const [input, ...names] = [file.name, schema, rejects, clean].map(forShell);
  const { isOnlySchema, guards, emptiesNulls } = chosenForm();
  const words = [
    `npx enumcsv ${isOnlySchema ? "convert" : "clean"} ${input} --schema ${names[0]} --rejects ${names[1]}`,
    isOnlySchema ? "--only-schema --to csv" : emptiesNulls && "--empty-nulls",
    !guards && "--no-escape-formulas",
    `-o ${names[2]}`,
  ];
  byId("command").textContent = words.filter(Boolean).join(" ");
  byId("empty-nulls-choice").hidden = isOnlySchema;
  byId("size-limit").textContent = picker()
    ? "A file over 100 MB is written straight to the place that you choose."
    : "This browser has to hold the whole cleaned file before it saves it, and may give up beyond a few hundred megabytes. For a larger file, use Chrome or Edge, or the command.";
  byId("changes").replaceChildren();
  byId("rejects").hidden = true;
}

/** Returns whether the file was saved. */
export async function saveCleaned(file: File, getSchema: () => Promise<Schema | undefined>): Promise<boolean> {
  const [names, form] = [namesFor(file), chosenForm()];
  let target: FileSystemFileHandle | undefined;
  try {
    target = file.size > STREAMED_BYTES ? await picker()?.({ suggestedName: names.clean }) : undefined;
  } catch (error) {
    if ((error as Error).name !== "AbortError") showFailure((error as Error).message);
    return false;
  }
  // The picker comes first, as it opens only just after a click.
  const schema = await getSchema();
  const cleaned = schema && (await perform("Writing the cleaned file", "clean", file, schema, form, target));
  if (!cleaned) return false;
  const { csv, rejects, report } = cleaned;
  if (csv) download(csv, names.clean);
  const respelled = Object.values(report.columns).reduce((total, column) => total + column.respelled, 0);
  showStatus(
    `Saved ${counted(report.rows, "row")}, with ${form.isOnlySchema ? "" : `${counted(respelled, "cell")} respelled and `}${counted(report.skipped, "row")} left out. The details are under Download.`,
  );
  drawChanges(report, form.isOnlySchema);
  byId("rejects").hidden = report.skipped === 0;
  byId("rejects").onclick = () => download(rejects, names.rejects);
  return true;
}
