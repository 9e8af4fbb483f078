// Builds everything into dist/.
import { rmSync } from "node:fs";
import { buildBundles, buildInlined } from "./bundles.mjs";
import { writeJsonSchema } from "./json-schema.mjs";
import { buildKernel } from "./kernel.mjs";
import { buildKnown, writeCredits } from "./known.mjs";
import { buildPage } from "./page.mjs";
import { buildTypes } from "./types.mjs";

rmSync("dist", { recursive: true, force: true });
await buildKernel();
await buildKnown();
await buildInlined();
await buildBundles();
writeCredits();
await buildPage();
buildTypes();
writeJsonSchema();
