// Lets a bundle take a module of build/stand-ins in place of one of the source's.
import { resolve } from "node:path";

/** `byPath` is from the path of a module to the name of its stand-in. */
export function standIns(byPath) {
  const paths = new Map(
    Object.entries(byPath).map(([path, name]) => [resolve(path), resolve("build/stand-ins", name)]),
  );
  return {
    name: "stand-ins",
    setup({ onResolve }) {
      onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
        const standIn = paths.get(`${resolve(resolveDir, path).slice(0, -".js".length)}.ts`);
        return standIn && { path: standIn };
      });
    },
  };
}

export const WITHOUT_KERNEL_TEXT = {
  "build/out/reading-kernel.ts": "no-kernel-text.ts",
  "build/out/whole-kernel.ts": "no-kernel-text.ts",
};

export const WITH_ONE_KERNEL = { "build/out/reading-kernel.ts": "whole-kernel-only.ts" };
