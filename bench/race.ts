import { type ChildProcess, fork } from "node:child_process";
import { median } from "./check.js";
import { script } from "./paths.js";
import type { Result, Results, Workload } from "./types.js";

export interface Entry {
  readonly reader: string;
  readonly job: string;
  readonly workload: Workload;
  readonly options?: object;
  readonly turns?: number;
}

interface Runner {
  readonly name: string;
  readonly child: ChildProcess;
  readonly turns: number;
  readonly bytes: number;
  readonly times: number[];
  missing?: string;
  firstMs?: number;
  peak?: number;
}

function nextMessage<Message>(child: ChildProcess, name: string): Promise<Message> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error(`${name} failed, or gave a wrong result`));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message as Message);
    });
  });
}

/**
 * Measures readers side by side. Each has its own process, and they take turns, one at a time, so that a slow
 * spell of the machine falls on all.
 */
export async function race(entries: Record<string, Entry>, rounds = 3): Promise<Results> {
  const runners: Runner[] = [];
  try {
    for (const [name, { workload, turns = rounds, ...setup }] of Object.entries(entries)) {
      const child = fork(script("measure"), [JSON.stringify({ ...setup, path: workload.path })]);
      const runner = { name, child, turns, bytes: workload.bytes, times: [] };
      runners.push(runner);
      Object.assign(runner, await nextMessage(child, name));
    }
    for (let round = 0; round < rounds; round++) {
      for (const { name, child, times } of runners.filter(({ missing, turns }) => !missing && round < turns)) {
        child.send("turn");
        times.push(await nextMessage<number>(child, name));
      }
    }
  } finally {
    for (const { child } of runners) child.kill();
  }
  const resultOf = ({ missing, bytes, times, firstMs = 0, peak }: Runner): Result =>
    missing ? { missing, speed: 0 } : { speed: bytes / 1e3 / median(times), firstSpeed: bytes / 1e3 / firstMs, peak };
  return Object.fromEntries(runners.map((runner) => [runner.name, resultOf(runner)]));
}
