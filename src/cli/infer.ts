import { inferSchema } from "../jobs/infer/infer-schema.js";
import { toTypeScript } from "../typescript/index.js";
import { openInput } from "./input.js";
import { checkDistinct, openOutput } from "./output.js";
import { clearProgress, progressBar } from "./progress.js";
import { type ReadFlags, toReadOptions } from "./read-flags.js";
import { safeJson, tell } from "./terminal.js";
import { fileError } from "./usage-error.js";

export interface InferFlags extends ReadFlags {
  readonly to: "json" | "ts";
  readonly sample?: number;
  readonly output?: string;
}

export async function infer(path: string, flags: InferFlags): Promise<void> {
  checkDistinct([path], [flags.output]);
  const output = openOutput(flags.output);
  // Profiling the values is the work here, and only the calling thread can do that.
  const options = {
    ...toReadOptions(flags),
    threads: 1,
    limit: flags.sample ?? flags.limit,
    onProgress: progressBar(),
  };
  const schema = await inferSchema(openInput(path), options).catch((error) => {
    throw fileError(error, "read", path);
  });
  clearProgress();
  await output.write(flags.to === "ts" ? toTypeScript(schema) : safeJson(schema));
  output.commit();
  for (const note of schema.notes ?? []) tell(`note: ${note}`);
}
