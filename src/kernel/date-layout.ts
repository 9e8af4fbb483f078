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
  [/^a$/, DateToken.Meridiem],
  [/^(X{1,3}|Z)$/, DateToken.Zone],
];

export function parseLayout(layout: string): LayoutPart[] {
  const refuse = (why: string): never => {
    throw new CsvError("bad_schema", `The layout ${show(layout)} ${why}.`);
  };
  const parts = Array.from(layout.matchAll(/'([^']*)'|([A-SU-Za-z])\2*|./gsu), ([text, quoted, letter]): LayoutPart => {
    if (!letter) return { token: DateToken.Literal, text: quoted === "" ? "'" : (quoted ?? text) };
    const token = TOKENS.find(([pattern]) => pattern.test(text))?.[1];
    const known = "yyyy yy MMMM MMM MM M dd d HH H hh h mm ss SSS a XXX";
    return {
      token:
        token ??
        refuse(`has the unknown part ${show(text)}. The parts are ${known}; other letters go in single quotes`),
      text,
    };
  });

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

/** The layout in the kernel's form. */
export function compileLayout(layout: string): Uint8Array {
  const parts = parseLayout(layout);
  const isDigits = (part: LayoutPart | undefined): boolean =>
    part !== undefined &&
    ![DateToken.Literal, DateToken.MonthName, DateToken.Meridiem, DateToken.Zone].includes(part.token);
  const pairs = parts.flatMap(({ token, text }, index) => {
    if (token === DateToken.Literal) return Array.from(encodeUtf8(text), (byte) => [token, byte]).flat();
    // A leading zero may be missing wherever separators leave no doubt.
    const mayBeShort = [DateToken.Day, DateToken.Month, DateToken.Hour, DateToken.ClockHour].includes(token);
    return [token, mayBeShort && !isDigits(parts[index - 1]) && !isDigits(parts[index + 1]) ? 1 : text.length];
  });
  return Uint8Array.from([...pairs, DateToken.End]);
}
