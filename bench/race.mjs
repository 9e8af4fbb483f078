import { fork } from "node:child_process";
import { median } from "./check.mjs";

function nextMessage(child, name) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`${name} failed, or gave a wrong result`));
    child.once("exit", fail).once("message", (message) => {
      child.off("exit", fail);
      resolve(message);
    });
  });
}

/**
 * Measures readers side by side. Each has its own process, and they take turns, one at a time, so that a slow
 * spell of the machine falls on all. `entries` maps a name to `{ reader, job, workload, options, turns }`.
 */
export async function race(entries, rounds = 3) {
  const runners = [];
  try {
    for (const [name, { workload, turns = rounds, ...setup }] of Object.entries(entries)) {
      const child = fork(new URL("measure.mjs", import.meta.url), [JSON.stringify({ ...setup, path: workload.path })]);
      const runner = { name, child, turns, bytes: workload.bytes, times: [] };
      runners.push(runner);
      Object.assign(runner, await nextMessage(child, name));
    }
    for (let round = 0; round < rounds; round++) {
      for (const { name, child, times } of runners.filter(({ missing, turns }) => !missing && round < turns)) {
        child.send("turn");
        times.push(await nextMessage(child, name));
      }
    }
  } finally {
    for (const { child } of runners) child.kill();
  }
  const resultOf = ({ missing, bytes, times, firstMs, peak }) =>
    missing ? { missing } : { speed: bytes / 1e3 / median(times), firstSpeed: bytes / 1e3 / firstMs, peak };
  return Object.fromEntries(runners.map((runner) => [runner.name, resultOf(runner)]));
}
