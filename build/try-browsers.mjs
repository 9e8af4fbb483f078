// Walks through the one-file page in Firefox and WebKit: npm run browsers
// It needs firefox-esr, webkit2gtk-driver and xvfb, as Debian names them.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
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
  rmSync(folder, { recursive: true });
}
