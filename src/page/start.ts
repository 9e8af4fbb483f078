// The page's only script. Its worker runs it too, because a page opened from disk may not load another file.
import { serve } from "../importer/work/engine.js";
import { JOBS } from "./jobs.js";

void ("document" in globalThis ? import("./main.js") : serve(globalThis as unknown as MessagePort, JOBS));
