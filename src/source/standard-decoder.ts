// Node's decoders are ICU's, and differ from the WHATWG standard's. Here they are made right, or else to refuse with U+FFFD.
import { createDecoder } from "../base/host.js";

/** Called without bytes at the end of the input. */
type Decode = (bytes?: Uint8Array) => string;

const ROTATED_CONTROLS = ["\x1c\x7f\x1a", "\x1a\x1c\x7f"];
const PRIVATE_USE = "\ue000-\uf8ff";

/** For each encoding: the characters that the standard never gives, and those that are given in place of others. */
const MENDS: Readonly<Record<string, { never?: string; swaps?: readonly string[]; shownBy?: number }>> = {
  big5: { never: `\x80${PRIVATE_USE}`, swaps: ["\u2593", "\uffed"] },
  "euc-jp": { never: "\x80-\x9f\xa2\xa3\xac" },
  "euc-kr": { never: `\x80-\x9f${PRIVATE_USE}` },
  "koi8-u": { swaps: ["\u255d\u256c", "\u045e\u040e"] },
  shift_jis: { swaps: ROTATED_CONTROLS, shownBy: 0x1a },
  "windows-874": { never: PRIVATE_USE },
  "windows-1253": { never: "\xaa" },
};

/** Windows' Korean adds the syllables that EUC-KR lacks, in the order of Unicode, on the pairs of bytes that it leaves free. */
function koreanPairs(decode: Decode): Uint16Array {
  const pairs = new Uint16Array(2 ** 16).fill(0xfffd);
  const free: number[] = [];
  for (let pair = 0x8100; pair < 0xff00; pair++) {
    const trail = pair & 0xff;
    if (pair >= 0xa100 && trail > 0xa0 && trail < 0xff)
      pairs[pair] = decode(Uint8Array.of(pair >> 8, trail, 10)).charCodeAt(0);
    else if (/[A-Za-z\x81-\xfe]/.test(String.fromCharCode(trail))) free.push(pair);
  }
  const known = new Set(pairs);
  for (let syllable = 0xac00, next = 0; syllable <= 0xd7a3; syllable++)
    if (!known.has(syllable)) pairs[free[next++]] = syllable;
  return pairs;
}

let korean: Uint16Array | undefined;

function koreanDecoder(native: Decode): Decode {
  korean ??= koreanPairs(native);
  const pairs = korean;
  const utf16 = createDecoder("utf-16le");
  let lead = 0;
  return (bytes) => {
    if (!bytes) return lead ? "\ufffd" : "";
    const units = new Uint16Array(bytes.length + 1);
    let length = 0;
    for (const byte of bytes) {
      const unit = lead ? pairs[(lead << 8) | byte] : byte;
      if (lead) units[length++] = unit;
      // An ASCII byte that spoils a pair is still read.
      if (byte < 0x80 && (!lead || unit === 0xfffd)) units[length++] = byte;
      lead = lead || byte < 0x80 ? 0 : byte;
    }
    return utf16.decode(units.subarray(0, length));
  };
}

export function standardDecoder(encoding: string): Decode {
  const decoder = createDecoder(encoding === "gbk" ? "gb18030" : encoding);
  // Without `stream`, Node 20 reads windows-1252 as Latin-1.
  const native: Decode = (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  const decode = encoding === "euc-kr" && native(Uint8Array.of(0x8c, 0x63)).length > 1 ? koreanDecoder(native) : native;
  const { never = "", swaps = ["", ""], shownBy } = MENDS[encoding] ?? {};
  const [given, meant] = shownBy && native(Uint8Array.of(shownBy)).charCodeAt(0) === shownBy ? ["", ""] : swaps;
  if (!never && !given) return decode;
  const wrong = new RegExp(`[${never}${given}]`, "g");
  return (bytes) => decode(bytes).replace(wrong, (character) => meant[given.indexOf(character)] ?? "\ufffd");
}
