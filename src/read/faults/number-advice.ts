// Advises which settings would read a bad number. If other decimal or thousands marks could break good cells, the advice says so.

import type { ColumnChange, Hint } from "../../base/notice.js";
import { hint } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, decimalOf } from "../../column/cell-format.js";
import { CURRENCY, MEASURE, NUMBER_FORMATS, parserOfValues } from "../../schema/formats.js";
import { rememberByOwner } from "./remember.js";

/** The fix that affects no other cell. */
export const MEND_OR_ALIAS = "mend the cell, or give the column an alias for it.";

/** A column with other settings. */
interface Variant {
  readonly settings: Partial<CellFormat>;
  /** Describes the good cells that these settings would refuse or misread, such as "a decimal comma". Empty if there are none. */
  readonly spoils: string;
  read(text: string): unknown;
}

/** A variant that reads the bad cell, and the number that it makes of it. */
interface Reader extends Omit<Variant, "read"> {
  readonly value: unknown;
}

const asFloat = (format: CellFormat): CellFormat => ({ ...format, type: "float", scale: undefined });

function findSpoiled(column: CellFormat, changed: CellFormat): string {
  const [decimal, { thousands }] = [decimalOf(column), column];
  return [
    decimal !== decimalOf(changed) && `a decimal ${decimal === "." ? "point" : "comma"}`,
    thousands !== changed.thousands && thousands && `${show(thousands)} between thousands`,
    column.type === "bigint" && changed.type === "float" && "more than 15 digits",
  ]
    .filter(Boolean)
    .join(" or ");
}

/** The `unit` and `accounting` settings that the text needs and the column lacks. */
function dressOf(text: string, column: CellFormat): Partial<CellFormat> {
  const found = /[^\d\s.,'()+\u2212-][^\d()-]{0,7}/.exec(text.replace(/\de[+-]?\d/i, ""))?.[0].trim();
  // The same rules as in `infer`: a column has one unit, and a trailing minus is a sign only beside a currency.
  const unit = column.unit ?? (found && (CURRENCY.test(found) || MEASURE.test(found)) ? found : undefined);
  const isMoney = [unit ?? []].flat().some((one) => CURRENCY.test(one));
  const isNegative = isMoney ? /\(|-\D*$/.test(text) : !unit && /\(.*\d[.,]\d/.test(text);
  return { ...(unit !== column.unit && { unit }), ...(isNegative && !column.accounting && { accounting: true }) };
}

/** One variant of the column for each known pair of decimal and thousands marks. */
function variantsOf(column: CellFormat, dress: Partial<CellFormat>, type: CellFormat["type"]): Variant[] {
  return NUMBER_FORMATS.flatMap((marks) => {
    const [decimal, thousands = column.thousands] = [decimalOf({ type, ...marks }), marks.thousands];
    if (decimal === thousands) return [];
    const changed = { ...column, ...dress, type, decimal, thousands };
    const settings = {
      ...dress,
      ...(decimal !== decimalOf(column) && { decimal }),
      ...(thousands !== column.thousands && { thousands }),
    };
    const [parse, parseAsFloat] = [parserOfValues(changed), parserOfValues(asFloat(changed))];
    return {
      settings,
      spoils: findSpoiled(column, changed),
      read: (text) => (parse(text) === undefined ? undefined : parseAsFloat(text)),
    };
  });
}

const rememberVariants = rememberByOwner<Variant[]>();

/** Returns one reader for each number that the text could mean. Those that break no good cell come first. */
function findReaders(text: string, column: CellFormat, type: CellFormat["type"]): Reader[] {
  const dress = dressOf(text, column);
  const variants = rememberVariants(column, `${type} ${dress.unit} ${dress.accounting}`, () =>
    variantsOf(column, dress, type).sort((left, right) => Number(left.spoils !== "") - Number(right.spoils !== "")),
  );
  const byValue = new Map<unknown, Reader>();
  for (const { settings, spoils, read } of variants) {
    const value = read(text);
    if (value !== undefined && !byValue.has(value)) byValue.set(value, { settings, spoils, value });
  }
  return [...byValue.values()];
}

function wordSettings(settings: object): string {
  return Object.entries(settings)
    .map(([name, setting]) => `${name} ${show(setting)}`)
    .join(" and ");
}

function offer(readers: readonly Reader[], changeOf: (reader: Reader) => ColumnChange | string): Hint[] {
  const offers = readers.map((reader) => {
    const { value, spoils } = reader;
    const as = readers.length > 1 ? ` as ${value}` : "";
    return spoils
      ? hint`If no cell has ${spoils}, give the column ${changeOf(reader)}${as && ` to read it${as}`}.`
      : hint`To read it${as}, give the column ${changeOf(reader)}.`;
  });
  return readers[0]?.spoils ? [...offers, [`Otherwise ${MEND_OR_ALIAS}`]] : offers;
}

export function numberAdvice(text: string, column: CellFormat): Hint[] {
  // A number that only has too many decimal places is already in the column's format, so other marks must not be advised.
  if (column.type === "decimal" && parserOfValues(asFloat(column))(text) !== undefined)
    return [["To read it, give the column a larger scale."]];
  const readers = findReaders(text, column, column.type);
  if (readers.length > 0 || column.type === "float")
    return offer(readers, ({ settings: found }) => {
      // An int refuses `1.000` until its decimal mark is named, though that is the default.
      const settings = Object.keys(found).length > 0 ? found : { decimal: decimalOf(column) };
      return { words: wordSettings(settings), settings };
    });
  const wider = column.type === "decimal" ? "a larger scale" : 'the type "float"';
  return offer(findReaders(text, column, "float"), ({ settings }) =>
    [wider, wordSettings(settings)].filter(Boolean).join(" with "),
  );
}
