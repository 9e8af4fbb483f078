// The build writes this module from work/engine.ts.
import type { Engine } from "./link.js";

/** It refers to nothing outside itself, so a worker can run its text. */
export function createEngine(): Engine;
