import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.ts";

/** A folder imports only from itself and from those after it. */
const LAYERS =
  "cli page importer node browser arrow parquet papaparse typescript guess index.ts jobs mapping infer write read detect source table schema enum kernel column same base";

const layers = LAYERS.split(" ");
const folderOf = (path) => path.split(sep)[0];
const importsUnder = (top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      Array.from(
        readFileSync(join(ROOT, top, file), "utf8").matchAll(/(?:^import .*|^}|^export .*) from "(.+)";$/gm),
        ([, name]) => ({
          file,
          target: name.startsWith(".") ? join(dirname(file), name).replace(/(\.js)?$/, ".ts") : name,
        }),
      ),
    );
const imports = importsUnder("src");

/** Each is a path of imports that ends where it began. */
function circlesIn(edges) {
  const circles = [];
  const seen = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (seen.has(file)) return;
    seen.add(file);
    for (const edge of edges) if (edge.file === file) visit(edge.target, [...path, file]);
  };
  for (const { file } of edges) visit(file, []);
  return circles;
}

test.each(["src", "assembly"])("no file in %s imports itself by way of others, even for a type", (top) => {
  const edges = importsUnder(top);
  const [{ file, target }] = edges;
  expect(circlesIn(edges)).toEqual([]);
  expect(circlesIn([...edges, { file: target, target: file }])).not.toEqual([]);
});

test("no import runs upward", () => {
  expect(imports.filter(({ file }) => !layers.includes(folderOf(file)))).toEqual([]);
  const isUpward = ({ file, target }) => layers.slice(0, layers.indexOf(folderOf(file))).includes(folderOf(target));
  expect(imports.filter(isUpward)).toEqual([]);
});

test("only the command and the Node entry point import Node's modules", () => {
  const importers = imports.filter(({ target }) => target.startsWith("node:")).map(({ file }) => folderOf(file));
  expect(new Set(importers)).toEqual(new Set(["cli", "node"]));
});

test("the importer and the page use the public entry points, and the jobs that are set aside for them", () => {
  const isTheirs = (path) => ["page", "importer", ".."].includes(folderOf(path));
  const used = imports.filter(({ file, target }) => isTheirs(file) && !isTheirs(target));
  expect(used.filter(({ target }) => target.endsWith(".ts") && !/(index|for-page)\.ts$/.test(target))).toEqual([]);
});

test("no module exports a variable that can change, as the CommonJS build copies each export once", () => {
  const files = readdirSync(join(ROOT, "src"), { recursive: true }).filter((file) => file.endsWith(".ts"));
  expect(files.filter((file) => /^export (let|var) /m.test(readFileSync(join(ROOT, "src", file), "utf8")))).toEqual([]);
});

test("the architecture page names every folder", () => {
  const page = readFileSync(join(ROOT, "docs/architecture.md"), "utf8");
  const folders = ["src", "assembly"].flatMap((top) =>
    readdirSync(join(ROOT, top), { withFileTypes: true }).flatMap((entry) =>
      entry.isDirectory() ? [`${top}/${entry.name}/`] : [],
    ),
  );
  expect(folders.filter((folder) => !page.includes(`\`${folder}\``))).toEqual([]);
});
