// Draws a state: which steps it has, and each of them.

import { drawDownloads } from "../downloads.js";
import { mayDownload, type State } from "../state.js";
import type { Actions } from "./actions.js";
import { drawColumns, forgetColumnViews } from "./columns.js";
import { byId, keepingFocus } from "./dom.js";
import { drawFile } from "./file.js";
import { drawMapping } from "./mapping.js";
import { drawCauses, forgetCauses } from "./problems.js";
import { drawReading } from "./reading.js";
import { drawSummary } from "./summary.js";
import { forgetValueTables } from "./value-table.js";
import { drawValues, forgetOpenTables, openTable } from "./values.js";

export function forgetViews(): void {
  forgetColumnViews();
  forgetOpenTables();
  forgetValueTables();
  forgetCauses();
  byId("race-result").replaceChildren();
}

export function drawFindings(state: State, actions: Actions): void {
  keepingFocus(() => {
    drawSummary(state);
    drawCauses(state, actions);
  });
}

export function drawState(state: State, actions: Actions): void {
  const { chosen, basis, survey, preview = survey?.preview, before } = state;
  const isImport = basis.kind === "target";
  const showValues = (key: string): void => openTable(key, state, actions);
  keepingFocus(() => {
    // A file that could not be read at all, with nothing chosen, is no CSV.
    byId("file-step").hidden = byId("toolbar").hidden = !preview && !before && Object.keys(chosen).length === 0;
    byId("results").hidden = !survey;
    byId("columns-step").hidden = byId("columns-link").hidden = isImport;
    byId("race-step").hidden = isImport || !survey?.columns.some(({ charted }) => charted.length > 0);
    byId<HTMLButtonElement>("undo").disabled = !before;
    for (const id of ["save-csv", "save-csv-again", "save-schema"])
      byId<HTMLButtonElement>(id).disabled = !mayDownload(state);
    drawReading(chosen, { ...survey?.schema, ...preview?.dialect }, actions.changeReading);
    drawFile(state, preview, actions.changeReading);
    drawMapping(state, actions, showValues);
    drawColumns(isImport ? [] : (survey?.columns ?? []), { edit: actions.edit, showValues });
    drawValues(state, actions);
    drawSummary(state);
    drawCauses(state, actions);
    drawDownloads(state);
  });
}
