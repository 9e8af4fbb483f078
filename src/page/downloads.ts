// Saves the cleaned file, and says how to do the same on the command line.

import type { Schema } from "../index.js";
import type { Form } from "./protocol.js";
import type { State } from "./state.js";
import { mayDownload } from "./state.js";
import { perform, showFailure, showStatus } from "./view/activity.js";
import { byId, counted, download, listed } from "./view/dom.js";
import { drawChanges } from "./view/reports.js";
import { describeUndecided } from "./view/summary.js";

/** A smaller file is simply downloaded, which asks nothing of the user. */
const STREAMED_BYTES = 1e8;

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

function picker(): Picker | undefined {
  return (Reflect.get(window, "showSaveFilePicker") as Picker | undefined)?.bind(window);
}

export function namesFor({ file, basis }: State): Record<"clean" | "rejects" | "schema" | "enums", string> {
  const [, stem, extension = ".csv"] = /^(.*?)(\.[^.]*)?$/s.exec(file.name.replace(/\.gz$/i, "")) ?? [];
  const isForTarget = basis.kind === "target";
  return {
    clean: `${stem}.clean${isForTarget ? ".csv" : extension}`,
    rejects: `${stem}.rejects${extension}`,
    schema: `${stem}.${isForTarget ? "mapping" : "schema"}.json`,
    enums: `${stem}.enums.ts`,
  };
}

function forShell(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function chosenForm({ basis }: State): Form {
  const isOn = (id: string): boolean => byId<HTMLInputElement>(id).checked;
  return {
    target: basis.kind === "target" ? basis.schema : undefined,
    guards: isOn("guard"),
    emptiesNulls: isOn("empty-nulls"),
  };
}

/** The words that `clean` would empty, each with its column. */
function nullWordsIn({ survey }: State): string[] {
  return (survey?.columns ?? []).flatMap(({ key, spec }) =>
    spec.nullable && spec.type !== "string"
      ? (spec.nullValues ?? survey?.schema.nullValues ?? []).map((word) => `"${word}" in ${key}`)
      : [],
  );
}

/** Also takes away the summary, which was of other settings. */
export function drawDownloads(state: State): void {
  const { clean, rejects, schema } = namesFor(state);
  const [input, targetName, ...names] = [state.file.name, state.targetName ?? "", schema, rejects, clean].map(forShell);
  const { target, guards, emptiesNulls } = chosenForm(state);
  const nullWords = nullWordsIn(state);
  const words = [
    `npx enumcsv ${target ? "convert" : "clean"} ${input} --schema ${names[0]}`,
    target ? `--target ${targetName}` : emptiesNulls && "--empty-nulls",
    `--rejects ${names[1]}`,
    !guards && "--no-escape-formulas",
    `-o ${names[2]}`,
  ];
  byId("command").textContent = words.filter(Boolean).join(" ");
  byId("empty-nulls-choice").hidden = target !== undefined || nullWords.length === 0;
  byId("null-words").textContent = listed(nullWords, 10);
  byId("size-limit").textContent = picker()
    ? "A file over 100 MB is written straight to the place that you choose."
    : "This browser has to hold the whole cleaned file before it saves it, and may give up beyond a few hundred megabytes. For a larger file, use Chrome or Edge, or the command.";
  byId("changes").replaceChildren();
  byId("rejects").hidden = true;
}

/** Gives the state whose file was saved. `settle` waits for the decisions and the check that are under way. */
export async function saveCleaned(
  state: State,
  settle: () => Promise<{ current: State; schema: Schema } | undefined>,
): Promise<State | undefined> {
  const { file } = state;
  const [names, form] = [namesFor(state), chosenForm(state)];
  let target: FileSystemFileHandle | undefined;
  showFailure("");
  try {
    target = file.size > STREAMED_BYTES ? await picker()?.({ suggestedName: names.clean }) : undefined;
  } catch (error) {
    if ((error as Error).name !== "AbortError") showFailure((error as Error).message);
    return undefined;
  }
  // The picker comes first, as it opens only just after a click.
  const final = await settle();
  const cleaned =
    final &&
    mayDownload(final.current) &&
    (await perform("Writing the cleaned file", "clean", file, final.schema, form, target));
  if (!cleaned) return undefined;
  const { csv, rejects, report } = cleaned;
  if (csv) download(csv, names.clean);
  const respelled = Object.values(report.columns).reduce((total, column) => total + column.respelled, 0);
  const undecided = describeUndecided(final.current);
  const changed = form.target ? "" : `${counted(respelled, "cell")} changed and `;
  showStatus(
    [
      `Saved ${counted(report.rows, "row")}, with ${changed}${counted(report.skipped, "row")} left out.`,
      ...undecided,
    ].join(" "),
  );
  drawChanges(report, form.target !== undefined, undecided);
  byId("rejects").hidden = report.skipped === 0;
  byId("rejects").onclick = () => download(rejects, names.rejects);
  return final.current;
}
