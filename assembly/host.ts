// What the kernel asks of JavaScript. None of it runs for an ordinary cell.

/** Writes the match key of non-ASCII text to `reserveKey` and returns its length. */
export declare function foldText(start: usize, length: u32, match: i32): u32;

/** Offers the label of a new category. False means that a limit is reached. */
export declare function addCategory(start: usize, length: u32): bool;

/** `Number()`, for the floats that one multiplication cannot round correctly. */
export declare function toNumber(start: usize, length: u32): f64;

/** Throws. */
export declare function outOfMemory(): void;
