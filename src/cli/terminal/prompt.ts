// Reads answers from the terminal.

import { printable } from "../../base/text.js";
import { tell } from "./terminal.js";

/** How long after Ctrl-Z the prompt resumes by itself. Without job control the process is not stopped, so no SIGCONT comes. */
const RESUME_MS = 200;

export function canAsk(paths: readonly string[]): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY) && !paths.includes("-");
}

export interface Prompt {
  /** Gives a line, or undefined after Ctrl-D or Ctrl-C. Tab completes the `labels`. */
  ask(question: string, labels?: readonly string[]): Promise<string | undefined>;
  /** Whether Ctrl-C was pressed. */
  readonly isInterrupted: boolean;
  close(): void;
}

export async function openPrompt(): Promise<Prompt> {
  let offered: readonly string[] = [];
  const completer = (line: string): [string[], string] => [
    offered.filter((label) => label === printable(label) && label.toLowerCase().startsWith(line.toLowerCase())),
    line,
  ];
  const { createInterface } = await import("node:readline");
  const terminal = createInterface({ input: process.stdin, output: process.stderr, completer });
  const lines = terminal[Symbol.asyncIterator]();
  let [isClosed, hasEnded, isInterrupted] = [false, false, false];
  const resume = (): void => {
    if (isClosed) return;
    // The shell has reset the terminal's mode without Node knowing, so raw mode is switched off and on again.
    process.stdin.setRawMode(false).setRawMode(true);
    terminal.prompt(true);
  };
  process.on("SIGCONT", resume);
  terminal.on("SIGTSTP", () => {
    process.stdin.setRawMode(false);
    // Stops the whole process group. Otherwise, under npx, the shell would keep waiting for the parent process.
    process.kill(0, "SIGTSTP");
    setTimeout(resume, RESUME_MS).unref();
  });
  terminal.on("SIGINT", () => {
    isInterrupted = true;
    terminal.close();
  });
  terminal.on("close", () => {
    isClosed = true;
    process.off("SIGCONT", resume);
  });
  return {
    // After Ctrl-D, lines typed ahead are still returned, but prompting would throw and waiting for another line would hang.
    async ask(question, labels = []) {
      if (hasEnded) return undefined;
      offered = labels;
      terminal.setPrompt(question);
      if (!isClosed) terminal.prompt();
      const { value } = await lines.next();
      hasEnded = value === undefined;
      if (hasEnded) tell("");
      return value?.trim();
    },
    get isInterrupted() {
      return isInterrupted;
    },
    close: () => terminal.close(),
  };
}
