import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";

/** A web stream of chunks or rows. It takes each from the iterable only when it is read, and cancelling it ends the iterable. */
export function toStream<Item>(iterable: AsyncIterable<Item> | Iterable<Item>): ReadableStream<Item> {
  const given = Object(iterable) as Partial<AsyncIterable<Item> & Iterable<Item>>;
  const iterator = typeof iterable === "object" && (given[Symbol.asyncIterator]?.() ?? given[Symbol.iterator]?.());
  if (!iterator)
    throw new CsvError("bad_option", `toStream takes an iterable of chunks or rows, not ${show(iterable)}.`);
  let isCancelled = false;
  return new ReadableStream<Item>(
    {
      async pull(controller) {
        const { done, value } = await iterator.next();
        if (isCancelled) return;
        if (done) controller.close();
        else controller.enqueue(value);
      },
      async cancel() {
        isCancelled = true;
        await iterator.return?.();
      },
    },
    { highWaterMark: 0 },
  );
}
