import fc from "fast-check";

export const MEMBERS = [
  "RedOak",
  "Elm",
  "None",
  "Été",
  "A+",
  "AVeryLongMemberNameThatNeedsMoreThanTwoVectors",
  "SeventeenLettersX",
  "Elm+Oak",
];
export const MATCHES = ["exact", "case", "style", "ident", "loose", "lenient"];

export const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 8 }), fc.integer({ min: 1, max: 300 })), {
  minLength: 1,
  maxLength: 5,
});
export const maybe = (...values) => fc.constantFrom(undefined, ...values);
export const joined = (pieces, maxLength) =>
  fc.array(pieces, { maxLength, size: "max" }).map((parts) => parts.join(""));

/** A text with its letters in any case, and with marks that some match modes ignore put in. */
export function spellingOf(text) {
  const spell = (character) =>
    fc.tuple(
      fc.constantFrom(character, character.toUpperCase(), character.toLowerCase(), character.normalize("NFD")),
      fc.integer({ min: 0, max: 40 }),
    );
  return fc
    .tuple(...Array.from(text, spell))
    .map((parts) =>
      parts.map(([character, mark]) => character + (["_", "_", "_", " ", "-"][mark - 36] ?? "")).join(""),
    );
}

export const hardText = joined(
  fc.constantFrom(
    "a",
    "b",
    " ",
    ",",
    ";",
    "\t",
    "|",
    '"',
    "'",
    "\\",
    "\n",
    "\r",
    "\r\n",
    "é",
    "🌲",
    "§",
    "#",
    "=",
    "x".repeat(30),
  ),
  6,
);

const cellText = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom(...MEMBERS) },
  { weight: 3, arbitrary: fc.constantFrom(...MEMBERS).chain(spellingOf) },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      "",
      "",
      " ",
      "NA",
      "na",
      "_",
      "7",
      "-12",
      "3.5",
      " 42\u00a0",
      "1e3",
      "yes",
      "OFF",
      "2031-04-09",
      "t",
      "-Inf",
      "Ete\u200b",
      "ＥＬＭ",
    ),
  },
  { weight: 2, arbitrary: joined(fc.constantFrom(...MEMBERS, "elm", "+", "+", "+", "; ", "; ", " ", "NA"), 5) },
  { weight: 2, arbitrary: joined(fc.constantFrom("€", "€", "(", ")", "-", "−", " ", "12", "12", "0.5", "0.125"), 4) },
  { weight: 2, arbitrary: hardText },
);

export const dialects = fc.record({
  delimiter: fc.constantFrom(",", ",", ";", "\t", "|", " ", "§", "🌲", "a", "||", "~|~"),
  quote: maybe(undefined, "'", null),
  escape: maybe(undefined, "\\"),
  comment: maybe(undefined, "#", "##"),
  skipInitialSpace: fc.constantFrom(false, false, true),
  skipLines: fc.constant(0),
});

export const rowRules = fc.record({
  header: fc.boolean(),
  trim: maybe(undefined, true),
  nullValues: maybe(undefined, ["NA", "None"]),
  blankRows: maybe("keep"),
  ragged: maybe(undefined, "pad", "strict", "cut"),
  skipRows: maybe(undefined, undefined, 1, 2),
  skipFooter: maybe(undefined, undefined, 1, 3),
  repeatedHeaders: maybe("keep", "skip"),
  lineNumbers: maybe(true),
  onInvalid: maybe("skip", "skip", "skip"),
  limit: maybe(undefined, undefined, 0, 1, 5),
});

const columnSpec = fc
  .tuple(
    fc.oneof(
      fc.record({
        type: fc.constant("enum"),
        members: fc.constant(MEMBERS),
        match: fc.constantFrom(...MATCHES),
        fallback: maybe(null, "Elm"),
        separator: maybe(undefined, "+", "; "),
      }),
      fc.record({
        type: fc.constant("category"),
        match: fc.constantFrom(...MATCHES),
        fallback: maybe(null, "other"),
        separator: maybe(undefined, "+", "; "),
      }),
      fc.record({
        type: fc.constantFrom("int", "float", "bigint"),
        unit: maybe("€"),
        accounting: maybe(true),
        fallback: fc.constant(null),
      }),
      fc.record({
        type: fc.constant("decimal"),
        scale: fc.constantFrom(0, 2, 17),
        unit: maybe("€"),
        accounting: maybe(true),
        fallback: maybe(null, null),
      }),
      fc.record({
        type: fc.constant("boolean"),
        trueValues: maybe(["ÉTÉ", "elm"]),
        falseValues: fc.constant(["RedOak"]),
        fallback: maybe(null, true),
      }),
      fc.record({ type: fc.constant("string"), fallback: maybe(null, "blank") }),
      fc.record({ type: fc.constantFrom("int", "float", "bigint", "boolean", "date"), fallback: maybe(null, null) }),
    ),
    fc.oneof(
      { weight: 8, arbitrary: fc.record({ from: fc.nat(2), nullable: fc.boolean() }) },
      fc.record({ from: fc.constantFrom(2, 3, 9), optional: fc.constant(true) }),
    ),
  )
  .map(([spec, common]) => ({ ...spec, ...common }));

export const columnSpecs = fc.option(
  fc
    .array(columnSpec, { minLength: 1, maxLength: 3 })
    .map((specs) => Object.fromEntries(specs.map((spec, at) => [`c${at}`, spec]))),
  { nil: undefined },
);

/** Rows of about three cells, not yet written in any dialect. */
const plainRows = fc.array(
  fc.record({
    cells: fc.array(fc.record({ text: cellText, style: fc.nat(19) }), { minLength: 4, maxLength: 4 }),
    width: fc.constantFrom(3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 0, 1, 2, 4),
    newline: fc.constantFrom("\n", "\n", "\r\n", "\r"),
  }),
  { maxLength: 25, size: "max" },
);

/** Now and then the first row comes again, as the header does in joined files. */
export const looseRows = fc
  .tuple(plainRows, fc.nat(40))
  .map(([rows, at]) => rows.map((row, place) => (place === at ? rows[0] : row)));

/** Mostly well-formed: now and then a cell lacks the quotes that it needs, or has spaces around them. */
export function writeLoosely(rows, { delimiter, quote = '"', escape: mark = quote }) {
  const writeCell = ({ text, style }) => {
    const needsQuotes = text.includes(delimiter) || /[\r\n]/.test(text) || text.startsWith(quote);
    if (quote === null || style === 19 || (!needsQuotes && style < 12)) return text;
    const quoted =
      quote +
      Array.from(text, (character) => (character === quote || character === mark ? mark : "") + character).join("") +
      quote;
    return style === 18 ? ` ${quoted}` : style === 17 ? `${quoted} ` : quoted;
  };
  return Buffer.from(
    rows.map(({ cells, width, newline }) => cells.slice(0, width).map(writeCell).join(delimiter) + newline).join(""),
  );
}

const awkwardByte = fc.oneof(
  fc.constantFrom(0x22, 0x27, 0x2c, 0x0a, 0x0d, 0x5c, 0x20, 0xc3, 0xe2, 0xf0, 0xff, 0, 0x1a),
  fc.nat(255),
);

export const mutations = fc.array(
  fc.record({ place: fc.nat(), removed: fc.nat(2), added: fc.array(awkwardByte, { maxLength: 2 }) }),
  { maxLength: 4 },
);

export function mutate(bytes, changes) {
  const mutated = [...bytes];
  for (const { place, removed, added } of changes) mutated.splice(place % (mutated.length + 1), removed, ...added);
  return Buffer.from(mutated);
}

export const randomBytes = fc.array(awkwardByte, { maxLength: 300, size: "max" }).map((bytes) => Buffer.from(bytes));
