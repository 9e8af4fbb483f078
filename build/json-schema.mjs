// Writes the JSON Schema of schema files, which editors use to explain keys and to mark wrong ones.
// @ts-check
import { writeFileSync } from "node:fs";

/** @typedef {Record<string, (string | object)[]>} Keys */

const TEXT = { type: "string" };
const TEXTS = { type: "array", items: TEXT };
const SOME_TEXTS = { ...TEXTS, minItems: 1 };
const TEXT_OR_TEXTS = { anyOf: [TEXT, SOME_TEXTS] };
const FLAG = { type: "boolean" };
const VALUE = { anyOf: [TEXT, { type: "number" }] };
const MARK = { anyOf: [{ type: "string", pattern: "^[!-~]$" }, { type: "null" }] };

const oneOf = (/** @type {string[]} */ ...choices) => ({ enum: choices });
/** @type {(minimum: number, maximum?: number) => object} */
const whole = (minimum, maximum) => ({ type: "integer", minimum, maximum });

/** @type {(keys: Keys) => object} From pairs of a description and a schema. */
const described = (keys) =>
  Object.fromEntries(
    Object.entries(keys).map(([name, [description, schema]]) => [name, Object.assign({ description }, schema)]),
  );

/** @type {(keys: Keys, required?: string[]) => object} */
const closed = (keys, required) => ({
  type: "object",
  properties: described(keys),
  required,
  additionalProperties: false,
});

const COMMON = {
  from: [
    "Where the column is in the file: a header name, names to try in order, an index, or a pattern. Default: the key. With null the file has no such column.",
    {
      anyOf: [
        TEXT,
        SOME_TEXTS,
        { type: "integer" },
        { type: "null" },
        closed({ pattern: ["A regular expression.", TEXT], flags: ['Its flags, such as "i".', TEXT] }, ["pattern"]),
      ],
    },
  ],
  occurrence: ["Where several of the file's columns have that name: which of them, from 1.", whole(1)],
  nullable: ["An empty cell is null, and no error.", FLAG],
  optional: ["A file may lack the column. Its cells are then the fallback, or null.", FLAG],
  nullValues: ["Texts that mean no value, in place of those of the whole file.", TEXTS],
  trim: ["Drops white space around unquoted values.", FLAG],
  fallback: [
    "A value, or null, that stands in for a bad or missing cell.",
    { anyOf: [...VALUE.anyOf, FLAG, { type: "null" }] },
  ],
};

const WORDS = {
  match: [
    'What a match ignores. "style", the default, ignores case and _; "loose" also spaces, - and .; "lenient" also accents.',
    oneOf("exact", "case", "style", "ident", "loose", "lenient"),
  ],
  separator: ["Makes each cell a list, with this between its items.", TEXT],
};

const ALIASES = {
  aliases: [
    "Texts that cannot be read, each with the text to read instead.",
    { type: "object", additionalProperties: TEXT },
  ],
};

const NUMBER = {
  ...ALIASES,
  decimal: ["The decimal mark.", oneOf(".", ",")],
  thousands: ["The mark between groups of digits.", oneOf(",", ".", " ", "'", "_", "\u00a0", "\u202f", "\u2019")],
  unit: ['A text beside the number that is dropped, such as "$" or "kg", or a list of them.', TEXT_OR_TEXTS],
  accounting: ["Brackets, or a minus at the end, make a number negative.", FLAG],
};

/** @typedef {[description: string, ownKeys: Keys, required?: string[]]} TypeEntry */
/** @type {Record<import("../src/column/cell-type.js").CellType, TypeEntry>} */
const CELL_TYPES = {
  enum: [
    "One of a list of members, however it is spelled.",
    {
      members: [
        "The members in the order of their ordinals: a list of labels, or an object of names and values.",
        { anyOf: [SOME_TEXTS, { type: "object", additionalProperties: VALUE, minProperties: 1 }] },
      ],
      aliases: [
        "Other texts, each with the member that it stands for.",
        { type: "object", additionalProperties: VALUE },
      ],
      accept: [
        "Lets the names or the values of the members match too.",
        { anyOf: [oneOf("name", "value"), { type: "array", items: oneOf("name", "value") }] },
      ],
      ...WORDS,
    },
    ["members"],
  ],
  category: ["Members that are found while reading.", WORDS],
  string: ["Any text, untouched.", {}],
  int: ["A whole number.", NUMBER],
  bigint: ["A whole number of 64 bits.", NUMBER],
  float: ["A number.", { ...NUMBER, scale: ["The fewest decimal places that are written.", whole(0, 100)] }],
  decimal: [
    "An exact number.",
    { ...NUMBER, scale: ["Its decimal places. More are an error.", whole(0, 18)] },
    ["scale"],
  ],
  boolean: [
    "True or false.",
    { ...ALIASES, trueValues: ["The words for true.", SOME_TEXTS], falseValues: ["The words for false.", SOME_TEXTS] },
  ],
  date: [
    "A date, with or without a time.",
    {
      ...ALIASES,
      kind: [
        'A "day" has no time, and a "local" time has no zone. Default: "instant".',
        oneOf("instant", "day", "local"),
      ],
      time: ['Reads a "day" from a timestamp. "midnight" refuses any time but 00:00.', oneOf("midnight", "drop")],
      layout: [
        'How it is written, such as "dd/MM/yyyy", or layouts to try in order. Default: ISO 8601.',
        TEXT_OR_TEXTS,
      ],
      timeZone: ['The zone of times that have no offset, such as "Europe/Berlin". Default: UTC.', TEXT],
      months: ["The names of the twelve months, if they are not English.", { ...TEXTS, minItems: 12, maxItems: 12 }],
    },
  ],
};

/** @type {Record<string, TypeEntry>} These read no cell, and so have few of the common keys. */
const ORIGINS = {
  file: ["The name of the row's file.", { nullable: COMMON.nullable, fallback: COMMON.fallback }],
  line: ["The line on which the row starts.", {}],
};
/** @type {Record<string, TypeEntry>} */
const TYPES = { ...CELL_TYPES, ...ORIGINS };

/** With `if`, an editor reports the one wrong key, and not every type that the column fails to be. */
const COLUMN = {
  if: TEXT,
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  then: oneOf(...Object.keys(TYPES).filter((type) => !TYPES[type][2])),
  else: {
    type: "object",
    properties: described({ type: ["What the cells are.", oneOf(...Object.keys(TYPES))] }),
    required: ["type"],
    allOf: Object.entries(TYPES).map(([type, [description, keys, required]]) => ({
      if: { properties: { type: { const: type } }, required: ["type"] },
      // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
      then: closed({ type: [description, {}], ...(type in ORIGINS ? {} : COMMON), ...keys }, required),
    })),
  },
};

const SUGGESTION = {
  type: "object",
  properties: described({
    column: ["The key of the column.", TEXT],
    value: ["The value that may be a duplicate.", TEXT],
    member: ["The member that it may be the same as.", TEXT],
    count: ["The rows of the value.", whole(0)],
    reason: ['Why, such as "typo".', TEXT],
  }),
};

const UNKNOWN_VALUE = {
  type: "object",
  properties: described({
    column: ["The key of the column.", TEXT],
    value: ["A text that matches no member.", TEXT],
    count: ["The rows of the value.", whole(0)],
    candidates: ["The members that are nearest to it.", TEXTS],
  }),
};

const NOTE = {
  type: "object",
  properties: described({
    id: ["A hash of the note's text.", TEXT],
    code: ["The kind of note.", TEXT],
    column: ["The key of the column that it is about.", TEXT],
  }),
};

const OBJECTS = { type: "array", items: { type: "object" } };
const SEEN_ROWS = { type: "array", items: TEXTS, minItems: 1 };

const FILE = {
  $schema: ["Where an editor finds this description.", TEXT],
  version: ["The format of the file.", { const: 1 }],
  columns: ["The key of each column, with its type or its settings.", { type: "object", additionalProperties: COLUMN }],
  notes: ["For people. The reader ignores them.", TEXTS],
  generatedNotes: ["Which of the notes infer wrote. An update replaces only those.", { type: "array", items: NOTE }],
  suggestions: ["Members that may be the same thing. The reader ignores them.", { type: "array", items: SUGGESTION }],
  unknown: ["The values that are left to decide on. The reader ignores them.", { type: "array", items: UNKNOWN_VALUE }],
  questions: ["The open questions of a mapping, which cannot be read while it has any.", OBJECTS],
  seen: ["What the sender's earlier files were like. The reader ignores it.", { type: "object" }],
  unconfirmed: ["The guesses of a mapping that no person has confirmed. Each gives a warning.", OBJECTS],
  keepOtherColumns: ["Also gives the columns that are not declared, as text.", FLAG],
  delimiter: ["What separates the fields. Default: detected.", { ...TEXT, minLength: 1, maxLength: 16 }],
  quote: ["The quote character, or null if quotes are plain text. Default: detected.", MARK],
  escape: ["What escapes a quote. Default: detected.", MARK],
  header: [
    'Whether the first row is the header. "auto" looks at it. A list names the columns of a file that has none.',
    { anyOf: [FLAG, { const: "auto" }, SOME_TEXTS] },
  ],
  encoding: ['Such as "windows-1252". Default: detected.', TEXT],
  skipLines: ["The lines above the header. Default: detected.", whole(0)],
  skipRows: ["The rows under the header that are not data.", whole(0)],
  skipFooter: ["The rows at the end that are not data.", whole(0, 10_000)],
  skipRowsLike: ["Examples: skipRows passes over a row only if it is like one of them.", SEEN_ROWS],
  skipFooterLike: ["Examples: skipFooter passes over a row only if it is like one of them.", SEEN_ROWS],
  knownWarnings: [
    "The warnings that check --strict does not object to, with their counts.",
    { type: "object", additionalProperties: whole(0) },
  ],
  repeatedHeaders: ["What to do with rows that equal the header.", oneOf("keep", "skip")],
  lineNumbers: ["Keeps the line of each row, for table.lineOf.", FLAG],
  trim: COMMON.trim,
  skipInitialSpace: ["Drops spaces after a delimiter. Default: detected.", FLAG],
  comment: ["Lines that start with this are passed over.", TEXT],
  nullValues: ["Texts that mean no value.", TEXTS],
  batchSize: ["The rows in each batch.", whole(1)],
  limit: ["Stops after this many rows.", whole(0)],
  blankRows: ["What to do with blank rows.", oneOf("skip", "keep")],
  ragged: ["What to do with rows that are too short or too long.", oneOf("error", "strict", "pad", "cut")],
  onInvalid: ["Whether a bad row stops the read or is left out.", oneOf("throw", "skip")],
  maxRecordBytes: ["The longest row. Default: 16 MiB.", whole(1)],
  maxColumns: ["The most columns. Default: 100,000.", whole(1)],
  maxCategories: ["The most categories in a column. Default: 1,000,000.", whole(1)],
  threads: ['The threads that read a file, or "auto".', { anyOf: [whole(1), { const: "auto" }] }],
};

export function writeJsonSchema() {
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "An enumcsv schema file",
    ...closed(FILE),
  };
  writeFileSync("dist/schema.json", `${JSON.stringify(schema, null, 2)}\n`);
}
