// Finds the field that each column reads.

import { NONE } from "../../../assembly/abi.js";
import { type CsvError, faultOf, toError } from "../../base/errors.js";
import { foldText } from "../../base/fold.js";
import type { HintList, Notice } from "../../base/notice.js";
import { A_LIST_OF_NAMES, hint, notice, set } from "../../base/notice.js";
import { nearestName } from "../../base/suggest.js";
import { didYouMean, plural, show, showList } from "../../base/text.js";
import { areNearNames } from "../../same/near-names.js";
import { toPhrase } from "../../same/phrase.js";
import type { ColumnLocator } from "../../schema/column-plan.js";
import { type ColumnPlan, namesOf, planColumns, textColumn } from "../../schema/column-plan.js";
import type { Settings } from "../../schema/settings.js";
import type { ReadOptions } from "../../schema/types.js";
import type { TableMeta } from "../../table/batch.js";

/** Gives each field a key of its own, none of which is in `taken`. A name's first use keeps it. */
function distinctKeys(names: readonly string[], taken: readonly string[] = []): string[] {
  const reserved = new Set([...names, ...taken]);
  const used = new Set(taken);
  const nextSuffix = new Map<string, number>();
  return names.map((name, field) => {
    const base = name || `column${field + 1}`;
    let key = base;
    while (used.has(key) || (key !== name && reserved.has(key))) {
      const suffix = nextSuffix.get(base) ?? 2;
      nextSuffix.set(base, suffix + 1);
      key = `${base}_${suffix}`;
    }
    used.add(key);
    return key;
  });
}

function groupFields(texts: readonly string[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const [field, text] of texts.entries()) if (!groups.get(text)?.push(field)) groups.set(text, [field]);
  return groups;
}

type NameFinder = (name: string) => readonly number[];

/** Looks a name up exactly, then among the keys made for repeated or empty names, then by the `loose` match mode. */
function nameFinder(names: readonly string[], keys: readonly string[]): NameFinder {
  const exact = groupFields(names);
  let made: Map<string, number[]> | undefined;
  let loose: Map<string, number[]> | undefined;
  return (name) => {
    const found = exact.get(name);
    if (found) return found;
    made ??= groupFields(keys);
    loose ??= groupFields(names.map((header) => foldText(header, "loose")));
    // The formula guard may have changed the header when the file was written.
    return made.get(name) ?? loose.get(foldText(name, "loose")) ?? exact.get(`'${name}`) ?? [];
  };
}

export type Sought = Pick<ColumnPlan, "key" | "from" | "occurrence">;

/** The fields that a column could read. More than one is an error. */
function fieldsFor(plan: Sought, names: readonly string[], width: number, findName: NameFinder): readonly number[] {
  const { key, from, occurrence } = plan;
  if (from === null) return [];
  if (typeof from === "number") return from >= -width && from < width ? [(from + width) % width] : [];
  const found =
    from instanceof RegExp
      ? [...names.keys()].filter((field) => names[field].search(from) >= 0)
      : (namesOf(plan)
          .map(findName)
          .find(({ length }) => length > 0) ?? []);
  if (occurrence === undefined) return found;
  // The writer uses the column's key as the header of a repeated name, so the key is tried too.
  const field = found[occurrence - 1] ?? names.indexOf(key);
  return field === NONE || (found.length < occurrence && found.includes(field)) ? [] : [field];
}

/** Returns a function that lists the fields that match a column's locator. */
export function fieldFinder(names: readonly string[], width: number): (sought: Sought) => readonly number[] {
  const findName = nameFinder(names, distinctKeys(names));
  return (sought) => fieldsFor(sought, names, width, findName);
}

/** The fields that a read takes for its declared columns, by key. */
export function fieldsOf(
  options: ReadOptions,
  names: readonly string[],
  width: number,
): Map<string | null, number | undefined> {
  const find = fieldFinder(names, width);
  return new Map(planColumns(options.columns ?? {}).map((plan) => [plan.key, plan.origin ? undefined : find(plan)[0]]));
}

/** Warns when a missing optional column is close in name to an unread one. It would otherwise silently get its default. */
function warnOfNearNames(absent: readonly ColumnPlan[], unread: readonly string[]): Notice[] {
  const headers = absent.length > 0 ? unread.map(toPhrase) : [];
  const warnings = absent.flatMap((plan) => {
    const names = namesOf(plan).map(toPhrase);
    const near = headers.find((header) => names.some((name) => areNearNames(name, header)));
    if (!near) return [];
    const text = `The optional column ${show(names[0].text)} is not in the file, but ${show(near.text)} is.`;
    return notice("near_column_name", text, `If that is the same column, give it from ${show(near.text)}.`);
  });
  // Several columns may look for one name.
  return [...new Map(warnings.map((warning) => [warning.text, warning])).values()];
}

function missingColumns(
  missing: readonly ColumnPlan[],
  names: readonly string[],
  width: number,
  line: number,
  settings: Settings,
): CsvError {
  const [{ key, from, occurrence = 1 }] = missing;
  const [name] = namesOf(missing[0]);
  const suggestion = name && occurrence === 1 ? nearestName(name, names) : undefined;
  const others = missing.slice(1).map((plan) => `, no ${show(plan.from)}`);
  let found = `The header has ${showList(names, 20)}.${didYouMean(suggestion)}`;
  let hints: HintList = suggestion
    ? []
    : [
        "Say which to read with from, or make the column optional.",
        settings.delimiter === undefined && width === 1 && hint`If the delimiter was missed, ${set("delimiter")}.`,
        hint`If the header is on another line, ${set("skipLines")}.`,
      ];
  if (width === 0) [found, hints] = ["The file is empty.", []];
  else if (typeof from === "number") [found, hints] = [`The file has ${plural(width, "column")}, counted from 0.`, []];
  else if (names.length === 0)
    [found, hints] = ["The file has no header.", [hint`Give from an index, or ${set("header", A_LIST_OF_NAMES)}.`]];
  const details = { line, column: key, suggestion };
  return toError(
    faultOf(
      "missing_column",
      `There is no column ${show(from)}${occurrence > 1 ? ` of occurrence ${occurrence}` : ""}${others.join("")}. ${found}`,
      settings.sourceWarning ? [settings.sourceWarning] : hints,
      details,
    ),
  );
}

/** `names` is empty for a file with no header. `line` is where an error points. */
export function bindColumns(
  names: readonly string[],
  width: number,
  settings: Settings,
  line: number,
): Pick<TableMeta, "headers" | "plans" | "fields" | "warnings"> {
  const headers = distinctKeys(names);
  const everyField = [...Array(width).keys()];
  const keyOf = (field: number): string => headers[field] ?? String(field);
  const { plans } = settings;
  const findName = nameFinder(names, headers);
  const seen = new Map<string, number>();
  const locators = everyField.map((field): ColumnLocator => {
    const name = names[field];
    if (name === undefined) return { from: field };
    const occurrence = (seen.get(name) ?? 0) + 1;
    seen.set(name, occurrence);
    return name && findName(name).length === 1 ? { from: name } : { from: name, occurrence };
  });
  const originKeys = settings.origins.map(({ key }) => key);
  if (!plans) {
    const keys = originKeys.length > 0 ? distinctKeys(everyField.map(keyOf), originKeys) : everyField.map(keyOf);
    return {
      headers,
      plans: everyField.map((field) => textColumn(keys[field], locators[field], settings)),
      fields: everyField,
      warnings: [],
    };
  }

  const fields = plans.map((plan) => {
    const { key, from } = plan;
    const found = fieldsFor(plan, names, width, findName);
    if (found.length <= 1) return found[0] ?? NONE;
    const candidates = `${showList(found.map((field) => names[field]))}, at the indexes ${showList(found)}`;
    throw toError(
      faultOf(
        "ambiguous_column",
        `The column ${show(from)} could be any of ${candidates}.`,
        ["Give it an occurrence, or give from an index."],
        {
          line,
          column: key,
        },
      ),
    );
  });
  const missing = plans.filter(({ optional }, at) => fields[at] === NONE && !optional);
  if (missing.length > 0) throw missingColumns(missing, names, width, line, settings);

  const named = new Set(fields);
  const others = everyField.filter((field) => !named.has(field));
  const warnings = warnOfNearNames(
    plans.filter((_, at) => fields[at] === NONE),
    others.flatMap((field) => names[field] ?? []),
  );
  if (!settings.keepOtherColumns) return { headers, plans, fields, warnings };

  const otherKeys = distinctKeys(others.map(keyOf), [...plans.map(({ key }) => key), ...originKeys]);
  // The columns that the file lacks come last.
  const bound = [
    ...plans.map((plan, at) => ({ plan, field: fields[at] })),
    ...others.map((field, at) => ({
      plan: textColumn(otherKeys[at], locators[field], { trim: settings.trim }),
      field,
    })),
  ].sort((left, right) => (left.field >>> 0) - (right.field >>> 0));
  return { headers, plans: bound.map(({ plan }) => plan), fields: bound.map(({ field }) => field), warnings };
}
