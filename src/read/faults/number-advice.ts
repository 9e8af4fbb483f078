// Which settings would read a bad number. Other marks can spoil the cells that read today, and the advice then says which.

import type { ColumnChange, Hint } from "../../base/notice.js";
import { hint } from "../../base/notice.js";
import { show } from "../../base/text.js";
import { type CellFormat, decimalOf } from "../../column/cell-format.js";
import { CURRENCY, MEASURE, NUMBER_FORMATS, parserOfValues } from "../../schema/formats.js";

/** The cure that touches no other cell. */
export const MEND_OR_ALIAS = "mend the cell, or give the column an alias for it.";

interface Reader {
  readonly settings: Partial<CellFormat>;
  /** What it makes of the bad cell. */
  readonly value: unknown;
  /** What some cells may have that read today, and that it would refuse or misread. Empty if there can be none. */
  readonly spoils: string;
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

/** The unit and the way of writing a minus that a text has, where the column lacks them. */
function dressOf(text: string, column: CellFormat): Partial<CellFormat> {
  const found = /[^\d\s.,'()+\u2212-][^\d()-]{0,7}/.exec(text.replace(/\de[+-]?\d/i, ""))?.[0].trim();
  // As for `infer`, a column has one unit, and a last minus is a sign only beside a currency.
  const unit = column.unit ?? (found && (CURRENCY.test(found) || MEASURE.test(found)) ? found : undefined);
  const isMoney = [unit ?? []].flat().some((one) => CURRENCY.test(one));
  const isNegative = isMoney ? /\(|-\D*$/.test(text) : !unit && /\(.*\d[.,]\d/.test(text);
  return { ...(unit !== column.unit && { unit }), ...(isNegative && !column.accounting && { accounting: true }) };
}

/** One for each number that the text may be. Those that spoil nothing come first. */
function findReaders(text: string, column: CellFormat, type: CellFormat["type"]): Reader[] {
  const dress = dressOf(text, column);
  const byValue = new Map<unknown, Reader>();
  for (const marks of NUMBER_FORMATS) {
    const [decimal, thousands = column.thousands] = [decimalOf({ type, ...marks }), marks.thousands];
    if (decimal === thousands) continue;
    const changed = { ...column, ...dress, type, decimal, thousands };
    const value = parserOfValues(asFloat(changed))(text);
    if (value === undefined || (type !== "float" && parserOfValues(changed)(text) === undefined)) continue;
    const spoils = findSpoiled(column, changed);
    if (byValue.has(value) && (spoils || !byValue.get(value)?.spoils)) continue;
    const settings = {
      ...dress,
      ...(decimal !== decimalOf(column) && { decimal }),
      ...(thousands !== column.thousands && { thousands }),
    };
    byValue.set(value, { settings, value, spoils });
  }
  return [...byValue.values()].sort((left, right) => Number(Boolean(left.spoils)) - Number(Boolean(right.spoils)));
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
  // A number with too many places is one in the column's own format, and no other format is to make it fit.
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
