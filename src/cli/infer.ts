import { inferSchema } from "../infer/infer-schema.js";
import { toTypeScript } from "../typescript/index.js";
import { inFlags } from "./flag-words.js";
import { withInput } from "./input.js";
import { checkDistinct, openOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { safeJson, tell } from "./terminal.js";

export interface InferFlags extends ReadFlags {
  readonly to?: "json" | "ts";
  readonly tolerance?: number;
  readonly asConst?: boolean;
  readonly sample?: number;
  readonly output?: string;
}

export async function inferCommand(paths: string[], flags: InferFlags): Promise<void> {
  checkDistinct(paths, [flags.output]);
  const output = openOutput(flags.output);
  const options = { ...toReadOptions(flags), tolerance: flags.tolerance, limit: flags.sample ?? flags.limit };
  const isTypeScript = flags.to ? flags.to === "ts" : flags.asConst || /\.[cm]?ts$/i.test(flags.output ?? "");
  // The warnings are among the notes.
  const schema = await withInput(paths, (source, hooks) => inferSchema(source, { ...options, ...hooks }), false);
  await output.write(isTypeScript ? toTypeScript(schema, { asConst: flags.asConst }) : safeJson(schema));
  await output.commit();
  for (const note of schema.notes ?? []) tell(`note: ${inFlags(note)}`);
}
