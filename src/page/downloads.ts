// Saves the cleaned file and its schema, and says how to do the same on the command line.
import type { Form, Review } from "../importer/protocol.js";
import type { Outcome, Session, Step } from "../importer/session.js";
import { describeUndecided } from "../importer/summary.js";
import { download, element } from "../importer/view/dom.js";
import { nameAfter, type View } from "../importer/view/view.js";
import { counted, listed } from "../importer/words.js";
import { withLeniency } from "../importer/work/leniency.js";
import type { Schema } from "../index.js";
import { toTypeScript } from "../typescript/index.js";
import { byId } from "./by-id.js";
import { drawChanges } from "./reports.js";
import type { Setup } from "./setup.js";

/** A smaller file is simply downloaded, which asks nothing of the user. */
const STREAMED_BYTES = 1e8;

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

function picker(): Picker | undefined {
  return (Reflect.get(window, "showSaveFilePicker") as Picker | undefined)?.bind(window);
}

export const asJson = (schema: object): string => `${JSON.stringify(schema, null, 2)}\n`;

const nameOfCsv = ({ file, setup }: Step): string => nameAfter(file, "clean", setup.target && ".csv");
const nameOfSchema = ({ file, setup }: Step): string => nameAfter(file, setup.target ? "mapping" : "schema", ".json");

function forShell(name: string): string {
  const path = name.startsWith("-") ? `./${name}` : name;
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

function chosenForm(): Form {
  const isOn = (id: string): boolean => byId<HTMLInputElement>(id).checked;
  return { guards: isOn("guard"), emptiesNulls: isOn("empty-nulls") };
}

/** The words that `clean` would empty and that are not emptied already, each with its column. */
function nullWordsIn({ columns, reading, mends }: Review): string[] {
  return columns.flatMap(({ key, spec }) =>
    (spec.nullable && spec.type !== "string" ? (spec.nullValues ?? reading.nullValues ?? []) : [])
      .filter((word) => !mends.some((mend) => mend.key === key && mend.text.trim() === word))
      .map((word) => `"${word}" in ${key}`),
  );
}

/** The schema to save. Where cells do not fit a column's type, a type that the person set is kept, and a guessed one becomes text. */
function schemaOf({ step, recipe, findings: { leniency } }: Outcome): {
  schema: Schema;
  kept: string[];
  texts: string[];
} {
  const isSet = (key: string): boolean => step.edits.some((edit) => edit.kind === "type" && edit.key === key);
  const texts = leniency.texts.filter((key) => !isSet(key));
  return { schema: withLeniency(recipe.schema, { ...leniency, texts }), kept: leniency.texts.filter(isSet), texts };
}

function limitsOfCommand(outcome: Outcome, { mends }: Review, { emptiesNulls }: Form): string {
  const { kept } = schemaOf(outcome);
  return [
    mends.some(({ at }) => at !== undefined) && "It does not know of the cells that you have mended here.",
    mends.some(({ at }) => at === undefined) &&
      !emptiesNulls &&
      "It empties the cells with no value only with --empty-nulls.",
    kept.length > 0 && `It leaves out the rows that do not fit the type of ${listed(kept)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function drawDownloads({ step, outcome }: Session, { target }: Setup): void {
  if (!step?.review) return;
  const form = chosenForm();
  const nullWords = nullWordsIn(step.review);
  const words = [
    `npx enumcsv ${target ? "convert" : "clean"} ${forShell(step.file.name)} --schema ${forShell(nameOfSchema(step))}`,
    target ? `--target ${forShell(target.name)}` : form.emptiesNulls && "--empty-nulls",
    `--rejects ${forShell(nameAfter(step.file, "rejects"))}`,
    !form.guards && "--no-escape-formulas",
    `-o ${forShell(nameOfCsv(step))}`,
  ];
  const guarded = outcome?.findings.guarded ?? 0;
  const ofGuard = `The download puts ' before ${counted(guarded, "cell")} that a spreadsheet would run as a formula.`;
  byId("summary").querySelector("span")?.remove();
  if (guarded > 0 && form.guards) byId("summary").append(element("span", "", ` ${ofGuard}`));
  byId("download-summary").textContent = byId("summary").textContent;
  byId("guard-count").textContent = outcome ? ` (${counted(guarded, "cell")})` : "";
  byId("command").textContent = words.filter(Boolean).join(" ");
  byId("command-limits").textContent = outcome ? limitsOfCommand(outcome, step.review, form) : "";
  byId("empty-nulls-choice").hidden = target !== undefined || (nullWords.length === 0 && !form.emptiesNulls);
  byId("null-words").textContent = listed(nullWords, 10);
  byId("size-limit").textContent = picker()
    ? "A file over 100 MB is written straight to the place that you choose."
    : "This browser has to hold the whole cleaned file before it saves it, and may give up beyond a few hundred megabytes. For a larger file, use Chrome or Edge, or the command.";
}

/** Gives the step whose schema was saved. */
export function saveSchema(session: Session, format: "json" | "typescript"): Promise<Step | undefined> {
  return session.withOutcome("Saving the schema", async (outcome) => {
    const { step } = outcome;
    const { schema, texts } = schemaOf(outcome);
    if (format === "json") download(asJson(schema), nameOfSchema(step));
    else download(toTypeScript(JSON.parse(asJson(schema))), nameAfter(step.file, "enums", ".ts"));
    if (texts.length > 0) session.say(`The schema has ${listed(texts)} as text, as some cells are of another type.`);
    return step;
  });
}

export async function saveCsv(session: Session, view: View): Promise<void> {
  const [step, form] = [session.step as Step, chosenForm()];
  let handle: FileSystemFileHandle | undefined;
  try {
    // The picker is opened first, because browsers allow that only just after a click.
    if (step.file.size > STREAMED_BYTES) handle = await picker()?.({ suggestedName: nameOfCsv(step) });
  } catch (error) {
    return session.say("", (error as Error).name === "AbortError" ? "" : (error as Error).message);
  }
  if (!(await view.applyTypedCells())) return;
  await session.withOutcome("Writing the cleaned file", async (outcome, hooks) => {
    const review = outcome.step.review as Review;
    const { csv, report } = await session.write(outcome, hooks, form, handle);
    if (csv) download(csv, nameOfCsv(step));
    const cells = [
      ...Object.values(report.columns).map(({ respelled, fallbacks }) => respelled + fallbacks),
      ...review.mends.map((mend) => mend.cells),
    ].reduce((total, count) => total + count, report.guarded);
    const changed = step.setup.target ? "" : `${counted(cells, "cell")} changed and `;
    session.delivered = outcome.step;
    session.say(
      [
        `Saved ${counted(report.rows, "row")}, with ${changed}${counted(report.skipped, "row")} left out.`,
        ...describeUndecided(review),
      ].join(" "),
    );
    drawChanges(report, review);
  });
}
