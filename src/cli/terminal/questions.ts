// Asks questions in the terminal.

import { foldText } from "../../base/fold.js";
import { printable } from "../../base/text.js";
import { UsageError } from "../usage-error.js";
import { tell } from "./terminal.js";

export function requireTerminal(paths: readonly string[]): void {
  if (process.stdin.isTTY && process.stderr.isTTY && !paths.includes("-")) return;
  throw new UsageError(
    "--review needs a terminal to ask in, and a file to read. Use --merge-suggested to accept every suggestion, " +
      'or leave both out and edit the schema by its list of "suggestions". --unknown and --aliases take decisions on a sheet.',
  );
}

export interface Questions {
  /** Gives a line, or undefined when the input has ended. Tab completes the `labels`. */
  ask(question: string, labels?: readonly string[]): Promise<string | undefined>;
  close(): void;
}

export async function openQuestions(): Promise<Questions> {
  let offered: readonly string[] = [];
  const completer = (line: string): [string[], string] => [
    offered.filter((label) => label === printable(label) && label.toLowerCase().startsWith(line.toLowerCase())),
    line,
  ];
  const { createInterface } = await import("node:readline");
  const terminal = createInterface({ input: process.stdin, output: process.stderr, completer });
  // Ctrl-C ends the command, which then writes nothing.
  terminal.on("SIGINT", () => {
    process.stdin.setRawMode(false);
    process.kill(process.pid, "SIGINT");
  });
  const lines = terminal[Symbol.asyncIterator]();
  let [isClosed, hasEnded] = [false, false];
  terminal.on("close", () => {
    isClosed = true;
  });
  return {
    // After Ctrl-D, lines that were typed ahead are still given, but a prompt would throw and a further wait never end.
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
    close: () => terminal.close(),
  };
}

/** The label that an answer names, in any spelling that names only one. */
export function labelNamed(answer: string, labels: readonly string[]): string | undefined {
  const alike = labels.filter((label) => foldText(label, "lenient") === foldText(answer, "lenient"));
  return labels.includes(answer) ? answer : alike.length === 1 ? alike[0] : undefined;
}
