// The stages that a worker can run, by the names that their `inWorker` gives.

import { profileWorkerStage } from "../../infer/profile/worker-stage.js";
import { checkStage } from "../../jobs/check/check-stage.js";
import { cleanStage } from "../../jobs/clean/clean-stage.js";
import { countStage } from "../../jobs/count/count-stage.js";
import type { Stage } from "../../read/engine/stage.js";

export const WORKER_STAGES: Readonly<Record<string, () => Stage>> = {
  check: () => checkStage,
  clean: () => cleanStage(false),
  cleanAndGuard: () => cleanStage(true),
  count: () => countStage,
  profile: () => profileWorkerStage,
};
