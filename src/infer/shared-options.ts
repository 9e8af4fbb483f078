// The read options with which one schema reads several files.
import { notice } from "../base/notice.js";
import { plural, show } from "../base/text.js";
import type { ReadOptions } from "../schema/types.js";
import type { FileProfile } from "./profile-file.js";
import { skippingAlso } from "./structure/detect-structure.js";

export type FileOptions = Pick<FileProfile, "rows" | "options" | "decisions"> & { readonly name: string };

/** Combines the skip options of all files. Only rows like the stored examples are skipped, so files without them lose nothing. */
function skipsOf(files: readonly FileOptions[]): ReadOptions {
  const skips: ReadOptions = {};
  for (const option of ["skipRows", "skipFooter"] as const)
    for (const { options } of files)
      Object.assign(skips, skippingAlso(skips, option, options[`${option}Like`] ?? [], options[option]));
  return skips;
}

/**
 * The options that every file with rows needs. An option that only some need could make the others lose rows, so it only gets a
 * note.
 */
export function sharedOptions(all: readonly FileOptions[]): Pick<FileOptions, "options" | "decisions"> {
  const files = all.filter(({ rows }) => rows > 0);
  const skips = skipsOf(files);
  const found = new Map<string, { name: string; value: unknown; file: string; count: number }>();
  for (const { options, name: file } of files) {
    for (const [name, value] of Object.entries(options).filter(([name]) => !(name in skips))) {
      const known = found.get(JSON.stringify([name, value])) ?? { name, value, file, count: 0 };
      found.set(JSON.stringify([name, value]), { ...known, count: known.count + 1 });
    }
  }
  const entries = [...found.values()];
  const shared = entries.filter(({ name, count }) => count === files.length || name === "repeatedHeaders");
  const decisions = entries.map((entry) => {
    const calls = `${plural(entry.count, "file")} of ${files.length}, such as ${show(entry.file)}, seemed to need ${entry.name} ${show(entry.value)}`;
    return shared.includes(entry)
      ? notice("option_chosen", `${calls}, which is set.`)
      : notice(
          "option_not_set",
          `${calls}. It is not set, as it would harm the others: clean such files by themselves first.`,
        );
  });
  const skipped = files.flatMap(({ name, decisions }) =>
    decisions.flatMap((note) => (/^skip(Rows|Footer)$/.test(note.chosen ?? "") ? [{ ...note, file: name }] : [])),
  );
  return {
    options: { ...Object.fromEntries(shared.map(({ name, value }) => [name, value])), ...skips },
    decisions: [...decisions, ...skipped],
  };
}
