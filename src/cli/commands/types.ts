import { toTypeScript } from "../../typescript/index.js";
import { checkDistinct, openOutput } from "../files/output.js";
import { readSchemaFile } from "../files/schema-file.js";

export interface TypesFlags {
  readonly asConst?: boolean;
  readonly output?: string;
}

export async function typesCommand(path: string, flags: TypesFlags): Promise<void> {
  checkDistinct([path], [flags.output]);
  const source = toTypeScript(readSchemaFile(path).schema, { asConst: flags.asConst });
  const output = openOutput(flags.output);
  await output.write(source);
  await output.commit();
}
