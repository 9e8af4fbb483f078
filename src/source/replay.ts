import { isRecord } from "../base/rules.js";
import { type ChunkReader, closeQuietly } from "./chunk-readers.js";
import { chunksOf, isBlob, isChunk, nameOf, type Source, toChunk } from "./source.js";

/** The method by which a source says that each read opens it anew. */
export const CAN_REOPEN: symbol = Symbol.for("enumcsv.reopens");

export function canReopen(source: unknown): boolean {
  const ask = isRecord(source) ? (Reflect.get(source, CAN_REOPEN) as (() => boolean) | undefined) : undefined;
  return isChunk(source) || isBlob(source) || ask?.() === true;
}

/** Two sources for a sample and then a whole read. Of a stream, the second repeats what the first took, and closes it. */
export function sampleAndWhole(source: Source): [sample: Source, whole: Source] {
  if (canReopen(source)) return [source, source];
  const [reader] = chunksOf(source);
  const taken: Promise<IteratorResult<unknown>>[] = [];
  const copyNext = async (): Promise<IteratorResult<unknown>> => {
    const next = await reader.read();
    return next.done ? next : { value: toChunk(next.value).slice() };
  };
  const sourceOf = ({ read, close }: ChunkReader): Source =>
    ({ name: nameOf(source), [Symbol.asyncIterator]: () => ({ next: read, return: close }) }) as Source;
  return [
    sourceOf({ read: () => taken[taken.push(copyNext()) - 1], close() {} }),
    sourceOf({ read: () => taken.shift() ?? reader.read(), close: () => closeQuietly(reader) }),
  ];
}
