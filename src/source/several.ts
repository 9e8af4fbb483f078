// Recognises a source that consists of several files, whichever entry point made it.
import { isRecord } from "../base/rules.js";
import { type Hooks, type Settings, toSettings } from "../schema/settings.js";
import type { ReadOptions } from "../schema/types.js";
import type { Batch } from "../table/batch.js";
import type { Source } from "./source.js";

export const PARTS: symbol = Symbol.for("enumcsv.parts");

export interface Parts {
  readonly files: readonly Source[];
  sizes(): number[];
  /** Reads the files as one table. `byFile` holds the settings that differ for each file. */
  read(
    settings: Settings,
    hooks: Hooks,
    stage?: unknown,
    byFile?: readonly Partial<Settings>[],
  ): AsyncGenerator<Batch, void>;
}

export function partsOf(source: unknown): Parts | undefined {
  return isRecord(source) ? (Reflect.get(source, PARTS) as Parts | undefined) : undefined;
}

/** The same files, each read with some options of its own on top of the `common` ones. */
export function withOptionsByFile(source: Source, common: ReadOptions, optionsByFile: readonly ReadOptions[]): Source {
  const { files, sizes, read } = partsOf(source) as Parts;
  const usual = toSettings(common);
  const differs = ([name, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(usual[name as keyof Settings]);
  const byFile = optionsByFile.map((own) =>
    Object.fromEntries(Object.entries(toSettings({ ...common, ...own })).filter(differs)),
  );
  const parts: Parts = { files, sizes, read: (settings, hooks, stage) => read(settings, hooks, stage, byFile) };
  return { ...(source as object), [PARTS]: parts } as unknown as Source;
}
