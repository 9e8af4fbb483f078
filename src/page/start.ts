// The page's one script, which is its worker's too, as a page on disk may load no other file.
import { serve } from "../importer/work/engine.js";
import { JOBS } from "./jobs.js";

void ("document" in globalThis ? import("./main.js") : serve(globalThis as unknown as MessagePort, JOBS));
