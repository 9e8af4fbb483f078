import { checkOptions, type Rule } from "../base/rules.js";
import { READ_RULES, type Settings } from "../schema/settings.js";
import { closingOnError, type Source } from "../source/source.js";
import { settingsFor } from "./readers.js";

/** The settings for a job that has options of its own beside the read options. If any is wrong, the source is closed. */
export function jobSettings(
  source: Source,
  options: object,
  ownRules: Readonly<Record<string, Rule>>,
  job: string,
): Settings {
  closingOnError(source, () => checkOptions(options, { ...ownRules, ...READ_RULES }, "bad_option", job));
  return settingsFor(
    source,
    Object.fromEntries(Object.entries(options).filter(([name]) => !Object.hasOwn(ownRules, name))),
  );
}
