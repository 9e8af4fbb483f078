// Counts the texts of a source, and finds the columns of a schema among them.
import { NONE } from "../../../assembly/abi.js";
import { foldText } from "../../base/fold.js";
import type { Notice } from "../../base/notice.js";
import { notice } from "../../base/notice.js";
import { printable, show } from "../../base/text.js";
import { bindColumns } from "../../read/header/bind-columns.js";
import type { Settings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import { partsOf } from "../../source/several.js";
import { nameOf, type Source } from "../../source/source.js";
import type { TableMeta } from "../../table/batch.js";
import { machineNullsAmong } from "../profile/null-words.js";
import { addUp, type ColumnProfile } from "../profile/samples.js";
import { profileFile } from "../profile-file.js";
import type { ProfiledColumn } from "../verdict.js";
import { notesOnBadRows, placeOf } from "../verdict.js";

export interface ProfiledSource {
  readonly rows: number;
  readonly delimiter: string;
  /** By the schema's keys, without the columns that no file has. */
  readonly declared: ReadonlyMap<string, ProfiledColumn>;
  readonly others: readonly ProfiledColumn[];
  readonly warnings: readonly Notice[];
}

/** A file that has none of the columns is the wrong file, and gets the error that a read would give. */
function bind({ names, headers, width, dialect }: TableMeta, settings: Settings): ReturnType<typeof bindColumns> {
  const bindAs = (plans: Settings["plans"]): ReturnType<typeof bindColumns> =>
    bindColumns(
      names.length > 0 ? names : headers,
      width,
      { ...settings, plans, keepOtherColumns: true },
      dialect.skipLines + 1,
    );
  const bound = bindAs(settings.plans?.map((plan) => ({ ...plan, optional: true })));
  const keys = new Set(settings.plans?.map(({ key }) => key));
  const hasAny = bound.plans.some(({ key }, at) => keys.has(key) && bound.fields[at] !== NONE);
  return hasAny || width === 0 ? bound : bindAs(settings.plans);
}

export function joinProfiles(left: ColumnProfile, right: ColumnProfile): ColumnProfile {
  const covers = (["part", "patterns", "texts"] as const).find((kind) => left.covers === kind || right.covers === kind);
  const known = new Set(right.probes?.map((probe) => JSON.stringify(probe)));
  const probes =
    left.probes && right.probes
      ? left.probes.filter((probe) => known.has(JSON.stringify(probe)))
      : (left.probes ?? right.probes);
  const both = addUp([...left.samples, ...right.samples]);
  const samples = covers === "part" ? machineNullsAmong(both) : both;
  return {
    samples,
    covers: covers ?? "part",
    blanks: left.blanks + right.blanks,
    probes,
    examples: left.examples ?? right.examples,
  };
}

function addColumn(columns: Map<string, ProfiledColumn>, name: string, column: ProfiledColumn): void {
  const known = columns.get(name);
  columns.set(name, known ? { ...known, profile: joinProfiles(known.profile, column.profile) } : column);
}

/** The options that `infer` would set for this file only get a note, as they would change how the schema reads other files. */
export function tellOfOptions(found: ReadOptions, asked: ReadOptions): Notice[] {
  return Object.entries(found)
    .filter(([name, value]) => asked[name as keyof ReadOptions] !== value && !name.endsWith("Like"))
    .map(([name, value]) => {
      const like = found[`${name}Like` as "skipRowsLike"];
      const keys = printable(JSON.stringify({ [name]: value, [`${name}Like`]: like }).slice(1, -1));
      return notice(
        "option_not_set",
        `The file seems to need ${name} ${show(value)}. That is not set, as it would change how other files are read.`,
        like && `To skip only such rows, put ${keys} into the schema.`,
      );
    });
}

/** `settings` are those of the schema, and `options` the same without the columns. */
export async function profileDeclared(
  source: Source,
  settings: Settings,
  options: ReadOptions,
): Promise<ProfiledSource> {
  const keys = new Set(settings.plans?.map(({ key }) => key));
  let bound!: ReturnType<typeof bindColumns>;
  const findEnums = (meta: TableMeta): Set<number> => {
    bound = bind(meta, settings);
    const { plans, fields } = bound;
    return new Set(fields.filter((_, at) => plans[at].type === "enum"));
  };
  const [declared, others] = [new Map<string, ProfiledColumn>(), new Map<string, ProfiledColumn>()];
  const warnings: Notice[] = [];
  const files = partsOf(source)?.files;
  let [rows, delimiter] = [0, ","];
  for (const file of files ?? [source]) {
    const fileProfile = await profileFile(file, { ...options, limit: (options.limit ?? Infinity) - rows }, findEnums);
    const { meta, profiles, doubts } = fileProfile;
    const { plans, fields } = bound;
    for (const [at, { key }] of plans.entries()) {
      if (fields[at] === NONE) continue;
      const profile = profiles[fields[at]];
      if (keys.has(key)) addColumn(declared, key, { key, place: {}, profile });
      else {
        const name = meta.rowsAreArrays ? `column${fields[at] + 1}` : key;
        const seen = {
          key: keys.has(name) ? key : name,
          place: placeOf(name, plans[at]),
          profile,
        };
        addColumn(others, files ? foldText(key, "loose") : key, seen);
      }
    }
    for (const warning of [
      ...meta.warnings,
      ...meta.notes.filter(({ chosen }) => options[chosen as "skipRows"]),
      ...tellOfOptions(fileProfile.options, options),
      ...doubts,
      ...notesOnBadRows(fileProfile.skipped),
    ])
      warnings.push(files ? { ...warning, file: nameOf(file) } : warning);
    rows += fileProfile.rows;
    delimiter = meta.dialect.delimiter;
  }
  return { rows, delimiter, declared, others: [...others.values()], warnings };
}
