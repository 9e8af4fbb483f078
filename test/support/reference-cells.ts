// How the reference reader turns the text of a cell into a value. Undefined means that it is invalid.

const trim = (text) => text.replace(/^[\t-\r \u00a0]+|[\t-\r \u00a0]+$/g, "");

const plainly = (text) =>
  text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .normalize("NFD")
    .replace(/(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])\p{Mn}+/gu, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[‘’´]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[–—−]/g, "-");

/** The text with one plain sign in front, and no unit. */
function undress(text, { unit, accounting }) {
  const takeUnit = (from) => {
    if (!unit || from === unit) return from;
    if (from.startsWith(unit)) return trim(from.slice(unit.length));
    return from.endsWith(unit) ? trim(from.slice(0, -unit.length)) : from;
  };
  const outer = takeUnit(text);
  const [, bracketed, trailing] = (accounting && /^\((.*)\)$|^(.+)-$/s.exec(outer)) || [];
  const [, sign, rest] = /^([+−-]?)(.*)$/s.exec(outer);
  const inner = bracketed ?? trailing;
  const digits = outer === text ? takeUnit(inner ?? rest) : (inner ?? rest);
  return (inner !== undefined || /[−-]/.test(sign) ? "-" : "+") + digits;
}

export function referenceKey(text, match = "style") {
  if (match === "exact") return text;
  if (match === "lenient") return referenceKey(plainly(text), "loose");
  const characters = Array.from(text.trim().normalize("NFD"));
  const ignored = { case: /^$/, style: /_/, ident: /_/, loose: /[_\s.-]/ }[match];
  const key = characters.map((character, at) => {
    if (match === "ident" && at === 0) return character;
    if (ignored.test(character)) return "";
    return character === "ı" ? character : character.toLowerCase().toUpperCase().toLowerCase();
  });
  return key.join("") || characters.join("");
}

/** The text as `Number()` reads it. */
function plainNumber(text, { thousands, decimal = thousands === "." ? "," : "." }) {
  const mark = `\\${thousands}`;
  const grouped = thousands ? `[1-9]\\d{0,2}(?:${mark}\\d{3})+|[1-9]\\d?(?:${mark}\\d\\d)+${mark}\\d{3}|` : "";
  const pattern = new RegExp(`^[+-]?(?:(?:${grouped}\\d+)(?:\\${decimal}\\d*)?|\\${decimal}\\d+)(?:[eE][+-]?\\d+)?$`);
  return pattern.test(text) ? text.replaceAll(thousands, "").replace(decimal, ".") : undefined;
}

function wholeNumber(given, spec) {
  const text = undress(given, spec);
  const plain = plainNumber(text, spec);
  const mayBeThousands =
    spec.type !== "decimal" && !spec.decimal && !spec.thousands && /^[+-]?[1-9]\d{0,2}\.000$/.test(text);
  if (plain === undefined || mayBeThousands) return undefined;
  const [, sign, whole, fraction = "", exponent = 0] = /^([+-]?)(\d*)(?:\.(\d*))?(?:e(.+))?$/i.exec(plain);
  const digits = BigInt(sign + whole + fraction);
  const power = Number(exponent) - fraction.length + (spec.scale ?? 0);
  if (digits === 0n) return 0n;
  if (Math.abs(power) > 1000) return undefined;
  const scale = 10n ** BigInt(Math.abs(power));
  if (power >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

const ISO =
  /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?(?:Z|([+-])(\d\d)(?::?(\d\d))?))?)?$/i;

function isoDate(text) {
  const [
    found,
    year,
    month,
    day,
    hour = 0,
    minute = 0,
    second = 0,
    fraction = "",
    sign,
    zoneHours = 0,
    zoneMinutes = 0,
  ] = ISO.exec(text) ?? [];
  if (!found || hour > 23 || minute > 59 || second > 59 || zoneHours > 23 || zoneMinutes > 59) return undefined;
  const date = new Date(0);
  date.setUTCFullYear(Number(year), month - 1, Number(day));
  if (date.getUTCMonth() !== month - 1) return undefined;
  const zone = (sign === "-" ? -1 : 1) * (zoneHours * 60 + Number(zoneMinutes));
  const time = date.setUTCHours(
    Number(hour),
    minute - zone,
    Number(second),
    Number(fraction.padEnd(3, "0").slice(0, 3)),
  );
  return Number.isNaN(time) ? undefined : date;
}

export const PARSERS = {
  int(text, spec) {
    const value = Number(wholeNumber(text, spec));
    return Number.isSafeInteger(value) ? value : undefined;
  },
  bigint(text, spec) {
    const value = wholeNumber(text, spec);
    return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
  },
  decimal(text, spec) {
    const units = PARSERS.bigint(text, spec);
    if (units === undefined) return undefined;
    const [size, power] = [units < 0n ? -units : units, 10n ** BigInt(spec.scale)];
    return `${units < 0n ? "-" : ""}${size / power}${spec.scale ? `.${String(power + (size % power)).slice(1)}` : ""}`;
  },
  float(given, spec) {
    const text = undress(given, spec);
    const plain = /^[+-]inf(inity)?$/i.test(text) ? `${text[0]}Infinity` : plainNumber(text, spec);
    return plain === undefined ? undefined : Number(plain);
  },
  boolean(text, { trueValues, falseValues } = {}) {
    const isAmong = (words, usual) =>
      words ? words.some((word) => referenceKey(word, "case") === referenceKey(text, "case")) : usual.test(text);
    if (isAmong(trueValues, /^(true|yes|y|t|on|1)$/i)) return true;
    return isAmong(falseValues, /^(false|no|n|f|off|0)$/i) ? false : undefined;
  },
  date: isoDate,
};

function listReader(spec) {
  const { type, separator, members = [], match, nullable, nullValues = [], fallback } = spec;
  const isMember = (text) => members.some((member) => referenceKey(member, match) === referenceKey(text, match));
  const mostParts = Math.max(1, ...[...members, ...nullValues].map((member) => member.split(separator).length));
  const known = [];
  const readItem = (text, labels) => {
    const label = labels.find((label) => referenceKey(label, match) === referenceKey(text, match));
    if (type === "enum" && label !== undefined) return label;
    if (referenceKey(text, match) === "" || nullValues.includes(text)) return "";
    return type === "enum" ? undefined : (label ?? labels[labels.push(text) - 1]);
  };
  return (raw) => {
    const parts = nullValues.includes(trim(raw)) && !isMember(trim(raw)) ? [] : raw.split(separator);
    const labels = [...members, ...known];
    const items = [];
    while (parts.length > 0) {
      let count = trim(parts[0]) ? mostParts : 1;
      while (count > 1 && !isMember(trim(parts.slice(0, count).join(separator)))) count--;
      const item = readItem(trim(parts.splice(0, count).join(separator)), labels) ?? fallback;
      if (item === undefined) return { code: "unknown_member" };
      if (item === null) return { value: null };
      if (item !== "") items.push(item);
    }
    return {
      value: nullable && items.length === 0 ? null : items,
      keep: () => known.splice(0, Infinity, ...labels.slice(members.length)),
    };
  };
}

/** Gives `{ value }` or `{ code }` for a cell. `keep` is to be called if the row is good, and records a new category. */
export function cellReader(spec) {
  const { type, match = "style", nullable, nullValues = [], fallback } = spec;
  if (spec.isAbsent) return () => ({ value: spec.separator && fallback ? [fallback] : (fallback ?? null) });
  if (spec.separator) return listReader(spec);
  const isMember = type === "enum" || type === "category";
  const members = new Map(spec.members?.map((member) => [referenceKey(member, match), member]));
  const category = (text) => {
    const key = referenceKey(text, match);
    return { value: members.get(key) ?? text, keep: () => members.has(key) || members.set(key, text) };
  };
  const refuse = (code) =>
    fallback === undefined ? { code } : type === "category" && fallback ? category(fallback) : { value: fallback };

  return (raw, isQuoted) => {
    const keepsSpace = (type === "string" || (isMember && match === "exact")) && (!spec.trim || isQuoted);
    const text = keepsSpace ? raw : trim(raw);
    const key = isMember ? referenceKey(text, match) : text;
    if (type === "enum" && members.has(key)) return { value: members.get(key) };
    if (type === "string" && text === "" && isQuoted) return { value: "" };
    if (key === "" || nullValues.includes(text)) {
      if (nullable) return { value: null };
      return type === "string" && fallback === undefined ? { value: "" } : refuse("missing_value");
    }
    if (type === "string") return { value: text };
    if (type === "category") return category(text);
    if (type === "enum") return refuse("unknown_member");
    const value = PARSERS[type](text, spec);
    return value === undefined ? refuse("invalid_value") : { value };
  };
}
