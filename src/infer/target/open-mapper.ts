import { notice } from "../../base/notice.js";
import { plural } from "../../base/text.js";
import { namesOf } from "../../schema/column-plan.js";
import type { Schema } from "../../schema/load-schema.js";
import { loadSchema, SCHEMA_VERSION } from "../../schema/load-schema.js";
import { columnsOf } from "../../schema/schema-columns.js";
import type { ReadOptions } from "../../schema/types.js";
import { canReopen } from "../../source/replay.js";
import type { Source } from "../../source/source.js";
import { closingOnError } from "../../source/source.js";
import type { JudgeOptions } from "../options.js";
import { carriedOptions, knowing, overridden } from "../options.js";
import { lastingNotes, withNotes } from "../stored-notes.js";
import { tellOfOptions } from "../update/profile-declared.js";
import type { ChosenFields } from "./mapping.js";
import { Mapper } from "./mapping.js";
import { surveySource } from "./survey.js";
import { toTarget } from "./target.js";

/** These say what a value is, and so go from a target into its mappings. Its other options are about the target's own files. */
function inherited({ nullValues, trim }: Schema): Schema {
  return { ...(nullValues && { nullValues }), ...(trim !== undefined && { trim }) };
}

/** Reads a source, and gives what maps it onto a target. `old` is an earlier mapping. */
export async function openMapper(
  source: Source,
  given: Schema | ReadOptions,
  { tolerance, ...options }: JudgeOptions,
  old?: Schema,
  chosen?: ChosenFields,
): Promise<Mapper> {
  const target = closingOnError(source, () => toTarget(given));
  const { columns, keepOtherColumns, notes, generatedNotes, suggestions, unknown, ...kept } = old ?? {};
  const base = { version: SCHEMA_VERSION, ...inherited(target.schema), ...kept } as const;
  const asked = closingOnError(source, () => overridden(loadSchema(base), options));
  const earlier = new Map(columnsOf(old ?? {}));
  const enums = target.columns.filter(({ plan }) => plan.members);
  const enumNames = enums.flatMap(({ plan }) => [
    plan.key,
    ...namesOf(plan),
    ...[earlier.get(plan.key)?.from ?? []].flat().map(String),
  ]);

  const open = async (names: readonly string[], hooks?: ReadOptions): Promise<Mapper> => {
    // A null word of the target's may be a member of one of its columns, so each column minds its own.
    const survey = await surveySource(source, { ...asked, ...hooks, nullValues: undefined }, names);
    const sampled =
      survey.rows === options.limit
        ? [notice("remark", `Only the first ${plural(survey.rows, "row")} were read, so later rows may not fit.`)]
        : [];
    const notices = [
      ...survey.warnings,
      ...(old ? tellOfOptions(survey.options, asked) : survey.decisions),
      ...sampled,
    ];
    const carried = carriedOptions(old ? options : { ...options, ...survey.options });
    return new Mapper(
      target,
      survey,
      withNotes({ ...overridden<Schema>(base, carried), ...knowing(survey.warnings, base) }, lastingNotes(old ?? {})),
      notices,
      old !== undefined,
    );
  };
  const mapper = await open(enumNames);
  // A column of many texts is counted in full only where it is known to be an enum.
  const uncounted = mapper.match(old, chosen).flatMap(({ field }, at) => {
    const column = mapper.survey.columns[field ?? -1];
    return column && target.columns[at].plan.members && column.profile.covers !== "texts" ? [column.name] : [];
  });
  return uncounted.length > 0 && canReopen(source)
    ? open([...enumNames, ...uncounted], { onSkip: undefined, onWarning: undefined })
    : mapper;
}
