// What the kernel asks of JavaScript. None of it runs for an ordinary cell.

/** Writes the match key of non-ASCII text to `reserveKey` and returns its length. */
export declare function foldText(start: usize, length: u32, match: i32): u32;

/** Offers the label of a new category. False means that a limit is reached. */
export declare function addCategory(start: usize, length: u32): bool;

/** Writes 128 bits: see `powers.ts`. */
export declare function describePowerOfTen(power: i32, entry: usize): void;

/** `Number()`, for the rare floats that lie too near the middle of two doubles. */
export declare function toNumber(start: usize, length: u32): f64;

/** Fills in the `ZoneSpan` at `entry`. */
export declare function describeZoneSpan(zone: i32, span: i32, entry: usize): void;

/** Writes a cell of a table to `reserveKey`, ready for the output, and returns its length. */
export declare function formatCell(column: u32, row: u32): u32;

/** Throws if this text cannot be written in a dialect that has no quotes. */
export declare function checkBare(start: usize, length: u32): void;

/** Throws. */
export declare function outOfMemory(): void;
