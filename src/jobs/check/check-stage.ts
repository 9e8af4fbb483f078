import type { Stage } from "../../read/engine/stage.js";

/** Decodes the columns in which a cell can be bad, and keeps nothing of them. */
export const checkStage: Stage<true> = {
  inWorker: "check",
  takesSeveralFiles: true,
  decodes: ({ type }) => type !== "string",
  start: () => ({ ignoresValues: true, take: () => true, adopt: () => true }),
};
