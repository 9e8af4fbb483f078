// Finds and starts Chromium, and serves files to it. The browser tests use this too.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, extname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".css": "text/css",
  ".wasm": "application/wasm",
};

export const NO_BROWSER = "no Chromium was found on PATH, and CHROMIUM_PATH does not name one";

export function findOnPath(names: readonly string[]): string | undefined {
  return names
    .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
}

export function findChromium(): string | undefined {
  const given = process.env.CHROMIUM_PATH;
  return given ? [given].find(existsSync) : findOnPath(NAMES);
}

export function launchChromium(args: string[] = []): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", ...args],
  });
}

export interface Site {
  readonly url: string;
  /** May be changed between requests. */
  readonly headers: Record<string, string>;
  readonly requests: readonly string[];
  close(): void;
}

/** Serves a folder on loopback. */
export async function serve(folder: string): Promise<Site> {
  const site = { headers: {}, requests: [] as string[] };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const file = join(folder, pathname.endsWith("/") ? `${pathname}index.html` : pathname);
    site.requests.push(`${request.method} ${pathname}`);
    if (!existsSync(file)) return response.writeHead(404).end();
    const body = readFileSync(file);
    return response
      .writeHead(200, {
        "content-type": TYPES[extname(file)] ?? "text/plain",
        "content-length": body.length,
        ...site.headers,
      })
      .end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(site, {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  });
}
