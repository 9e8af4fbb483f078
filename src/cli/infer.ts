import { inferSchema } from "../jobs/infer/infer-schema.js";
import { toTypeScript } from "../typescript/index.js";
import { withInput } from "./input.js";
import { checkDistinct, openOutput } from "./output.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { safeJson, tell } from "./terminal.js";

export interface InferFlags extends ReadFlags {
  readonly to: "json" | "ts";
  readonly asConst?: boolean;
  readonly sample?: number;
  readonly output?: string;
}

export async function inferCommand(path: string, flags: InferFlags): Promise<void> {
  checkDistinct([path], [flags.output]);
  const output = openOutput(flags.output);
  // Profiling the values is the work here, and only the calling thread can do that.
  const options = { ...toReadOptions(flags), threads: 1, limit: flags.sample ?? flags.limit };
  // The warnings are among the notes.
  const schema = await withInput(path, (source, { onProgress }) => inferSchema(source, { ...options, onProgress }));
  await output.write(
    flags.to === "ts" || flags.asConst ? toTypeScript(schema, { asConst: flags.asConst }) : safeJson(schema),
  );
  output.commit();
  for (const note of schema.notes ?? []) tell(`note: ${note}`);
}
