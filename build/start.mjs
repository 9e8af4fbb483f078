// `npm start`: counts the file given, or else the FAA bird-strike sample.
import { fileURLToPath } from "node:url";

const SAMPLE = fileURLToPath(new URL("../node_modules/vega-datasets/data/birdstrikes.csv", import.meta.url));

const given = process.argv.slice(2);
const namesNoFile = given.every((argument) => argument.startsWith("--"));
// npm runs scripts from the project's folder, but the user's paths are relative to their own.
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, Infinity, "count", ...(namesNoFile ? [SAMPLE, "--top", "8"] : []), ...given);
await import("../dist/cli/main.js");
