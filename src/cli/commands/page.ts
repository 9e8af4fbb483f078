// Serves the page on loopback, or writes it as one file.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { spellOut } from "../../base/text.js";
import { checkDistinct, openOutput, standardOutput } from "../files/output.js";
import { readSchemaFile } from "../files/schema-file.js";
import { tell } from "../terminal/terminal.js";
import { UsageError } from "../usage-error.js";

export interface PageFlags {
  readonly schema?: string;
  readonly port?: number;
  readonly output?: string;
}

const LOOPBACK = "127.0.0.1";
/** Another name is a site that has pointed itself at this machine, to read the schema. */
const OWN_HOST = /^(?:127\.0\.0\.1|localhost)(?::\d+)?$/i;
const SLOT = '<script id="built-in" type="application/json">';

function pageWith(schemaPath: string | undefined): string {
  const page = readFileSync(join(__dirname, "../page/index.html"), "utf8");
  if (schemaPath === undefined) return page;
  const builtIn = JSON.stringify({ name: basename(schemaPath), schema: readSchemaFile(schemaPath).schema });
  // With no `<` and nothing but ASCII, it can end no element and start none, in any encoding.
  const inert = builtIn.replace(/[<>&\x7f-\uffff]/g, spellOut);
  return page.replace(SLOT, () => SLOT + inert);
}

async function serve(page: string, port: number): Promise<void> {
  const { createServer } = await import("node:http");
  const server = createServer(({ method, url = "", headers }, response) => {
    if (!OWN_HOST.test(headers.host ?? "")) response.writeHead(403).end();
    else if (url.split("?")[0] !== "/") response.writeHead(404).end();
    else if (method !== "GET" && method !== "HEAD") response.writeHead(405, { allow: "GET, HEAD" }).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" }).end(page);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch(({ code, message }: NodeJS.ErrnoException) => {
    const why = code === "EADDRINUSE" ? "it is in use" : message;
    throw new UsageError(`Cannot serve on port ${port}: ${why}. Choose another with --port, or leave that out.`);
  });
  await standardOutput.write(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/\n`);
  tell("Open that address in a browser. Ctrl-C stops the server.");
}

export async function pageCommand({ schema, port = 0, output: path }: PageFlags): Promise<void> {
  if (port > 65_535) throw new UsageError("A port is a number up to 65535.");
  checkDistinct([schema], [path]);
  const page = pageWith(schema);
  if (path === undefined) return serve(page, port);
  const output = openOutput(path);
  await output.write(page);
  await output.commit();
  if (output !== standardOutput) tell(`Wrote ${path}. It opens in a browser from disk, and needs no network.`);
}
