import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, type } from "node:os";
import { inProject } from "./paths.js";

export function table(header: readonly string[], rows: readonly (readonly string[])[], textColumns = 1): string {
  const rule = header.map((_, at) => (at < textColumns ? "---" : "--:"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export function speed(megabytes: number): string {
  return megabytes < 10 ? megabytes.toPrecision(2) : Math.round(megabytes).toLocaleString("en-US");
}

/** Rounded down. A loss is in bold. */
export function ratio(value: number): string {
  const scale = value < 2 ? 100 : 10;
  const text = `${(Math.floor(value * scale) / scale).toFixed(scale === 100 ? 2 : 1)}×`;
  return value < 1 ? `**${text}**` : text;
}

export function hardware(): string {
  return `${cpus()[0].model.trim()}, ${availableParallelism()} cores, ${type()}, Node ${process.versions.node}`;
}

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a file of the project. */
export function writeSection(path: string, name: string, content: string): void {
  const file = inProject(path);
  const text = readFileSync(file, "utf8");
  const [open, close] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
  if (!text.includes(open) || !text.includes(close)) throw new Error(`${path} has no section ${name}`);
  writeFileSync(file, `${text.slice(0, text.indexOf(open))}${open}\n${content}\n${text.slice(text.indexOf(close))}`);
}
