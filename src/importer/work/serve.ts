// The jobs of one importer, and the worker's side of the messages that run them.
import type { Progress } from "../../index.js";
import type { Jobs, Reply, Request } from "../protocol.js";
import { findProblems } from "./check.js";
import { describeFailure } from "./failure.js";
import { OpenFile } from "./open-file.js";
import { rejectedRows, writeCsv } from "./output.js";
import { review } from "./review.js";

const PROGRESS_MS = 50;

export function createJobs(): Jobs {
  let open: OpenFile | undefined;
  return {
    review(hooks, work) {
      if (open?.id !== work.fileId) open = new OpenFile(work.fileId, work.file);
      return review(hooks, open, work);
    },
    check: findProblems,
    rejects: rejectedRows,
    write: writeCsv,
  };
}

export async function serve(port: Pick<MessagePort, "onmessage" | "postMessage">, jobs: Jobs): Promise<void> {
  const running = new Map<number, AbortController>();
  const send = (reply: Reply): void => port.postMessage(reply);

  port.onmessage = async ({ data }: MessageEvent<Request>) => {
    const { id } = data;
    if ("cancels" in data) return running.get(id)?.abort();
    const controller = new AbortController();
    let nextReport = 0;
    const onProgress = (progress: Progress): void => {
      if (performance.now() < nextReport) return;
      nextReport = performance.now() + PROGRESS_MS;
      send({ id, progress });
    };
    running.set(id, controller);
    try {
      const hooks = { signal: controller.signal, onProgress };
      send({ id, result: await Reflect.apply(jobs[data.job as keyof Jobs], jobs, [hooks, ...data.args]) });
    } catch (error) {
      // An app's compiler may have made this script use a helper that only the page has. `false` makes the page run the jobs
      // itself.
      send(error instanceof ReferenceError ? false : { id, failure: describeFailure(error) });
    } finally {
      running.delete(id);
    }
  };
  // Tells the page whether this worker can read files. In WebKit it cannot if the page was opened from disk.
  send(await new Blob(["?"]).text().then(Boolean, () => false));
}
