// Memory for the host. Its sizes come as doubles, because an integer parameter would drop the bits beyond 32.
import { Area, allocate as allocateBytes, allocateZeroed as allocateZeros, reserve } from "./memory";

export function allocate(size: f64): usize {
  return allocateBytes(<u64>size);
}

export function allocateZeroed(size: f64): usize {
  return allocateZeros(<u64>size);
}

export function reserveCell(size: f64): usize {
  return reserve(Area.Cell, <u64>size);
}

export function reserveKey(size: f64): usize {
  return reserve(Area.Key, <u64>size);
}

export function reserveValues(size: f64): usize {
  return reserve(Area.Values, <u64>size);
}

export function reserveTable(size: f64): usize {
  return reserve(Area.Table, <u64>size);
}
