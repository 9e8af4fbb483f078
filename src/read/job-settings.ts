import { checkOptions, type Rule } from "../base/rules.js";
import { adviseOnForeignOption } from "../schema/foreign-options.js";
import { ONLY_FOR_READS, READ_RULES, type Settings } from "../schema/settings.js";
import { closingOnError, type Source } from "../source/source.js";
import { settingsFor } from "./readers.js";

/** The settings for a job that has options of its own beside the read options. If any is wrong, the source is closed. */
export function jobSettings(
  source: Source,
  options: object,
  ownRules: Readonly<Record<string, Rule>>,
  job: string,
): Settings {
  closingOnError(source, () =>
    checkOptions(
      options,
      { ...ownRules, ...READ_RULES, resume: ONLY_FOR_READS },
      "bad_option",
      job,
      adviseOnForeignOption,
    ),
  );
  return settingsFor(
    source,
    Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(ownRules, name))),
  );
}
