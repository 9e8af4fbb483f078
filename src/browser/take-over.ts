import type { BatchContent, ColumnData, ValueArray, ValueArrayType } from "../table/batch.js";

type Movable = ArrayBuffer & { transfer?(): ArrayBuffer };

/**
 * Moves a received batch's memory into buffers of its own, without copying. Chromium holds the buffers of a
 * message until a full collection, and then frees tens of megabytes in one long task.
 */
export function takeOver({ columns }: BatchContent): ColumnData[] {
  const moved = new Map<ArrayBufferLike, ArrayBuffer>();
  // Columns share a buffer, and a view forgets its place once that has moved. So all the places are noted first.
  const plan = <View extends ValueArray | undefined>(view: View): (() => View) => {
    if (!view) return () => view;
    const { buffer, byteOffset, length } = view;
    return () => {
      const target = moved.get(buffer) ?? (buffer as Movable).transfer?.() ?? (buffer as ArrayBuffer);
      moved.set(buffer, target);
      return new (view.constructor as ValueArrayType)(target, byteOffset, length) as View;
    };
  };
  return columns
    .map((data) => ({ data, values: plan(data.values), repeats: plan(data.repeats), nulls: plan(data.nulls), text: plan(data.text) }))
    .map(({ data, values, repeats, nulls, text }) => ({ ...data, values: values(), repeats: repeats(), nulls: nulls(), text: text() }));
}
