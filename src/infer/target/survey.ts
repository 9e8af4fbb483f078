// Reads a source once, so that it can be mapped onto a target again after each decision without being read again.

import { foldText } from "../../base/fold.js";
import type { Notice } from "../../base/notice.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { ReadOptions } from "../../schema/types.js";
import { partsOf } from "../../source/several.js";
import type { Source } from "../../source/source.js";
import { nameOf } from "../../source/source.js";
import type { TableMeta } from "../../table/batch.js";
import type { ColumnProfile } from "../profile/samples.js";
import type { FileProfile } from "../profile-file.js";
import { profileFile } from "../profile-file.js";
import { sharedOptions } from "../several-files.js";
import { joinProfiles } from "../update/profile-declared.js";

export interface SourceColumn {
  /** Its header, or `Column 3` in a file that has none. */
  readonly name: string;
  /** What a spec needs to find it. */
  readonly place: Pick<SchemaColumn, "from" | "occurrence">;
  readonly profile: ColumnProfile;
}

export interface SourceSurvey {
  readonly rows: number;
  readonly delimiter: string;
  readonly hasHeader: boolean;
  readonly columns: readonly SourceColumn[];
  /** The read options that were found, and a note for each. */
  readonly options: ReadOptions;
  readonly decisions: readonly Notice[];
  readonly warnings: readonly Notice[];
}

function columnsIn({ plans, rowsAreArrays }: TableMeta): Omit<SourceColumn, "profile">[] {
  return plans.map(({ key, from, occurrence }, at) => ({
    name: rowsAreArrays ? `Column ${at + 1}` : key,
    place: { from: from as string | number, ...(occurrence && { occurrence }) },
  }));
}

/** Every text is counted in the columns with one of the `enumNames`. Bad rows are left for `check` to list. */
export async function surveySource(
  source: Source,
  asked: ReadOptions,
  enumNames: readonly string[],
): Promise<SourceSurvey> {
  const wanted = new Set(enumNames.map((name) => foldText(name, "loose")));
  const findEnums = (meta: TableMeta): Set<number> =>
    new Set(columnsIn(meta).flatMap(({ name }, at) => (wanted.has(foldText(name, "loose")) ? [at] : [])));
  const parts = partsOf(source)?.files;
  const columns = new Map<string, SourceColumn>();
  const files: (Omit<FileProfile, "profiles"> & { name: string })[] = [];
  let rows = 0;
  for (const file of parts ?? [source]) {
    const options = { ...asked, onInvalid: "skip", limit: (asked.limit ?? Infinity) - rows } as const;
    const { profiles, ...found } = await profileFile(file, options, findEnums);
    for (const [at, column] of columnsIn(found.meta).entries()) {
      const id = parts ? foldText(column.name, "loose") : column.name;
      const known = columns.get(id);
      columns.set(
        id,
        known ? { ...known, profile: joinProfiles(known.profile, profiles[at]) } : { ...column, profile: profiles[at] },
      );
    }
    files.push({ ...found, name: nameOf(file) ?? "" });
    rows += found.rows;
  }
  const { options, decisions } = parts ? sharedOptions(files) : files[0];
  const warnings = files.flatMap(({ meta, doubts, name }) =>
    [...meta.warnings, ...doubts].map((warning) => (parts ? { ...warning, file: name } : warning)),
  );
  const [{ meta }] = files;
  return {
    rows,
    delimiter: meta.dialect.delimiter,
    hasHeader: !meta.rowsAreArrays,
    columns: [...columns.values()],
    options,
    decisions,
    warnings,
  };
}
