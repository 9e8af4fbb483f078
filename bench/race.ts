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
  /** Processes that take their turn together, and whose speeds add up. */
  readonly processes?: number;
}

interface Runner {
  readonly name: string;
  readonly children: readonly ChildProcess[];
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
    for (const [name, { workload, turns = rounds, processes = 1, ...setup }] of Object.entries(entries)) {
      const children = Array.from({ length: processes }, () =>
        fork(script("measure"), [JSON.stringify({ ...setup, path: workload.path })]),
      );
      const runner = { name, children, turns, bytes: workload.bytes * processes, times: [] };
      runners.push(runner);
      Object.assign(runner, ...(await Promise.all(children.map((child) => nextMessage(child, name)))));
    }
    for (let round = 0; round < rounds; round++) {
      for (const { name, children, times } of runners.filter(({ missing, turns }) => !missing && round < turns)) {
        for (const child of children) child.send("turn");
        const taken = await Promise.all(children.map((child) => nextMessage<number>(child, name)));
        times.push(taken.reduce((total, time) => total + time, 0) / taken.length);
      }
    }
  } finally {
    for (const child of runners.flatMap(({ children }) => children)) child.kill();
  }
  const resultOf = ({ missing, bytes, times, firstMs = 0, peak }: Runner): Result =>
    missing ? { missing, speed: 0 } : { speed: bytes / 1e3 / median(times), firstSpeed: bytes / 1e3 / firstMs, peak };
  return Object.fromEntries(runners.map((runner) => [runner.name, resultOf(runner)]));
}
