// Builds everything into dist/.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { buildBundles, buildInlined } from "./bundles.mjs";
import { creditsFor } from "./credits.mjs";
import { buildImporter } from "./importer.mjs";
import { writeJsonSchema } from "./json-schema.mjs";
import { buildKernel } from "./kernel.mjs";
import { buildKnown } from "./known.mjs";
import { buildPage } from "./page.mjs";
import { buildTypes } from "./types.mjs";

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
await buildKernel();
await buildKnown();
writeFileSync(
  "dist/CREDITS.txt",
  creditsFor([...(await buildInlined()), ...(await buildBundles()), ...(await buildImporter()), await buildPage()]),
);
buildTypes();
writeJsonSchema();
