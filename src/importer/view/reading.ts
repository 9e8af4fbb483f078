// The controls for how a file is read.
import type { Reading, Review } from "../protocol.js";
import { CAPTIONS, type Cure, type OptionName } from "./advice.js";
import { button, choice, field, textBox } from "./dom.js";
import type { Screen } from "./screen.js";

type OnReading = (change: Reading) => unknown;

const ENCODINGS = {
  "utf-8": "UTF-8",
  "windows-1252": "Western (windows-1252)",
  "windows-1250": "Central European (windows-1250)",
  "iso-8859-2": "Central European (ISO 8859-2)",
  "windows-1251": "Cyrillic (windows-1251)",
  "koi8-r": "Cyrillic (KOI8-R)",
  "windows-1253": "Greek (windows-1253)",
  "windows-1254": "Turkish (windows-1254)",
  "windows-1255": "Hebrew (windows-1255)",
  "windows-1256": "Arabic (windows-1256)",
  "windows-1257": "Baltic (windows-1257)",
  "windows-1258": "Vietnamese (windows-1258)",
  "windows-874": "Thai (windows-874)",
  shift_jis: "Japanese (Shift_JIS)",
  "euc-jp": "Japanese (EUC-JP)",
  gb18030: "Simplified Chinese (GB 18030)",
  big5: "Traditional Chinese (Big5)",
  "euc-kr": "Korean (EUC-KR)",
  macintosh: "Mac Roman",
  "utf-16le": "UTF-16 LE",
  "utf-16be": "UTF-16 BE",
};

const CHOICES: Partial<Record<OptionName, readonly (readonly [unknown, string])[]>> = {
  encoding: Object.entries(ENCODINGS),
  delimiter: Object.entries({ ",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe", " ": "space", ":": "colon" }),
  quote: [
    ['"', "double"],
    ["'", "single"],
    [null, "none"],
  ],
  header: [
    [true, "first row"],
    [false, "none"],
  ],
  ragged: [
    ["error", "are problems"],
    ["pad", "fill short ones"],
    ["cut", "fill and cut"],
    ["strict", "are problems, always"],
  ],
  repeatedHeaders: [
    ["keep", "are data"],
    ["skip", "are skipped"],
  ],
  escape: [
    ['"', "are doubled"],
    ["\\", "follow a backslash"],
  ],
  skipInitialSpace: [
    [false, "are kept"],
    [true, "are dropped"],
  ],
};

const COMMON_COUNT = 7;

export function nameOfEncoding(encoding: string): string {
  return ENCODINGS[encoding as keyof typeof ENCODINGS] ?? encoding;
}

function controlFor(option: OptionName, chosen: unknown, found: unknown, onReading: OnReading): HTMLElement {
  const choices = CHOICES[option];
  if (choices) {
    const name =
      choices.find(([value]) => value === found)?.[1] ?? (found === undefined ? choices[0][1] : String(found));
    return choice([[undefined, chosen === undefined ? `${name} (auto)` : "auto"], ...choices], chosen, (value) =>
      onReading({ [option]: value }),
    );
  }
  if (option === "comment") return textBox(chosen as string, String(found ?? ""), (comment) => onReading({ comment }));
  return textBox(
    chosen as number,
    `${found ?? 0} (auto)`,
    (text) => onReading({ [option]: text && Number(text) }),
    true,
  );
}

export function drawReading(screen: Screen, { chosen, reading, preview }: Review): void {
  const found = { ...reading, ...preview?.dialect };
  const onReading: OnReading = (change) => screen.edit({ kind: "read", change });
  const fields = Object.entries(CAPTIONS).map(([name, caption]) =>
    field(caption, controlFor(name as OptionName, Reflect.get(chosen, name), Reflect.get(found, name), onReading)),
  );
  screen.byId("reading").replaceChildren(...fields.slice(0, COMMON_COUNT));
  screen.byId("rare-reading").replaceChildren(...fields.slice(COMMON_COUNT));
}

/** Makes the change, or where there is a value to choose, leads to its control. */
export function cureButton(screen: Screen, { text, option, change }: Cure): HTMLElement {
  return button(text, text, () => {
    if (change) return void screen.edit({ kind: "read", change });
    const control = screen.labelled(CAPTIONS[option]);
    for (const details of screen.byId("file-step").querySelectorAll("details"))
      if (control && details.contains(control)) details.open = true;
    control?.focus();
  });
}
