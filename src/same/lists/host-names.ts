// The names that the host's `Intl` has for the things in a standard list. The build uses this module too.

/** How reliably a form names a thing. A `hint` may mean the thing, but never makes a suggestion: `5` for May, `kr` for a krona. */
export type Standing = "name" | "translation" | "hint";
export type Form = readonly [text: string, standing: Standing];

/** Given a locale, makes a function from the code of a thing to its forms in that locale. */
export type Namer = (locale: string) => (code: string) => Form[];

/** English comes first. Where a form has several meanings, that of the earlier locale is offered first. */
export const LATIN_LOCALES: readonly string[] = "en de es fr it pt nl pl sv da nb fi cs tr id".split(" ");
export const OTHER_LOCALES: readonly string[] = "ru uk el ar he hi ja ko zh".split(" ");
export const LOCALES: readonly string[] = [...LATIN_LOCALES, ...OTHER_LOCALES];

function named(locale: string, texts: readonly (string | undefined)[]): Form[] {
  return texts.flatMap((text) => (text ? [[text, locale === "en" ? "name" : "translation"] as const] : []));
}

const hinted = (texts: readonly string[]): Form[] => texts.map((text) => [text, "hint"]);

function displayNames(locale: string, type: Intl.DisplayNamesType): Intl.DisplayNames {
  return new Intl.DisplayNames([locale, "en"], { type, fallback: "none" });
}

function partOf(parts: readonly { type: string; value: string }[], wanted: string): string {
  return parts.find(({ type }) => type === wanted)?.value ?? "";
}

export const nameCountries: Namer = (locale) => {
  const names = displayNames(locale, "region");
  return (code) => named(locale, [names.of(code)]);
};

export const nameLanguages: Namer = (locale) => {
  const names = displayNames(locale, "language");
  // The languages with no code of two letters are many and rare, so only their English names are taken.
  const isCommon = (code: string): boolean => code.length === 2;
  const ownName = (code: string): Form[] =>
    isCommon(code) ? named("", [displayNames(code, "language").of(code)]) : [];
  return (code) => {
    if (locale === "en") return [...named(locale, [names.of(code)]), ...ownName(code)];
    return isCommon(code) ? named(locale, [names.of(code)]) : [];
  };
};

function currencyIn(locale: string, currency: string, currencyDisplay: "name" | "symbol" | "narrowSymbol"): string {
  const format = new Intl.NumberFormat([locale, "en"], { style: "currency", currency, currencyDisplay });
  return partOf(format.formatToParts(2), "currency");
}

export const nameCurrencies: Namer = (locale) => {
  const names = displayNames(locale, "currency");
  if (locale !== "en") return (code) => named(locale, [names.of(code)]);
  const countries = displayNames(locale, "region");
  return (code) => {
    const [name, plural] = [names.of(code) ?? code, currencyIn(locale, code, "name")];
    const units = [name, plural].map((text) => text.slice(text.lastIndexOf(" ") + 1));
    const sign = currencyIn(locale, code, "narrowSymbol");
    // A code starts with that of its country, which gives `Canada dollar`, `CA$` and the symbol that is used at home.
    const region = code.slice(0, 2);
    const country = countries.of(region);
    const home = `${new Intl.Locale(`und-${region}`).maximize().language}-${region}`;
    const dollars = sign === "$" ? [region, code[0], name.replace(/ Dollar$/, "")].map((start) => `${start}$`) : [];
    return [
      ...named(locale, [name, plural, currencyIn(locale, code, "symbol"), country && `${country} ${units[0]}`]),
      ...hinted([sign, ...units, ...dollars, currencyIn(home, code, "symbol")]),
    ];
  };
};

/** The code of a month or a weekday is its number, from 1 for January and for Monday. */
export function nameDates(field: "month" | "weekday"): Namer {
  return (locale) => {
    // In Polish and Russian, a month beside its day has another ending.
    const formats = [{ [field]: "long" }, { [field]: "short" }, { [field]: "long", day: "numeric" as const }].map(
      (fields) => new Intl.DateTimeFormat(locale, { ...fields, calendar: "gregory", timeZone: "UTC" }),
    );
    return (code) => {
      // The year 2001 began on a Monday.
      const date = field === "month" ? Date.UTC(2001, Number(code) - 1) : Date.UTC(2001, 0, Number(code));
      const [long, short] = formats.map((format) => format.format(date));
      const texts = [long, short, partOf(formats[2].formatToParts(date), field), long.split("-")[0]];
      return named(
        locale,
        texts.filter((text) => /\p{L}/u.test(text)),
      );
    };
  };
}

export const nameUnits: Namer = (locale) => {
  const units = new Set(Intl.supportedValuesOf("unit"));
  return (unit) => {
    if (!units.has(unit)) return [];
    const format = new Intl.NumberFormat(locale, { style: "unit", unit, unitDisplay: "long" });
    return named(
      locale,
      [1, 2, 5].map((count) => partOf(format.formatToParts(count), "unit")),
    );
  };
};

/** The forms of each of `codes`. A host that lacks a locale, or a part of `Intl`, gives fewer. */
export function hostForms(namer: Namer, codes: readonly string[], locales: readonly string[]): Form[][] {
  const forms = codes.map((): Form[] => []);
  for (const locale of locales) {
    try {
      // For a locale that it lacks, `Intl` would answer in the user's own.
      if (Intl.NumberFormat.supportedLocalesOf(locale).length === 0) continue;
      const formsOf = namer(locale);
      for (const [at, code] of codes.entries()) forms[at].push(...formsOf(code));
    } catch (error) {
      const isLacking = error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
      if (!isLacking) throw error;
    }
  }
  return forms;
}
