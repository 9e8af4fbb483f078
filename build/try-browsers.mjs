// Walks through the one-file page, and imports a file with a mounted importer, in Firefox and WebKit: npm run browsers
// It needs firefox-esr, webkit2gtk-driver and xvfb, as Debian names them.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { TEAM_SCHEMA, walk } from "../test/browser/walk.mjs";

const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

const folder = mkdtempSync(join(tmpdir(), "enumcsv-browsers-"));
function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}
const [schema, importer] = [write("team.json", JSON.stringify(TEAM_SCHEMA)), join(folder, "importer.html")];
execFileSync(process.execPath, ["dist/cli/main.js", "page", "-s", schema, "-o", importer], { stdio: "ignore" });

/** An app on loopback, as no page on disk may load a module. */
const site = createServer(({ url }, response) => {
  const isScript = /^\/importer(-engine)?\.js$/.test(url);
  const app = '<!doctype html><script type="module">globalThis.library = await import("/importer.js")</script>';
  response.writeHead(200, { "content-type": isScript ? "text/javascript" : "text/html" });
  response.end(isScript ? readFileSync(`dist${url}`) : app);
}).listen(0, "127.0.0.1");
await once(site, "listening");

/** Runs in the app, and is called until it has a result. */
function importStep() {
  if (!globalThis.library || globalThis.result) return globalThis.result ?? null;
  const shadow = document.body.lastElementChild?.shadowRoot;
  if (shadow) return shadow.querySelector("#toolbar .primary").click() ?? null;
  const { postMessage } = Worker.prototype;
  let usesWorker = false;
  Worker.prototype.postMessage = function post(message) {
    usesWorker = true;
    postMessage.call(this, message);
  };
  globalThis.library.mountImporter(document.body, {
    target: { columns: { n: "int" } },
    async onImport({ rows }) {
      const all = [];
      for await (const row of rows) all.push(row);
      globalThis.result = { rows: all, usesWorker, display: getComputedStyle(input.closest(".drop")).display };
    },
  });
  const [input, transfer] = [document.body.lastElementChild.shadowRoot.querySelector("#file"), new DataTransfer()];
  transfer.items.add(new File(["n\n1\nsoon\n2\n"], "in.csv"));
  Object.assign(input, { files: transfer.files }).dispatchEvent(new Event("change"));
  return null;
}

/** Neither driver reports downloads, so the blob is taken from the link as it is clicked. */
function catchDownloads() {
  const { createObjectURL } = URL;
  const blobs = new Map();
  URL.createObjectURL = (blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  };
  HTMLAnchorElement.prototype.click = async function save() {
    globalThis.saved = await blobs.get(this.href).text();
  };
}

function pick(selector, label) {
  const select = document.querySelector(selector);
  select.selectedIndex = [...select.options].findIndex(({ text }) => text === label);
  select.dispatchEvent(new Event("change", { bubbles: true }));
}

function fill(selector, value) {
  Object.assign(document.querySelector(selector), { value }).dispatchEvent(new Event("input", { bubbles: true }));
}

async function walkWith(visit, evaluate, upload, press) {
  const reload = async () => {
    await visit(pathToFileURL(importer).href);
    await evaluate(catchDownloads);
  };
  await reload();
  const click = async (selector) => {
    await evaluate((target) => document.querySelector(target).scrollIntoView({ block: "center" }), selector);
    await press(selector);
  };
  const download = async (selector) => {
    await evaluate(() => Object.assign(globalThis, { saved: null }) && 0);
    await click(selector);
    for (let tries = 0; tries < 200 && (await evaluate(() => globalThis.saved)) === null; tries++) await sleep(50);
    return evaluate(() => globalThis.saved);
  };
  const read = (selector) => evaluate((target) => document.querySelector(target).textContent, selector);
  const inPage =
    (run) =>
    (...given) =>
      evaluate(run, ...given);
  await walk({ upload, click, download, read, reload, choose: inPage(pick), fill: inPage(fill) }, write);

  await visit(`http://127.0.0.1:${site.address().port}/`);
  for (let tries = 0; tries < 300 && (await evaluate(importStep)) === null; tries++) await sleep(100);
  assert.deepEqual(await evaluate(importStep), { rows: [{ n: 1 }, { n: 2 }], usesWorker: true, display: "flex" });
}

async function inFirefox() {
  const executablePath = execFileSync("which", ["firefox-esr"], { encoding: "utf8" }).trim();
  const browser = await puppeteer.launch({ browser: "firefox", executablePath });
  try {
    const page = await browser.newPage();
    const upload = async (selector, path) => (await page.$(selector)).uploadFile(path);
    await walkWith(
      (url) => page.goto(url),
      page.evaluate.bind(page),
      upload,
      (selector) => page.click(selector),
    );
    return await browser.version();
  } finally {
    await browser.close();
  }
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function inWebKit() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], { detached: true, stdio: "ignore" });
  const post = async (path, body = {}) => {
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, {
      method: "POST",
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  };
  try {
    for (let tries = 0; tries < 100 && !(await fetch(`http://127.0.0.1:${port}/status`).catch(() => false)); tries++)
      await sleep(200);
    const { sessionId, capabilities } = await post("", { capabilities: {} });
    const find = async (value) => (await post(`/${sessionId}/element`, { using: "css selector", value }))[ELEMENT];
    await walkWith(
      (url) => post(`/${sessionId}/url`, { url }),
      (run, ...args) => post(`/${sessionId}/execute/sync`, { script: `return (${run})(...arguments)`, args }),
      async (selector, text) => post(`/${sessionId}/element/${await find(selector)}/value`, { text }),
      async (selector) => post(`/${sessionId}/element/${await find(selector)}/click`),
    );
    return `WebKitGTK ${capabilities.browserVersion}`;
  } finally {
    process.kill(-driver.pid);
  }
}

try {
  for (const run of [inFirefox, inWebKit]) console.log(`${await run()}: the walk passed`);
} finally {
  site.close().closeAllConnections();
  rmSync(folder, { recursive: true });
}
