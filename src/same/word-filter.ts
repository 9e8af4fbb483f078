// A Bloom filter, which holds the words of a dictionary in a quarter of their size. It is kept as text of six bits to a
// character, and is asked as it stands. About one in 800 other words seems to be in it.

const BITS_FOR_A_WORD = 14;
const PROBES = 10;
const ZERO = "0".charCodeAt(0);

/** Goes through the bits of a word for as long as `visit` returns true. */
function everyBit(word: string, sixes: number, visit: (six: number, mask: number) => boolean): boolean {
  let hash = 0x811c9dc5;
  for (let at = 0; at < word.length; at++) hash = Math.imul(hash ^ word.charCodeAt(at), 0x01000193);
  for (let probe = 0; probe < PROBES; probe++) {
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + 1;
    const bit = (hash >>> 1) % (sixes * 6);
    if (!visit(Math.floor(bit / 6), 1 << (bit % 6))) return false;
  }
  return true;
}

/** For the build. */
export function toFilter(words: readonly string[]): string {
  const sixes = new Uint8Array(Math.ceil((words.length * BITS_FOR_A_WORD) / 6));
  const set = (six: number, mask: number): boolean => {
    sixes[six] |= mask;
    return true;
  };
  for (const word of words) everyBit(word, sixes.length, set);
  return Array.from(sixes, (six) => String.fromCharCode(ZERO + six)).join("");
}

export function isInFilter(word: string, filter: string): boolean {
  return everyBit(word, filter.length, (six, mask) => ((filter.charCodeAt(six) - ZERO) & mask) !== 0);
}
