// The importer's jobs, and the two that only the page has.
import { createJobs } from "../importer/work/engine.js";
import { race } from "./race.js";
import { sample } from "./sample.js";

export const JOBS = { ...createJobs(), race, sample };
