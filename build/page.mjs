// Builds the page as one file, dist/page/index.html, which works from disk and from any web server.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ASCII } from "./ascii.mjs";
import { creditsFor } from "./credits.mjs";
import { standIns, WITH_ONE_KERNEL } from "./stand-ins.mjs";

const PAGE = "dist/page/index.html";

async function bundle(path) {
  const options = { bundle: true, minify: true, target: "es2022", logLevel: "warning", write: false };
  const { outputFiles, metafile } = await build({
    entryPoints: [path],
    ...options,
    metafile: true,
    plugins: [ASCII, standIns(WITH_ONE_KERNEL)],
  });
  // esbuild escapes `</script` itself. After `<!--`, the end of a script might be missed too.
  const text = outputFiles[0].text.replaceAll("<!--", "\\x3c!--");
  return { text, metafile: { outputs: { [PAGE]: Object.values(metafile.outputs)[0] } } };
}

const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** Gives the metafile of the page's script. */
export async function buildPage() {
  const { text: script, metafile } = await bundle("src/page/start.ts");
  const { text: style } = await bundle("src/page/page.css");
  const policy = `default-src 'none'; script-src ${hashOf(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${style}</style>`,
    script: `<script id="script">${script}</script>`,
    credits: `<details><summary>Credits</summary><pre>${creditsFor([metafile]).replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre></details>`,
  };
  const page = readFileSync("src/page/index.html", "utf8").replace(
    /<!-- (policy|style|script|credits) -->/g,
    (_, name) => parts[name],
  );
  mkdirSync("dist/page", { recursive: true });
  writeFileSync(PAGE, page);
  return metafile;
}
