// Texts that a program has damaged. The damaged text is always merged into the sound one, however common it is.
import { decodeUtf8 } from "../../base/utf8.js";
import { toPhrase } from "../phrase.js";
import type { Entry, Rule } from "../rule.js";

/** What windows-1252 has for the bytes from 0x80 to 0x9F. The others stand for themselves. */
const HIGH_CHARACTERS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const ENTITIES = new Map(
  Object.entries({
    amp: "&",
    lt: "<",
    gt: ">",
    quot: '"',
    apos: "'",
    nbsp: " ",
    szlig: "ß",
    ndash: "–",
    mdash: "—",
    rsquo: "’",
  }),
);
const ACCENTS = new Map(
  Object.entries({ grave: 0x300, acute: 0x301, circ: 0x302, tilde: 0x303, uml: 0x308, ring: 0x30a, cedil: 0x327 }),
);
const REPLACEMENT = "\ufffd";

function unescaped(text: string): string {
  return text.replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|([a-z]{2,7}));/gi, (entity, number?: string, name = "") => {
    if (number) return String.fromCodePoint(Number(`0${number}`));
    const accent = ACCENTS.get(name.slice(1));
    return ENTITIES.get(name) ?? (accent ? name[0] + String.fromCharCode(accent) : entity);
  });
}

/** UTF-8 that was read as windows-1252, read again. */
function decodedAgain(text: string): string {
  if (!/[\xc2-\xf4][^\0-\x7f]/.test(text)) return text;
  const bytes = Array.from(text, (character) =>
    HIGH_CHARACTERS.includes(character) ? 0x80 + HIGH_CHARACTERS.indexOf(character) : character.charCodeAt(0),
  );
  const again = bytes.every((byte) => byte < 256) ? decodeUtf8(Uint8Array.from(bytes)) : REPLACEMENT;
  return again.includes(REPLACEMENT) ? text : again;
}

/** The text as it likely was. Damage may have been done twice. */
export function repaired(text: string): string {
  return /[&\xc2-\xf4]/.test(text) ? decodedAgain(decodedAgain(unescaped(unescaped(text)))) : text;
}

/** A decoder or an encoder puts one mark for each letter that it does not know. */
function withLettersLost(text: string): string {
  return text
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\0-\x7f]|(?<=[a-z])\?(?=[a-z])/g, REPLACEMENT);
}

// CafÃ©  Café;  R&amp;D  R&D;  M�nchen  München
export const GARBLED: Rule = {
  reason: "encoding",
  needsTyping: false,
  isSure: true,
  findPairs(entries) {
    const hasLostLetters = ({ text }: Entry): boolean => /\ufffd|[a-z]\?[a-z]/i.test(text);
    const damaged = new Set(entries.filter((entry) => hasLostLetters(entry) || repaired(entry.text) !== entry.text));
    if (damaged.size === 0) return [];
    const sound = entries.filter((entry) => !damaged.has(entry)).reverse();
    const byKey = new Map(sound.map((entry) => [entry.key, entry]));
    const byRemains = new Map<string, Entry | undefined>();
    for (const entry of sound) {
      const remains = withLettersLost(entry.text);
      byRemains.set(remains, byRemains.has(remains) ? undefined : entry);
    }
    return [...damaged].flatMap((value) => {
      const member = hasLostLetters(value)
        ? byRemains.get(withLettersLost(value.text))
        : byKey.get(toPhrase(repaired(value.text)).key);
      return member ? [[value, member] as const] : [];
    });
  },
};
