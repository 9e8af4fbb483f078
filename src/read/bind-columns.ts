// Finds the field that each column reads.

import { NONE } from "../../assembly/abi.js";
import { type CsvError, faultOf, toError } from "../base/errors.js";
import { foldText } from "../base/fold.js";
import { nearestName } from "../base/suggest.js";
import { didYouMean, plural, show, showList } from "../base/text.js";
import { type ColumnPlan, namesOf, textColumn } from "../schema/column-plan.js";
import type { Settings } from "../schema/settings.js";
import type { Shape } from "../table/batch.js";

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

/** Looks names up exactly, then as the key made for a repeated or empty name, then as `loose`. */
function nameFinder(names: readonly string[], keys: readonly string[]): (name: string) => readonly number[] {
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

function missingColumns(
  missing: readonly ColumnPlan[],
  names: readonly string[],
  width: number,
  line: number,
  settings: Settings,
): CsvError {
  const [{ key, from }] = missing;
  const [name] = namesOf(missing[0]);
  const suggestion = name === undefined ? undefined : nearestName(name, names);
  const others = missing.slice(1).map((plan) => `, no ${show(plan.from)}`);
  let found = `The header has ${showList(names, 20)}.${didYouMean(suggestion)}`;
  let hints = suggestion
    ? []
    : [
        "Say which to read with from, or make the column optional.",
        settings.delimiter === undefined && width === 1 && "If the delimiter was missed, set delimiter.",
        "If the header is on another line, set skipLines.",
      ];
  if (width === 0) [found, hints] = ["The file is empty.", []];
  else if (typeof from === "number") [found, hints] = [`The file has ${plural(width, "column")}, counted from 0.`, []];
  else if (names.length === 0)
    [found, hints] = ["The file has no header.", ["Give from an index, or set header to a list of names."]];
  const details = { line, column: key, suggestion };
  return toError(
    faultOf(
      "missing_column",
      `There is no column ${show(from)}${others.join("")}. ${found}`,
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
): Pick<Shape, "headers" | "plans" | "fields"> {
  const headers = distinctKeys(names);
  const everyField = [...Array(width).keys()];
  const keyOf = (field: number): string => headers[field] ?? String(field);
  const { plans } = settings;
  const findName = nameFinder(names, headers);
  const placeOf = (field: number): string | number =>
    names[field] && findName(names[field]).length === 1 ? names[field] : field;
  const originKeys = settings.origins.map(({ key }) => key);
  if (!plans) {
    const keys = originKeys.length > 0 ? distinctKeys(everyField.map(keyOf), originKeys) : everyField.map(keyOf);
    return {
      headers,
      plans: everyField.map((field) => textColumn(keys[field], placeOf(field), settings)),
      fields: everyField,
    };
  }

  const fields = plans.map((plan) => {
    const { key, from } = plan;
    let found: readonly number[];
    if (typeof from === "number") found = from >= -width && from < width ? [(from + width) % width] : [];
    else if (from instanceof RegExp) found = everyField.filter((field) => names[field]?.search(from) >= 0);
    else
      found =
        namesOf(plan)
          .map(findName)
          .find(({ length }) => length > 0) ?? [];
    if (found.length <= 1) return found[0] ?? NONE;
    const candidates = `${showList(found.map((field) => names[field]))}, at the indexes ${showList(found)}`;
    throw toError(
      faultOf("ambiguous_column", `The column ${show(from)} could be any of ${candidates}.`, ["Give from an index."], {
        line,
        column: key,
      }),
    );
  });
  const missing = plans.filter(({ optional }, at) => fields[at] === NONE && !optional);
  if (missing.length > 0) throw missingColumns(missing, names, width, line, settings);
  if (!settings.keepOtherColumns) return { headers, plans, fields };

  const named = new Set(fields);
  const others = everyField.filter((field) => !named.has(field));
  const otherKeys = distinctKeys(others.map(keyOf), [...plans.map(({ key }) => key), ...originKeys]);
  // Those that the file lacks come last.
  const bound = [
    ...plans.map((plan, at) => ({ plan, field: fields[at] })),
    ...others.map((field, at) => ({ plan: textColumn(otherKeys[at], placeOf(field), { trim: settings.trim }), field })),
  ].sort((left, right) => (left.field >>> 0) - (right.field >>> 0));
  return { headers, plans: bound.map(({ plan }) => plan), fields: bound.map(({ field }) => field) };
}
