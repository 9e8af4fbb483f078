import { readFlags } from "../read-flags.js";

/** Text in quotes, which may be a file's and stays as it is, or advice to set an option. */
const ADVICE =
  /"(?:[^"\\]|\\.)*"|\b(set|raise) (\w+)(?: to ("(?:[^"\\]|\\.)*"|null|true|false|a list of names))?|(infer with) a tolerance of/gi;

const WHOLE_FLAGS: Readonly<Record<string, string>> = {
  'onInvalid "skip"': "--skip-invalid",
  "quote null": "--no-quote",
  "header false": "--no-header",
  "header true": "--header",
  "header a list of names": "--names",
};

function forShell(json: string): string {
  const text: string = JSON.parse(json);
  return /^[\w-]+$/.test(text) ? text : text.includes("'") ? json : `'${text}'`;
}

/** Words the library's advice in flags: `set ragged to "pad"` becomes `use --ragged pad`. */
export function inFlags(message: string): string {
  const flags = new Map(
    readFlags()
      .reverse()
      .map((option) => [option.attributeName(), option.long]),
  );
  return message.replace(ADVICE, (whole, verb?: string, option?: string, value?: string, infer?: string) => {
    if (infer) return `${infer} --tolerance`;
    const named = flags.get(option as string);
    const flag = WHOLE_FLAGS[`${option} ${value}`] ?? (named && (value ? `${named} ${forShell(value)}` : named));
    return flag ? `${verb === "set" ? "use" : verb} ${flag}` : whole;
  });
}
