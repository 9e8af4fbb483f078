// What is shipped of each standard list: its codes, and the names that `Intl` lacks.
// A thing is { code, names, hints }. A hint may mean it, but is never suggested.
import { iso31661, iso31662 } from "iso-3166";
import { UNITS } from "./units.mjs";

/** The names of countries in these are shipped, as `infer` merges them without asking the host. */
const LANGUAGES = ["en", "de", "es", "fr"];

/** Names in everyday use that neither ISO nor `Intl` has. After a `|` come the hints. */
const OTHER_NAMES = {
  countries: {
    AE: "UAE",
    CD: "DR Congo, DRC, Zaire | Congo",
    CG: "Republic of the Congo",
    CI: "Ivory Coast",
    CN: "People's Republic of China, Mainland China, PRC",
    CZ: "Czech Republic",
    GB: "Great Britain | Britain, England, Scotland, Wales, Northern Ireland",
    IE: "Republic of Ireland",
    KP: "DPRK | Korea, Democratic Republic of Korea",
    KR: "| Korea",
    LK: "| Ceylon",
    MK: "| Macedonia",
    MM: "Myanmar, Burma",
    MO: "Macau",
    NL: "| Holland",
    PS: "| West Bank, Gaza",
    SZ: "Swaziland",
    TL: "East Timor",
    TR: "Turkey",
    US: "| America",
    VA: "Vatican",
    VG: "| Virgin Islands",
    VI: "United States Virgin Islands | Virgin Islands",
  },
  US: {
    AL: "Ala",
    DC: "Washington DC",
    FM: "FSM",
    MS: "Miss",
    ND: "N Dak",
    NM: "N Mex",
    SD: "S Dak",
    WV: "W Va",
    VI: "Virgin Islands, US Virgin Islands, USVI",
  },
  CA: { NL: "Newfoundland", PE: "PEI" },
  currencies: {
    CHF: "| Fr, SFr",
    CNY: "Renminbi, RMB, Yuan Renminbi | 元",
    GBP: "Pound Sterling, Sterling, British Pound Sterling",
    ILS: "NIS",
    INR: "| Rs",
    JPY: "Yen, 円",
    RUB: "Russian Rouble | rouble, руб",
    TRY: "| TL",
  },
  months: { 3: "Mrz", 9: "Sept" },
  languages: {
    bn: "Bengali",
    es: "Castilian, Castellano",
    fa: "Farsi",
    nl: "| Flemish",
    no: "| nb, nn",
    zh: "| Mandarin",
  },
};

/** Not countries, but known, so that `Oceania` is no slip for `Romania`. The numbers are the UN's, for parts of the world. */
const REGIONS =
  "001 002 003 005 009 011 013 014 015 017 018 019 021 029 030 034 035 039 053 054 061 142 143 145 150 151 154 155 202 419 EU".split(
    " ",
  );
/** The US postal service has these beside the states of ISO 3166. */
const US_POSTAL = {
  AA: "Armed Forces Americas",
  AE: "Armed Forces Europe",
  AP: "Armed Forces Pacific",
  FM: "Federated States of Micronesia",
  MH: "Marshall Islands",
  PW: "Palau",
};
/** FIPS numbers the states and DC by the alphabet, with these gaps. The territories come later. */
const FIPS = {
  gaps: [3, 7, 14, 43, 52],
  territories: { AS: 60, FM: 64, GU: 66, MH: 68, MP: 69, PW: 70, PR: 72, UM: 74, VI: 78 },
};
/** Of the things that share a form, such as `dollar` or `Korea`, the earlier in its list is offered first. */
const FIRST = "USD EUR JPY GBP CNY CHF AUD CAD INR MXN SEK KRW RUB BRL KR VI".split(" ");

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const longer = (codes) => codes.flatMap((code) => LETTERS.map((letter) => code + letter));
const upTo = (last) => Array.from({ length: last }, (_, at) => at + 1);
const regionIn = (language, code, style) => new Intl.DisplayNames([language, "en"], { type: "region", style }).of(code);

function countries() {
  const kosovo = { alpha2: "XK", alpha3: "XKX", name: "Kosovo" };
  const things = [...iso31661, kosovo].map(({ alpha2, alpha3, numeric, name }) => {
    const own = new Intl.Locale(`und-${alpha2}`).maximize().language;
    // `Korea, Republic of` is also `Republic of Korea`.
    const turned = name.split(", ").reverse().join(" ");
    const translated = [...LANGUAGES, own].map((language) => regionIn(language, alpha2, "long"));
    const names = [...translated, alpha2, alpha3, name, turned, regionIn("en", alpha2, "short")];
    return { code: alpha2, names, hints: numeric ? [String(Number(numeric))] : [] };
  });
  return [...things, ...REGIONS.map((code) => ({ code, names: [] }))];
}

function statesOf(country, more = {}) {
  const states = iso31662.filter(({ parent }) => parent === country).map(({ code, name }) => [code.slice(3), name]);
  return [...states, ...Object.entries(more)].map(([code, name]) => ({
    code,
    names: [name, code, `${country}-${code}`],
  }));
}

function statesOfUs() {
  const things = statesOf("US", US_POSTAL).sort((left, right) => left.names[0].localeCompare(right.names[0], "en"));
  const numbers = upTo(56).filter((number) => !FIPS.gaps.includes(number));
  return things.map((thing) => {
    const number = FIPS.territories[thing.code] ?? (thing.code in US_POSTAL ? undefined : numbers.shift());
    return { ...thing, hints: number ? [String(number)] : [] };
  });
}

/** `Intl` has no list of languages, but it knows which codes are one language: `de`, `deu` and `ger`. */
function languages() {
  const names = new Intl.DisplayNames("en", { type: "language", fallback: "none" });
  const things = new Map();
  for (const alias of [...longer(LETTERS), ...longer(longer(LETTERS))]) {
    const [code] = Intl.getCanonicalLocales(alias);
    if (code.includes("-") || !names.of(code)) continue;
    things.set(code, { code, names: [...(things.get(code)?.names ?? []), alias] });
  }
  return [...things.values()];
}

/** A number is a hint, as some senders count from Sunday. So is one letter. */
function weekdays() {
  const short = ["Mo, M", "Tu, Tues, T", "We, Weds, W", "Th, Thur, Thurs, T, R", "Fr, F", "Sa, S", "Su, S, 0"];
  return short.map((text, at) => {
    const forms = [...text.split(", "), String(at + 1)];
    const isName = (form) => form.length > 1;
    return { code: String(at + 1), names: forms.filter(isName), hints: forms.filter((form) => !isName(form)) };
  });
}

const listOf = (text = "") =>
  text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);

function units() {
  return UNITS.map((line) => {
    const [names, symbols, hints = []] = line.split("|").map(listOf);
    const british = names.map((name) => name.replace(/(met|lit)er/, "$1re"));
    const plurals = [...names, ...british].map((name) => name.replace(/(?<!s)( per .*)?$/, (end) => `s${end}`));
    return {
      code: names[0].replaceAll(" ", "-"),
      names: [...names, ...british, ...plurals, ...symbols],
      hints,
      symbols: [...symbols, ...hints],
    };
  });
}

export function standardLists() {
  const lists = {
    countries: countries(),
    US: statesOfUs(),
    CA: statesOf("CA"),
    AU: statesOf("AU"),
    currencies: Intl.supportedValuesOf("currency").map((code) => ({ code, names: [code] })),
    languages: languages(),
    months: upTo(12).map((month) => ({ code: String(month), names: [], hints: [String(month)] })),
    weekdays: weekdays(),
    units: units(),
  };
  const rankOf = ({ code }) => (FIRST.includes(code) ? FIRST.indexOf(code) : FIRST.length);
  const complete = (id, { code, names, hints = [], symbols = [] }) => {
    const [moreNames, moreHints = []] = (OTHER_NAMES[id]?.[code] ?? "").split("|").map(listOf);
    return { code, names: [...names, ...moreNames], hints: [...hints, ...moreHints], symbols };
  };
  return Object.fromEntries(
    Object.entries(lists).map(([id, things]) => [
      id,
      things.map((thing) => complete(id, thing)).sort((left, right) => rankOf(left) - rankOf(right)),
    ]),
  );
}
