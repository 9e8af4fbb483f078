// The bar chart of docs/performance.svg: one panel for each workload, all to one scale.

import { speed } from "./markdown.js";
import type { Results } from "./types.js";

const SHOWN = {
  enumcsv: "enumcsv",
  duckdb: "DuckDB",
  polars: "Polars",
  udsv: "uDSV",
  papaparse: "Papa Parse",
  csvParse: "csv-parse",
};
const [PANEL_WIDTH, PANEL_HEIGHT, LABEL_WIDTH, BAR_ROOM, ROW_HEIGHT, TOP] = [400, 170, 95, 250, 21, 44];

function panel(name: string, results: Results, index: number, fastest: number): string {
  const bars = Object.entries(SHOWN).map(([reader, label], row) => {
    const result = results[reader];
    const width = result.missing ? 0 : Math.max(1, (result.speed / fastest) * BAR_ROOM);
    const y = 24 + row * ROW_HEIGHT;
    return (
      `<text x="${LABEL_WIDTH - 8}" y="${y + 12}" text-anchor="end">${label}</text>` +
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${width.toFixed(1)}" height="15" rx="2" fill="${reader === "enumcsv" ? "#0b6e99" : "#9aa4ad"}"/>` +
      `<text x="${(LABEL_WIDTH + width + 6).toFixed(1)}" y="${y + 12}">${result.missing ? "missing" : speed(result.speed)}</text>`
    );
  });
  const [x, y] = [(index % 2) * PANEL_WIDTH, TOP + Math.floor(index / 2) * PANEL_HEIGHT];
  return [
    `<g transform="translate(${x} ${y})">`,
    `<text x="${LABEL_WIDTH}" y="14" font-weight="600">${name}</text>`,
    ...bars,
    "</g>",
  ].join("\n");
}

export function chart(enums: Record<string, Results>): string {
  const fastest = Math.max(
    ...Object.values(enums).flatMap((results) => Object.keys(SHOWN).map((reader) => results[reader].speed ?? 0)),
  );
  const [width, height] = [PANEL_WIDTH * 2, TOP + PANEL_HEIGHT * 2];
  const title = "Enum columns of a CSV file, one thread, MB/s";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" font-family="system-ui, sans-serif" font-size="13" fill="#1c2329">`,
    `<title>${title}</title>`,
    `<rect width="${width}" height="${height}" rx="6" fill="#fff"/>`,
    `<text x="16" y="26" font-size="16" font-weight="600">${title}</text>`,
    ...Object.entries(enums).map(([name, results], index) => panel(name, results, index, fastest)),
    "</svg>\n",
  ].join("\n");
}
