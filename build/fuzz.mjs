// Runs the property tests with fresh seeds: npm run fuzz -- [MINUTES]
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";
import { fileURLToPath } from "node:url";

/** Far longer than a round takes. A kernel stuck in a loop cannot be stopped from inside. */
const HANG_MS = 1_800_000;
const VITEST = fileURLToPath(new URL("../node_modules/vitest/vitest.mjs", import.meta.url));

const minutes = Number(process.argv[2] ?? 10);
if (!(minutes > 0)) throw new Error("usage: npm run fuzz -- [MINUTES]");

let rounds = 0;
for (const end = Date.now() + minutes * 60_000; Date.now() < end; rounds++) {
  const settings = { FUZZ_SEED: String(randomInt(2 ** 31)), FUZZ_SCALE: "4" };
  const { status } = spawnSync(process.execPath, [VITEST, "run", "test/properties", "--reporter=dot"], {
    env: { ...process.env, ...settings },
    stdio: "inherit",
    timeout: HANG_MS,
  });
  if (status !== 0) {
    console.error(
      `To repeat: FUZZ_SEED=${settings.FUZZ_SEED} FUZZ_SCALE=${settings.FUZZ_SCALE} npx vitest run test/properties`,
    );
    process.exit(1);
  }
}
console.log(`${rounds} rounds passed`);
