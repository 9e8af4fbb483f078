import { expect } from "vitest";

const bytesOf = (view) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

// `toEqual` takes typed arrays item by item, which is slow. It still does so for those that differ, to show where.
expect.addEqualityTesters([
  (left, right) => {
    const areAlike = ArrayBuffer.isView(left) && left.constructor === right?.constructor;
    return areAlike && Buffer.compare(bytesOf(left), bytesOf(right)) === 0 ? true : undefined;
  },
]);
