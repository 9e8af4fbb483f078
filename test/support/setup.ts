import { expect } from "vitest";

const bytesOf = (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

/** `toEqual` takes typed arrays item by item, which is slow. It still does so for those that differ, to show where. */
function haveSameBytes(left, right) {
  const areAlike = ArrayBuffer.isView(left) && left.constructor === right?.constructor;
  return areAlike && Buffer.compare(bytesOf(left), bytesOf(right)) === 0 ? true : undefined;
}

// This file runs again before each test file of a process.
if (!globalThis.comparesBytes) expect.addEqualityTesters([haveSameBytes]);
globalThis.comparesBytes = true;
