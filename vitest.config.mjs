import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The default leaves a core idle, which on a small machine is half of it.
    maxWorkers: "100%",
    // Files share a process, so that TypeScript, the kernel and the rest are loaded and warmed only once in each.
    isolate: false,
    restoreMocks: true,
    setupFiles: ["test/support/setup.ts"],
    // Generous: no test measures time, and the limits only catch a hang.
    testTimeout: 120_000 * Number(process.env.FUZZ_SCALE ?? 1),
    hookTimeout: 300_000,
    // The tests run the built package as Node loads it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
