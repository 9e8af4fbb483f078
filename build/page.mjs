// Builds the page as one file, dist/page/index.html, which works from disk and from any web server.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

async function bundle(path) {
  const options = { bundle: true, minify: true, target: "es2022", logLevel: "warning", write: false };
  const { outputFiles } = await build({ entryPoints: [path], ...options });
  // esbuild escapes `</script` itself. After `<!--`, the end of a script might be missed too.
  return outputFiles[0].text.replaceAll("<!--", "\\x3c!--");
}

const hashOf = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

export async function buildPage() {
  const script = await bundle("src/page/start.ts");
  const style = await bundle("src/page/style.css");
  const policy = `default-src 'none'; script-src ${hashOf(script)} 'wasm-unsafe-eval'; worker-src blob:; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${style}</style>`,
    script: `<script id="script">${script}</script>`,
    credits: `<details><summary>Credits</summary><pre>${readFileSync("dist/CREDITS.txt", "utf8").replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</pre></details>`,
  };
  const page = readFileSync("src/page/index.html", "utf8").replace(
    /<!-- (policy|style|script|credits) -->/g,
    (_, name) => parts[name],
  );
  mkdirSync("dist/page", { recursive: true });
  writeFileSync("dist/page/index.html", page);
}
