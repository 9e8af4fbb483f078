import { DateToken } from "../../assembly/abi.js";
import { CsvError } from "../base/errors.js";
import { show } from "../base/text.js";
import { encodeUtf8 } from "../base/utf8.js";

export interface LayoutPart {
  readonly token: DateToken;
  /** The literal, or the letters of the token. */
  readonly text: string;
}

const TOKENS: readonly (readonly [RegExp, DateToken])[] = [
  [/^yyyy$/, DateToken.Year],
  [/^yy$/, DateToken.ShortYear],
  [/^MM?$/, DateToken.Month],
  [/^MMMM?$/, DateToken.MonthName],
  [/^dd?$/, DateToken.Day],
  [/^HH?$/, DateToken.Hour],
  [/^hh?$/, DateToken.ClockHour],
  [/^mm$/, DateToken.Minute],
  [/^ss$/, DateToken.Second],
  [/^S{1,9}$/, DateToken.Fraction],
  [/^EEEE?$/, DateToken.Weekday],
  [/^a$/, DateToken.Meridiem],
  [/^(X{1,3}|Z)$/, DateToken.Zone],
];

const EPOCHS = new Map([
  ["unix", DateToken.Unix],
  ["unix-ms", DateToken.UnixMs],
  ["excel", DateToken.Excel],
]);

export const MONTHS: readonly string[] =
  "January February March April May June July August September October November December".split(" ");
export const WEEKDAYS: readonly string[] = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const OTHER_SHORT_FORMS = ["Sept", "Tues", "Thur", "Thurs"];

export function parseLayout(layout: string): LayoutPart[] {
  const epoch = EPOCHS.get(layout);
  if (epoch) return [{ token: epoch, text: layout }];
  const refuse = (why: string): never => {
    throw new CsvError("bad_schema", `The layout ${show(layout)} ${why}.`);
  };
  const parts = Array.from(
    layout.matchAll(/''|'((?:[^']|'')*)'|([A-SU-Za-z])\2*|./gsu),
    ([text, quoted, letter]): LayoutPart => {
      if (!letter) return { token: DateToken.Literal, text: (quoted ?? text).replaceAll("''", "'") };
      const token = TOKENS.find(([pattern]) => pattern.test(text))?.[1];
      const known = "yyyy yy MMMM MMM MM M dd d EEEE EEE HH H hh h mm ss SSS a XXX";
      return {
        token:
          token ??
          refuse(`has the unknown part ${show(text)}. The parts are ${known}; other letters go in single quotes`),
        text,
      };
    },
  );

  const count = (...tokens: DateToken[]): number => parts.filter(({ token }) => tokens.includes(token)).length;
  const months = count(DateToken.Month, DateToken.MonthName);
  const hours = count(DateToken.Hour, DateToken.ClockHour);
  if (count(DateToken.Year, DateToken.ShortYear) !== 1) refuse("needs one year");
  if (months > 1 || count(DateToken.Day) > months || count(DateToken.Minute) > hours)
    refuse("needs one month (MM); minutes (mm) go with an hour");
  if (hours > 1 || count(DateToken.ClockHour) !== count(DateToken.Meridiem))
    refuse("needs either HH, or hh with a (AM or PM)");
  return parts;
}

function compileLayout(layout: string): number[] {
  const parts = parseLayout(layout);
  const isDigits = (part: LayoutPart | undefined): boolean =>
    part !== undefined &&
    ![DateToken.Literal, DateToken.MonthName, DateToken.Weekday, DateToken.Meridiem, DateToken.Zone].includes(
      part.token,
    );
  const pairs = parts.flatMap(({ token, text }, index) => {
    if (token === DateToken.Literal) return Array.from(encodeUtf8(text), (byte) => [token, byte]).flat();
    // A leading zero may be missing wherever separators leave no doubt.
    const mayBeShort = [DateToken.Day, DateToken.Month, DateToken.Hour, DateToken.ClockHour].includes(token);
    return [token, mayBeShort && !isDigits(parts[index - 1]) && !isDigits(parts[index + 1]) ? 1 : text.length];
  });
  return [...pairs, DateToken.End, 0];
}

/** Layouts in the kernel's form. */
export function compileLayouts(layouts: readonly string[]): Uint8Array {
  return Uint8Array.from([...layouts.flatMap(compileLayout), DateToken.End]);
}

/** Names for the kernel's `takeName`, in any usual case: each in full, and by its first three letters if no other has them. */
export function compileNames(names: readonly string[], firstValue: number): Uint8Array {
  const startsOne = (start: string): boolean => names.filter((name) => name.startsWith(start)).length === 1;
  const entries = names.flatMap((name, at) => {
    const forms = [
      name,
      ...[name.slice(0, 3), ...OTHER_SHORT_FORMS].filter((start) => name.startsWith(start) && startsOne(start)),
    ];
    const cased = forms.flatMap((form) => [
      form,
      form.toLowerCase(),
      form.toUpperCase(),
      form[0].toUpperCase() + form.slice(1),
    ]);
    const texts = new Set(cased.map((form) => form.replace(/[A-Z]/g, (letter) => letter.toLowerCase())));
    return Array.from(texts, encodeUtf8).map((bytes) => [bytes.length, firstValue + at, ...bytes]);
  });
  return Uint8Array.from([...entries.sort((left, right) => right[0] - left[0]).flat(), 0]);
}
