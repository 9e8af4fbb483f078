// What the kernel knows of a column that it writes, and the calls with which the host describes it.
import { Emit } from "../abi";
import { Zone } from "../decode/zone";
import { allocateZeroed } from "../memory";

/** The bytes of one label: its span, and what it adds to `Report.Guarded` and to `Report.GuardQuoted`. */
export const LABEL_BYTES: u32 = 16;

@unmanaged
export class Emitter {
  next: Emitter | null;
  number: u32;
  kind: Emit;
  /** What comes before each cell. */
  prefix: usize;
  prefixLength: u32;

  values: usize;
  width: u32;
  /** 0 if there are none. */
  nulls: usize;
  text: usize;

  /** Null comes first, and then the ordinals. Each is 0 until it is needed. In a column of labels they start with the prefix. */
  labels: usize;
  labelSlots: u32;
  /** The bits of one ordinal. */
  ordinalMask: u32;
  /** The ordinals from this one on stand for null. */
  labelCount: u32;

  /** `NONE` if a float may have an exponent. */
  scale: i32;
  decimal: i32;
  /** The places of the last float that needed others than the one before it. */
  places: i32;
  layout: usize;
  /** The twelve months. */
  names: usize;
  zone: Zone | null;
  /** The layout keeps the multiples of this many milliseconds, where each month is taken to have 31 days. */
  grain: u64;
  /** The number or date may need quotes. */
  passesAsText: bool;
}

export function createEmitter(previous: Emitter | null, prefix: usize, prefixLength: u32): Emitter {
  const emitter = changetype<Emitter>(allocateZeroed(offsetof<Emitter>()));
  emitter.prefix = prefix;
  emitter.prefixLength = prefixLength;
  if (previous) {
    previous.next = emitter;
    emitter.number = previous.number + 1;
  }
  return emitter;
}

export function setEmitFormat(
  emitter: Emitter,
  kind: Emit,
  scale: i32,
  decimal: i32,
  layout: usize,
  names: usize,
  zone: Zone | null,
  grain: f64,
  passesAsText: bool,
): void {
  emitter.kind = kind;
  emitter.places = max(scale, 0);
  emitter.scale = scale;
  // The labels kept so far are dropped, as the kind decides whether they start with the prefix.
  emitter.labelSlots = 0;
  emitter.decimal = decimal;
  emitter.layout = layout;
  emitter.names = names;
  emitter.zone = zone;
  emitter.grain = <u64>grain;
  emitter.passesAsText = passesAsText;
}

export function setEmitData(
  emitter: Emitter,
  values: usize,
  width: u32,
  nulls: usize,
  text: usize,
  labelCount: u32,
): void {
  emitter.values = values;
  emitter.width = width;
  emitter.nulls = nulls;
  emitter.text = text;
  emitter.labelCount = labelCount;
  emitter.ordinalMask = u32.MAX_VALUE >> (32 - min<u32>(width, 4) * 8);
  if (labelCount < emitter.labelSlots) return;
  const slots = labelCount + (labelCount >> 1) + 1;
  const labels = allocateZeroed(<u64>slots * LABEL_BYTES);
  memory.copy(labels, emitter.labels, emitter.labelSlots * LABEL_BYTES);
  emitter.labels = labels;
  emitter.labelSlots = slots;
}
