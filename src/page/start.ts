// The page's one script, which is its worker's too, as a page on disk may load no other file.
import { serve } from "./work/serve.js";

/** Says first whether it can read a file. WebKit lets no worker of a page on disk do that. */
async function work(): Promise<void> {
  serve(globalThis as unknown as MessagePort);
  postMessage(await new Blob(["?"]).text().then(Boolean, () => false));
}

void ("document" in globalThis ? import("./main.js") : work());
