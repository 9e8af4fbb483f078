// The controls for a column's type and settings.
import type { SchemaColumn } from "../../index.js";
import type { ColumnView, ShownType } from "../protocol.js";
import { choice, element, field, folded, textBox } from "./dom.js";
import type { Screen } from "./screen.js";

type Name = keyof SchemaColumn;

const TYPES: Readonly<Record<ShownType, string>> = {
  string: "Text",
  enum: "One choice",
  list: "Several choices",
  category: "Open choice",
  int: "Whole number",
  bigint: "Large whole number",
  float: "Number",
  decimal: "Exact decimal",
  boolean: "True or false",
  date: "Date",
};

/** A setting has choices, or else is typed: as text, as a count, or as a list with commas. */
interface Setting {
  readonly caption: string;
  readonly choices?: readonly (readonly [unknown, string])[];
  readonly form?: "count" | "list";
  readonly placeholder?: string;
}

const SETTINGS: Partial<Record<Name, Setting>> = {
  match: {
    caption: "Spellings may differ in",
    choices: Object.entries({
      exact: "nothing",
      case: "case",
      style: "case and _",
      ident: "those, after the first letter",
      loose: "also spaces, - and .",
      lenient: "also accents and quotes",
    }),
  },
  separator: { caption: "Mark between choices", placeholder: "such as ;" },
  decimal: {
    caption: "Decimal mark",
    choices: [
      [undefined, "usual"],
      [".", "point"],
      [",", "comma"],
    ],
  },
  thousands: {
    caption: "Thousands mark",
    choices: [
      [undefined, "none"],
      [",", "comma"],
      [".", "point"],
      [" ", "space"],
      ["'", "apostrophe"],
    ],
  },
  unit: { caption: "Unit", placeholder: "such as $ or kg" },
  accounting: {
    caption: "Brackets",
    choices: [
      [undefined, "are a problem"],
      [true, "mean minus"],
    ],
  },
  scale: { caption: "Places", form: "count" },
  kind: {
    caption: "Each is",
    choices: [
      ["day", "a day"],
      ["local", "a time with no zone"],
      ["instant", "a moment in a zone"],
    ],
  },
  layout: { caption: "Layout", placeholder: "such as dd/MM/yyyy" },
  timeZone: { caption: "Time zone", placeholder: "UTC" },
  trueValues: { caption: "Words for yes", form: "list", placeholder: "true, yes, 1" },
  falseValues: { caption: "Words for no", form: "list", placeholder: "false, no, 0" },
  nullable: {
    caption: "Empty cells",
    choices: [
      [undefined, "are a problem"],
      [true, "are fine"],
    ],
  },
  nullValues: { caption: "Words for no value", form: "list", placeholder: "such as NA, -" },
};

const FOR_NUMBERS: Name[] = ["decimal", "thousands", "unit", "accounting"];

const SETTINGS_OF: Readonly<Record<Exclude<ShownType, "string">, Name[]>> = {
  enum: ["match"],
  list: ["separator", "match"],
  category: ["match"],
  int: FOR_NUMBERS,
  bigint: FOR_NUMBERS,
  float: FOR_NUMBERS,
  decimal: [...FOR_NUMBERS, "scale"],
  boolean: ["trueValues", "falseValues"],
  date: ["kind", "layout", "timeZone"],
};

const DEFAULTS: Partial<Record<Name, string>> = { match: "style", kind: "instant" };

function typeOf({ type, separator }: SchemaColumn): ShownType {
  return separator ? "list" : (type as ShownType);
}

function drawSetting(screen: Screen, name: Name, { key, spec }: ColumnView): HTMLElement {
  const { caption, choices, form, placeholder = "" } = SETTINGS[name] as Setting;
  const value = spec[name] ?? DEFAULTS[name];
  const change = (setting: unknown): unknown => screen.edit({ kind: "settings", key, settings: { [name]: setting } });
  const parse = (text: string): unknown =>
    form === "count" ? Number(text) : form ? text.split(",").map((word) => word.trim()) : text;
  const control = choices
    ? choice(choices, value || undefined, change)
    : textBox([value ?? []].flat().join(", "), placeholder, (text) => change(text && parse(text)), form === "count");
  return field(caption, control, key);
}

export function drawType(screen: Screen, { key, spec }: ColumnView): HTMLElement {
  return field(
    "Type",
    choice(Object.entries(TYPES) as [ShownType, string][], typeOf(spec), (type) =>
      screen.edit({ kind: "type", key, type }),
    ),
    key,
  );
}

/** These say how a file writes its values, and not which values a column allows. */
export const FORMAT_SETTINGS: readonly string[] = [
  ...FOR_NUMBERS,
  "separator",
  "layout",
  "timeZone",
  "trueValues",
  "falseValues",
];

function drawFolded(screen: Screen, caption: string, names: readonly Name[], column: ColumnView): HTMLElement | false {
  const fields = element("div", "fields", ...names.map((name) => drawSetting(screen, name, column)));
  return names.length > 0 && screen.remembering(folded(caption, column.key, fields), `settings ${column.key}`);
}

export function drawSettings(screen: Screen, column: ColumnView): HTMLElement | false {
  const type = typeOf(column.spec);
  return type !== "string" && drawFolded(screen, "Settings", [...SETTINGS_OF[type], "nullable", "nullValues"], column);
}

/** Draws only the format settings, which do not change what a target's column allows. */
export function drawFormat(screen: Screen, column: ColumnView): HTMLElement | false {
  const [type, hasZone] = [typeOf(column.spec), (column.spec.kind ?? "instant") === "instant"];
  const isOffered = (name: Name): boolean => FORMAT_SETTINGS.includes(name) && (name !== "timeZone" || hasZone);
  return type !== "string" && drawFolded(screen, "Format", SETTINGS_OF[type].filter(isOffered), column);
}
