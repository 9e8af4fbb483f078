// The controls for a column's type and settings.
import type { SchemaColumn } from "../../index.js";
import type { ColumnView, Edit, ShownType } from "../protocol.js";
import { choice, element, field, textBox } from "./dom.js";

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

const opened = new Set<string>();

function typeOf({ type, separator }: SchemaColumn): ShownType {
  return separator ? "list" : (type as ShownType);
}

function drawSetting(name: Name, { key, spec }: ColumnView, onEdit: (edit: Edit) => void): HTMLElement {
  const { caption, choices, form, placeholder = "" } = SETTINGS[name] as Setting;
  const value = spec[name] ?? DEFAULTS[name];
  const change = (setting: unknown): void => onEdit({ kind: "settings", key, settings: { [name]: setting } });
  const parse = (text: string): unknown =>
    form === "count" ? Number(text) : form ? text.split(",").map((word) => word.trim()) : text;
  const control = choices
    ? choice(choices, value || undefined, change)
    : textBox([value ?? []].flat().join(", "), placeholder, (text) => change(text && parse(text)), form === "count");
  return field(caption, control, key);
}

export function drawType({ key, spec }: ColumnView, onEdit: (edit: Edit) => void): HTMLElement {
  return field(
    "Type",
    choice(Object.entries(TYPES) as [ShownType, string][], typeOf(spec), (type) => onEdit({ kind: "type", key, type })),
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

export function drawSettings(column: ColumnView, onEdit: (edit: Edit) => void): HTMLElement | undefined {
  const type = typeOf(column.spec);
  return type === "string"
    ? undefined
    : drawFolded("Settings", [...SETTINGS_OF[type], "nullable", "nullValues"], column, onEdit);
}

/** The settings that leave a target's column as it is. */
export function drawFormat(column: ColumnView, onEdit: (edit: Edit) => void): HTMLElement | undefined {
  const { spec } = column;
  const type = typeOf(spec);
  const hasZone = (spec.kind ?? "instant") === "instant";
  const names =
    type === "string"
      ? []
      : SETTINGS_OF[type].filter((name) => FORMAT_SETTINGS.includes(name) && (name !== "timeZone" || hasZone));
  return names.length > 0 ? drawFolded("Format", names, column, onEdit) : undefined;
}

function drawFolded(
  caption: string,
  names: readonly Name[],
  column: ColumnView,
  onEdit: (edit: Edit) => void,
): HTMLElement {
  const { key } = column;
  const summary = element("summary", "", caption);
  summary.setAttribute("aria-label", `${caption} of ${key}`);
  const details = element(
    "details",
    "",
    summary,
    element("div", "fields", ...names.map((name) => drawSetting(name, column, onEdit))),
  );
  details.open = opened.has(key);
  details.ontoggle = () => opened[details.open ? "add" : "delete"](key);
  return details;
}
