// All the code that reads a file for an importer. The build wraps it in one function, whose text is also the worker's script.
export { describeFailure } from "./failure.js";
export { goodRows } from "./output.js";
export { toBasis } from "./review.js";
export { createJobs, serve } from "./serve.js";
