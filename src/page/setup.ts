// The schema files that apply to every file: a target, and a schema or a mapping that was loaded.
import type { Schema } from "../index.js";
import { checkMapping, PASSING_OVER } from "../jobs/for-page.js";
import { byId } from "./by-id.js";

/** A schema file, with its name. */
interface Named {
  readonly name: string;
  readonly schema: Schema;
}

export interface Setup {
  readonly target?: Named | undefined;
  /** A schema to work on, or beside a target a mapping that was saved. */
  readonly loaded?: Named | undefined;
}

const hasColumns = (schema: Schema | undefined): boolean => Object.keys(schema?.columns ?? {}).length > 0;

const builtIn: Named | undefined = JSON.parse(byId("built-in").textContent || "null") ?? undefined;
/** With columns built in, the page is an importer. */
const builtInTarget = hasColumns(builtIn?.schema) ? builtIn : undefined;

/** Makes a target of a schema. Options that skip rows are removed, because the output holds only data and would lose rows to them. */
function asTarget({ name, schema }: Named): Named {
  const skips = PASSING_OVER.some((option) => schema[option]);
  const kept = Object.entries(schema).filter(([option]) => !(PASSING_OVER as readonly string[]).includes(option));
  return skips
    ? { name: name.replace(/(\.json)?$/, ".target.json"), schema: Object.fromEntries(kept) }
    : { name, schema };
}

export function firstSetup(): Setup {
  return builtInTarget ? { target: asTarget(builtInTarget) } : { loaded: builtIn };
}

/** Sets the loaded schema, or removes it. If none is loaded, removing clears the target instead, unless that is built in. */
export function withLoaded(setup: Setup, loaded: Named | undefined): Setup {
  return loaded || setup.loaded || builtInTarget ? { ...setup, loaded } : {};
}

/** Makes the loaded schema the target, or a schema to work on again. */
export function withTarget({ target, loaded }: Setup, isTarget: boolean): Setup {
  return isTarget ? { target: loaded && asTarget(loaded) } : { loaded: target };
}

export function drawSetup({ target, loaded }: Setup): void {
  const hadFocus = byId("schema-in-use").contains(document.activeElement);
  const named = loaded ?? (builtInTarget ? undefined : target);
  byId("schema-name").textContent = named?.name ?? "";
  byId("schema-in-use").hidden = !named;
  byId("as-target-choice").hidden = builtInTarget !== undefined || !hasColumns((target ?? loaded)?.schema);
  byId<HTMLInputElement>("as-target").checked = target !== undefined;
  // The sample is hidden if a schema is built in, because their columns would not match.
  byId("sample").hidden = builtIn !== undefined;
  for (const node of document.querySelectorAll<HTMLElement>("[data-for]"))
    node.hidden = (node.dataset.for === "importer") !== (target !== undefined);
  if (hadFocus && !named) byId("chooser").focus();
}

/** Throws an error worded for the user. With a target it leaves out the details, which are of no use to someone who only imports. */
export async function readSchemaFile(file: File, { target }: Setup): Promise<Named> {
  try {
    const schema: Schema = JSON.parse(await file.text());
    checkMapping(schema);
    if (target && !Object.keys(schema.columns ?? {}).some((key) => Object.hasOwn(target.schema.columns ?? {}, key)))
      throw new Error();
    return { name: file.name, schema };
  } catch (error) {
    throw new Error(
      target
        ? `${file.name} is not a mapping that was saved for these columns.`
        : `${file.name} is not a schema file: ${(error as Error).message}`,
    );
  }
}
