// Surveys a source, and creates the `Mapper` that maps it onto a target.
import type { Notice } from "../base/notice.js";
import { carriedOptions, type JudgeOptions, overridden } from "../infer/options.js";
import { surveySource } from "../infer/survey.js";
import { loadSchema, optionsIn, type Schema } from "../schema/load-schema.js";
import { columnsOf } from "../schema/schema-columns.js";
import type { ReadOptions } from "../schema/types.js";
import { closingOnError, type Source } from "../source/source.js";
import { soughtBy } from "./columns/place-columns.js";
import { headerFinder } from "./find-header.js";
import { Mapper } from "./mapper.js";
import { type TargetSpec, toTarget } from "./target.js";

/** Throws unless a mapping would load once its questions are answered. */
export function checkMapping(mapping: Schema): void {
  loadSchema(Array.isArray(mapping?.questions) ? { ...mapping, questions: undefined } : mapping);
}

/** `mapping` is an earlier one. Bad rows are passed over, and left for the read to report. */
export async function openMapper(
  source: Source,
  wanted: TargetSpec,
  { tolerance, ...options }: JudgeOptions,
  mapping: Schema = {},
): Promise<Mapper> {
  const target = closingOnError(source, () => {
    checkMapping(mapping);
    return toTarget(wanted);
  });
  const { unconfirmed, keepOtherColumns, ...stored } = optionsIn(mapping);
  // The survey uses no null values, as a word that is null in one column may be a member in another. Each column applies its own
  // later.
  const asked = {
    ...overridden<ReadOptions>({ trim: target.schema.trim, ...stored }, options),
    nullValues: undefined,
    onInvalid: "skip",
  } as const;
  const earlier = new Map(columnsOf(mapping));
  const plans = target.columns.map(({ plan }) => plan);
  const enums = plans.flatMap((plan) => {
    if (!plan.members) return [];
    const before = earlier.get(plan.key);
    const spellings = plan.members.ordinals.size + Object.keys(before?.aliases ?? {}).length;
    return [plan, soughtBy(plan.key, before ?? {})].map((sought) => ({ sought, spellings }));
  });
  const names = [...earlier.values()].flatMap(({ from }) =>
    [from ?? []].flat().filter((name) => typeof name === "string"),
  );
  const findHeader = headerFinder(plans, names, asked);
  const [warnings, headers]: [Notice[], Set<unknown>] = [[], new Set()];
  const prepare = async (file: Source): Promise<[Source, ReadOptions]> => {
    if (options.header === false) return [file, {}];
    const found = await findHeader(file);
    if (found.warning) warnings.push(found.warning);
    headers.add(found.options.header);
    return [found.source, found.options];
  };
  const survey = await surveySource(source, asked, { enums, isCautious: true, prepare });
  return new Mapper(
    target,
    { ...survey, warnings: [...warnings, ...survey.warnings] },
    {
      given: carriedOptions(options),
      header: headers.size === 1 ? ([...headers][0] as boolean | undefined) : undefined,
      skipsInvalid: options.onInvalid === "skip",
    },
  );
}
