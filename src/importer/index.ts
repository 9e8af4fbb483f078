import { STYLE } from "../../build/out/importer-style.js";
import { type Columns, CsvError, type Row, type Schema, type StandardSchema } from "../index.js";
import { checkOptions, isRecord, rule, show, type TargetSpec } from "../jobs/for-page.js";
import { Link, type LoadedEngine } from "./link.js";
import { Session } from "./session.js";
import { element as make } from "./view/dom.js";
import { View } from "./view/view.js";
import { counted } from "./words.js";

type RowOfTarget<Target> =
  Target extends StandardSchema<infer Output>
    ? Output
    : Target extends { readonly columns: infer Specs extends Columns }
      ? string extends keyof Specs
        ? Record<string, unknown>
        : Row<Specs>
      : Record<string, unknown>;

/** What `onImport` gets. */
export interface ImportResult<TargetRow = Record<string, unknown>> {
  /** The rows that pass the target. They are read from the file as you take them, also after `destroy`. */
  readonly rows: AsyncIterable<TargetRow>;
  /** Plain JSON with this sender's answers. Store it, and pass it as `mapping` for their next file. */
  readonly mapping: Schema;
}

/** The options of `mountImporter`. */
export interface ImporterOptions<Target extends TargetSpec = TargetSpec> {
  /** A Standard Schema such as zod's, `{ columns }` as for a read, the content of a schema file, or the JSON Schema of a row. */
  readonly target: Target;
  /** The mapping from an earlier import, or from `inferMapping`. Null means that there is none. */
  readonly mapping?: Schema | null | undefined;
  /**
   * Called when the user presses "Import". If it returns a promise, the importer waits for it. If it throws, the message is
   * shown.
   */
  readonly onImport: (result: ImportResult<RowOfTarget<Target>>) => unknown;
}

/** An importer that is on the page. */
export interface Importer {
  /** Removes it and ends its worker. A second call does nothing. */
  destroy(): void;
}

const RULES = {
  target: rule(
    "a Standard Schema, an object with columns, the content of a schema file or a JSON Schema",
    (value) => isRecord(value) || (typeof value === "function" && "~standard" in value),
  ),
  mapping: rule("the mapping that an earlier import gave", (value) => value === null || isRecord(value)),
  onImport: rule("a function", (value) => typeof value === "function"),
};

async function loadEngine(): Promise<LoadedEngine> {
  const { createEngine } = await import("./importer-engine.js");
  const engine = createEngine();
  const script = `"use strict"; const engine = (${createEngine})(); engine.serve(self, engine.createJobs());`;
  return { engine, jobs: engine.createJobs(), script };
}

function checkArguments(element: Element, options: object): void {
  if (typeof element?.append !== "function" || !element.ownerDocument)
    throw new CsvError("bad_option", `mountImporter needs an element to draw in, not ${show(element)}.`);
  checkOptions(options, RULES, "bad_option", "mountImporter");
  for (const name of ["target", "onImport"])
    if (Reflect.get(options, name) === undefined)
      throw new CsvError("bad_option", `mountImporter needs the option ${name}.`);
}

/** A shadow root keeps the page's styles out. An adopted style sheet needs no permission from the Content Security Policy. */
function shadowIn(host: HTMLElement): ShadowRoot {
  const shadow = host.attachShadow({ mode: "open" });
  if (shadow.adoptedStyleSheets) {
    const sheet = new (host.ownerDocument.defaultView ?? window).CSSStyleSheet();
    sheet.replaceSync(STYLE);
    shadow.adoptedStyleSheets = [sheet];
  }
  return shadow;
}

/** Draws an importer inside `element`, after whatever that holds. The code that reads files is loaded with the first file. */
export function mountImporter<const Target extends TargetSpec>(
  element: Element,
  options: ImporterOptions<Target>,
): Importer {
  checkArguments(element, options);
  const { target, mapping, onImport } = options;
  const session = new Session(new Link(loadEngine));
  const importButton = Object.assign(make("button", "primary", "Import"), { type: "button" });
  const view = new View(session, {
    actions: [importButton],
    onFiles: ([file]) => session.open(file, { target, loaded: mapping ?? undefined, writesCsv: false }),
  });
  session.onChange = (change) => {
    // The button is disabled after an import, as importing the same rows again would create duplicates.
    view.draw(change, () =>
      importButton.toggleAttribute("disabled", !view.isReady || session.delivered === session.step),
    );
  };
  importButton.onclick = async () => {
    if (!(await view.applyTypedCells())) return;
    await session.withOutcome("Importing", async (outcome, hooks) => {
      const rows = await session.rowsOf(outcome, hooks);
      await onImport({ rows: rows as AsyncIterable<never>, mapping: structuredClone(outcome.recipe.schema) });
      const { rows: all, rowsLeftOut } = outcome.findings;
      session.delivered = outcome.step;
      session.say(`Imported ${counted(all - rowsLeftOut, "row")}, with ${counted(rowsLeftOut, "row")} left out.`);
    });
  };
  view.takeDropsOn(view.root);
  const host = element.appendChild(make("div", ""));
  shadowIn(host).append(view.root);
  return {
    destroy() {
      session.close();
      host.remove();
    },
  };
}
