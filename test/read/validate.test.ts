import { toStandardJsonSchema } from "@valibot/to-json-schema";
import { type } from "arktype";
import { defineEnum, readRows, readTable } from "enumcsv";
import { fromFiles } from "enumcsv/node";
import * as v from "valibot";
import { describe, expect, onTestFinished, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { fileSource } from "../../src/node/file-source.ts";
import { collect, errorOf } from "../support/reading.ts";
import { scratchFolder } from "../support/scratch.ts";

const scratch = scratchFolder();
const rowsOf = (source, validate, options) => collect(readRows(source, { validate, ...options }));
const failureOf = (...given) => rowsOf(...given).then(expect.unreachable, (error) => error);

/** The rows, and for each skipped one its bytes and its faults. */
async function skipping(source, validate, options) {
  const skips = [];
  const onSkip = (errors, bytes) =>
    skips.push([Buffer.from(bytes).toString(), ...errors.map(({ code, line, column }) => `${code} ${line} ${column}`)]);
  return { rows: await rowsOf(source, validate, { onInvalid: "skip", onSkip, ...options }), skips };
}

const Level = { Low: 1, High: 5, 1: "Low", 5: "High" };

describe("defineEnum", () => {
  test.each([
    ["zod", z.enum(["InProgress", "Done"])],
    ["zod/mini", mini.enum(["InProgress", "Done"])],
    ["zod 3", z3.enum(["InProgress", "Done"])],
    ["valibot", v.picklist(["InProgress", "Done"])],
  ])("takes a list of %s", (_, schema) => {
    const status = defineEnum(schema, { aliases: { wip: "InProgress" } });
    expect([status.labels, status.parse("IN_PROGRESS"), status.parse("WIP")]).toEqual([
      ["InProgress", "Done"],
      "InProgress",
      "InProgress",
    ]);
  });

  test.each([[z.enum(Level)], [mini.enum(Level)], [z3.nativeEnum(Level)], [v.enum(Level)]])(
    "keeps the names of a numeric enum (%#)",
    (schema) => expect([defineEnum(schema).values, defineEnum(schema).parse("HIGH")]).toEqual([[1, 5], 5]),
  );

  test.each([[z.string()], [z.enum(["a"]).optional()], [z.union([z.literal("a"), z.literal("b")])], [type("'a'")]])(
    "refuses another schema (%#)",
    (schema) => expect(errorOf(() => defineEnum(schema)).reason).toContain("only an enum or a picklist"),
  );
});

const ORDERS = {
  zod: z.object({
    id: z.int(),
    status: z.enum(["InProgress", "Done"]),
    total: z.number().min(0).nullable(),
    due: z.date().optional(),
    big: z.bigint(),
    paid: z.boolean(),
    note: z.string(),
    coupon: z.string().optional(),
  }),
  valibot: toStandardJsonSchema(
    v.object({
      id: v.pipe(v.number(), v.integer()),
      status: v.picklist(["InProgress", "Done"]),
      total: v.nullable(v.pipe(v.number(), v.minValue(0))),
      due: v.optional(v.date()),
      big: v.bigint(),
      paid: v.boolean(),
      note: v.pipe(v.string(), v.check(Boolean.bind(null, true))),
      coupon: v.optional(v.string()),
    }),
  ),
  arktype: type({
    id: "number.integer",
    status: "'InProgress' | 'Done'",
    total: "number >= 0 | null",
    "due?": "Date",
    big: "bigint",
    paid: "boolean",
    note: "string",
    "coupon?": "string",
  }),
};

const PAYMENTS = {
  zod: z.discriminatedUnion("kind", [
    z.strictObject({
      kind: z.literal("BankTransfer"),
      iban: z.string().min(1),
      ref: z.string(),
      fee: z.number().nullable(),
    }),
    z.strictObject({ kind: z.enum(["Card", "GiftCard"]), ref: z.int(), fee: z.number().optional() }),
  ]),
  valibot: toStandardJsonSchema(
    v.variant("kind", [
      v.strictObject({
        kind: v.literal("BankTransfer"),
        iban: v.pipe(v.string(), v.minLength(1)),
        ref: v.string(),
        fee: v.nullable(v.number()),
      }),
      v.strictObject({
        kind: v.picklist(["Card", "GiftCard"]),
        ref: v.pipe(v.number(), v.integer()),
        fee: v.optional(v.number()),
      }),
    ]),
  ),
  arktype: type({ "+": "reject", kind: "'BankTransfer'", iban: "string > 0", ref: "string", fee: "number | null" }).or({
    "+": "reject",
    kind: "'Card' | 'GiftCard'",
    ref: "number.integer",
    "fee?": "number",
  }),
};

describe.each(Object.keys(ORDERS))("with %s", (library) => {
  const header = "ID,Status,total,due,big,paid,note,other\n";

  test("the object alone declares the columns", async () => {
    const text = `${header}1,in_progress,2.50,2031-04-09,9007199254740993,yes,007,x\n2,DONE,,,1,no,,x\n`;
    expect(await rowsOf(text, ORDERS[library])).toStrictEqual([
      {
        id: 1,
        status: "InProgress",
        total: 2.5,
        due: new Date("2031-04-09"),
        big: 2n ** 53n + 1n,
        paid: true,
        note: "007",
      },
      { id: 2, status: "Done", total: null, big: 1n, paid: false, note: "" },
    ]);
  });

  test("its faults and the reader's come in the order of the file", async () => {
    const bad = ["1,done,-1,,1,no,,", "2,dnoe,1,,1,no,,", '3,done,-3,,1,no,"a\nb",', ",done,1,,1,no,,"];
    const { rows, skips } = await skipping(`${header}${bad.join("\n")}\n5,done,1,,1,no,,\n`, ORDERS[library]);
    expect(rows.map(({ id }) => id)).toEqual([5]);
    expect(skips).toEqual([
      [bad[0], "invalid_row 2 total"],
      [bad[1], "unknown_member 3 status"],
      [bad[2], "invalid_row 4 total"],
      [bad[3], "missing_value 6 id"],
    ]);
  });

  test("a union's tag decides the type of each other cell, and what an empty one is", async () => {
    const lines = ["bank_transfer,DE1,007,", 'GIFT_CARD,"",007,', "card,,12,0.5", "card,,twelve,", "BankTransfer,,x,1"];
    expect(await skipping(`kind,iban,ref,fee\n${lines.join("\n")}`, PAYMENTS[library])).toStrictEqual({
      rows: [
        { kind: "BankTransfer", iban: "DE1", ref: "007", fee: null },
        { kind: "GiftCard", ref: 7 },
        { kind: "Card", ref: 12, fee: 0.5 },
      ],
      skips: [
        [lines[3], "invalid_row 5 ref"],
        [lines[4], "invalid_row 6 iban"],
      ],
    });
  });
});

describe("the columns that come from zod", () => {
  const Shared = z.enum(["RedOak"]).meta({ id: "Tree/kind" });
  test.each([
    ["an enum behind a reference", Shared.nullable(), ["red_oak", ""], ["RedOak", null]],
    ["a numeric enum, by name or number", z.enum(Level), ["HIGH", "1"], [5, 1]],
    ["members that differ only in case", z.enum(["mW", "MW"]), ["MW", "mW"], ["MW", "mW"]],
    ["members that differ only in a gap", z.enum(["a_b", "ab"]), ["A_B", "AB"], ["a_b", "ab"]],
    ["a union of literals", z.union([z.literal("OnHold"), z.null()]), ["on_hold", ""], ["OnHold", null]],
    ["listed numbers", z.literal([1, 2.5]), ["1.0", "2.50"], [1, 2.5]],
    ["an enum with an empty member", z.enum(["", "a"]), ["", "A"], ["", "a"]],
    ["a default", z.int().default(7), ["", "1"], [7, 1]],
    ["a catch", z.enum(["Oak", "Other"]).nullable().catch("Other"), ["OAK", "yew", ""], ["Oak", "Other", null]],
    ["a coerced number", z.coerce.number().nullable(), ["1e3", ""], [1000, null]],
    ["a transform", z.string().transform((text) => text.length), ["007", ""], [3, 0]],
    ["a preprocess", z.preprocess((text) => Number(text.replace(".", "")), z.int()), ["1.200"], [1200]],
    ["an ISO date as text", z.iso.date(), ["2031-04-09"], ["2031-04-09"]],
    ["text, in which quotes keep an empty value", z.string().nullable(), ['""', ""], ["", null]],
    ["text that cannot be empty", z.email().optional(), ['""', ""], [undefined, undefined]],
    ["text or nothing", z.email().or(z.literal("")), ["", "a@b.de"], ["", "a@b.de"]],
  ])("read %s", async (_, cell, texts, values) => {
    const rows = await rowsOf(`n,v\n${texts.map((text) => `1,${text}\n`).join("")}`, z.object({ v: cell }));
    expect(rows.map((row) => row.v)).toEqual(values);
  });

  test.each([
    [z.array(z.enum(["a"]))],
    [z.object({ a: z.string() })],
    [z.instanceof(Date)],
    [z.unknown()],
    [z.union([z.string(), z.number()])],
  ])("name the column that has no type, unless it is declared (%#)", async (cell) => {
    expect(await failureOf("n,v\n1,a", z.object({ n: z.int(), v: cell }))).toMatchObject({
      code: "bad_schema",
      column: "v",
      reason: expect.stringMatching(/the column "v".*Declare it in columns/),
    });
  });

  test("give way to declared ones, which may be empty or missing where the validator says so", async () => {
    const Status = z.enum(["OnHold"]);
    const schema = z.object({
      status: Status.optional(),
      pets: z.array(z.enum(["Cat"])),
      total: z.number().nullable(),
      at: z.int(),
      gone: z.date().optional(),
    });
    const columns = {
      status: defineEnum(Status, { match: "loose" }),
      pets: { type: defineEnum(["Cat"]), separator: ";" },
      total: { type: "float", from: "Sum", decimal: "," },
      at: "line",
      gone: { type: "date", layout: "dd.MM.yyyy" },
    };
    expect(
      await rowsOf('status,pets,Sum\non hold,CAT;cat,"1,5"\n,,\n', schema, { columns, blankRows: "keep" }),
    ).toStrictEqual([
      { status: "OnHold", pets: ["Cat", "Cat"], total: 1.5, at: 2 },
      { pets: [], total: null, at: 3 },
    ]);
  });

  test("must be in the file if they are required, and are all kept for a loose object", async () => {
    const shape = { a: z.int(), b: z.int().nullable() };
    expect(await failureOf("a,c\n1,2", z.object(shape))).toMatchObject({ code: "missing_column", column: "b" });
    expect(await rowsOf("a,b,c\n1,2,", z.looseObject(shape))).toEqual([{ a: 1, b: 2, c: "" }]);
  });

  test("that a file lacks are absent, and so are refused in the rows whose branch needs them", async () => {
    const schema = z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("a"), text: z.string(), n: z.int().nullable() }),
      z.object({ kind: z.literal("b"), text: z.never().optional(), n: z.int().nullish() }),
    ]);
    const files = fromFiles([
      scratch.write("all.csv", "kind,text,n\na,,\nb,,\n"),
      scratch.write("few.csv", "kind\na\nb\n"),
    ]);
    expect(await skipping(files, schema)).toStrictEqual({
      rows: [{ kind: "a", text: "", n: null }, { kind: "b", n: null }, { kind: "b" }],
      skips: [["a", "invalid_row 2 text", "invalid_row 2 n"]],
    });
  });

  test("follow unions within unions, and intersections", async () => {
    const inner = z.discriminatedUnion("by", [
      z.object({ kind: z.literal("Refund"), by: z.literal("Post"), v: z.date() }),
      z.object({ kind: z.literal("Refund"), by: z.literal("Hand"), v: z.enum(["AtHome"]) }),
    ]);
    const schema = z
      .discriminatedUnion("kind", [inner, z.object({ kind: z.literal("Sale"), v: z.number() })])
      .and(z.object({ id: z.int() }));
    expect(await rowsOf("id,kind,by,v\n1,sale,,2\n2,refund,post,2031-04-09\n3,refund,hand,at_home", schema)).toEqual([
      { id: 1, kind: "Sale", v: 2 },
      { id: 2, kind: "Refund", by: "Post", v: new Date("2031-04-09") },
      { id: 3, kind: "Refund", by: "Hand", v: "AtHome" },
    ]);
  });
});

describe("each cell is read by its own branch alone", () => {
  const tagged = (...cells) =>
    z.discriminatedUnion(
      "k",
      cells.map((a, at) => z.object({ ...(a && { a }), k: z.literal("xy"[at]) })),
    );
  test.each([
    ["names with other numbers", z.enum({ Open: 0, Shut: 1 }), z.enum({ Open: 2, Shut: 0 }), ["open", "Open"], [0, 2]],
    ["members in another case", z.enum(["open"]), z.enum(["OPEN"]), ["Open", "Open"], ["open", "OPEN"]],
    ["a date that the other ignores", z.date(), undefined, ["2031-04-09", "soon"], [new Date("2031-04-09"), undefined]],
    ["a number or a listed text", z.int().or(z.literal("tbd")), z.boolean(), ["tbd", "yes"], ["tbd", true]],
  ])("%s", async (_, first, second, [x, y], values) => {
    expect((await rowsOf(`k,a\nx,${x}\ny,${y}\n`, tagged(first, second))).map(({ a }) => a)).toEqual(values);
  });

  test("so another branch's name for the same number is refused", async () => {
    const schema = tagged(z.enum({ Open: 0, Wontfix: 1 }), z.enum({ Open: 0, Blocked: 1 }));
    expect(await failureOf("k,a\nx,Blocked\n", schema)).toMatchObject({ code: "unknown_member", line: 2, column: "a" });
  });

  test("and a cell that its type cannot read is not left to be coerced", async () => {
    const failure = await failureOf("k,a\nx,maybe\n", tagged(z.coerce.boolean(), undefined));
    expect(failure).toMatchObject({ code: "invalid_value", value: "maybe", excerpt: "x,maybe\n  ^" });
  });
});

describe.each([
  ["zod", z.strictObject({ a: z.int() })],
  ["valibot", toStandardJsonSchema(v.strictObject({ a: v.number() }))],
  ["ArkType", type({ "+": "reject", a: "number" })],
])("a strict object of %s", (_, schema) => {
  test("refuses other columns", async () => {
    expect(await failureOf("a,b\n1,\n", schema)).toMatchObject({ code: "invalid_row", line: 2 });
  });

  test("takes a delimiter at the end of each line, and columns that are to be ignored", async () => {
    expect(await rowsOf("a,\n1,\n", schema)).toEqual([{ a: 1 }]);
    expect(await rowsOf("a,b\n1,2\n", schema, { keepOtherColumns: false })).toEqual([{ a: 1 }]);
  });
});

test("an optional preprocess is spared an empty cell, and a bigint may have a default", async () => {
  const schema = z.object({ a: z.preprocess(Number, z.number()).optional(), b: z.bigint().default(5n) });
  expect(await rowsOf("k,a,b\nx,,\ny,1,2\n", schema)).toEqual([{ b: 5n }, { a: 1, b: 2n }]);
});

test("a list of any texts is to be declared with an exact match", async () => {
  expect((await failureOf("v\na", z.object({ v: z.array(z.string()) }))).reason).toContain('match: "exact"');
});

test.each([[(thrown) => () => thrown()], [(thrown) => async () => thrown()]])(
  "what a validator throws gets the line of its row (%#)",
  async (wrap) => {
    const failing = (error) => {
      const check = wrap(() => {
        throw error;
      });
      return failureOf("a\n\n1\n", { "~standard": { version: 1, vendor: "own", validate: check } });
    };
    const own = new RangeError("too far");
    expect(await failing(own)).toBe(own);
    expect([own.line, own.message]).toEqual([3, "line 3: too far"]);
    expect(await failing("stop")).toMatchObject({ code: "invalid_row", line: 3, cause: "stop" });
  },
);

test("an issue's value is the text of the cell, without its escapes", async () => {
  const failure = await failureOf('a\n"x\\\\y\\"z"\n', z.object({ a: z.string().max(1) }), { escape: "\\" });
  expect(failure.value).toBe('x\\y"z');
});

describe("the schema's message for a cell that cannot be decoded", () => {
  const TYPO = '"ownre" is not a member of role. Did you mean "owner"?';
  const [role, age] = ["Pick a role", "Give whole years"];

  test.each([
    ["zod", z.object({ role: z.enum(["owner"], role), age: z.number(age).int(age) })],
    [
      "valibot",
      toStandardJsonSchema(v.object({ role: v.picklist(["owner"], role), age: v.pipe(v.number(age), v.integer(age)) })),
    ],
    [
      "ArkType",
      type({
        role: type("'owner' | 'guest'").configure({ message: role }),
        age: type("number.integer").configure({ message: age }),
      }),
    ],
  ])("follows the reader's, with %s", async (_, schema) => {
    const text = "role,age\nownre,1\nowner,old\nowner,1.5\n";
    const problems = [];
    await rowsOf(text, schema, { onInvalid: "skip", onSkip: ([{ problem }]) => problems.push(problem) });
    expect(problems).toEqual([
      `${TYPO} (Pick a role)`,
      '"old" in age is not a whole number. (Give whole years)',
      '"1.5" in age is not a whole number. (Give whole years)',
    ]);
    expect(await failureOf(text, schema)).toMatchObject({
      problem: problems[0],
      line: 2,
      value: "ownre",
      suggestion: "owner",
    });
  });

  test("leaves the suggestion in place in another language", async () => {
    z.config(z.locales.de());
    onTestFinished(() => z.config(z.locales.en()));
    const { problem } = await failureOf("role\nownre\n", z.object({ role: z.enum(["owner", "guest"]) }));
    expect(problem).toBe(`${TYPO} (Ungültige Option: erwartet eine von "owner"|"guest")`);
  });

  const small = "at least 5";
  test.each([
    ["a number with two readings", z.int().min(5, small), "1.000", {}],
    ["a fraction with two readings", z.number().min(5, small).int(), "1.500", {}],
    ["a number with another decimal mark", z.number().min(5, small), "1.5", { decimal: "," }],
    ["a number that the schema would coerce", z.coerce.number().int().min(5, small), "1.000", {}],
    ["a date that the schema would coerce", z.coerce.date().min(new Date("2030-01-01"), small), "03/04/2020", {}],
    ["a word for no value", z.coerce.number().min(5, small), "0", { nullValues: ["0"] }],
  ])("does not judge the size of %s", async (_, n, text, format) => {
    const { message, value } = await failureOf(`n,x\n${text},1\n`, z.object({ n }), { columns: { n: format } });
    expect(value).toBe(text);
    expect(message).not.toContain(small);
  });

  test.each([
    ["1.000", z.int(age).min(5, small), {}, "could have decimals or a thousands point. (Give whole years)"],
    ["1,5", z.number().int(age), { decimal: "," }, "is not a whole number. (Give whole years)"],
    ["12 kg", z.number({ error: ({ input }) => `Not ${input}` }), {}, "is not a number. (Not 12 kg)"],
  ])("says what is wrong with %s", async (text, n, format, ending) => {
    const { problem } = await failureOf(`n;x\n${text};1\n`, z.object({ n }), { columns: { n: format } });
    expect(problem).toBe(`"${text}" in n ${ending}`);
  });

  test("is shown even if it reads like a library's", async () => {
    const { problem } = await failureOf("n,x\n,1\n", z.object({ n: z.int("Required") }));
    expect(problem).toBe("n has no value. (Required)");
  });
});

describe("a validator with no JSON Schema", () => {
  test("warns once of a column that it asks for and does not get", async () => {
    const warnings = [];
    const options = { columns: { id: "int" }, onWarning: (text) => warnings.push(text) };
    await rowsOf(
      "id,Note,other\n1,a,x\n2,b,y\n",
      z3.object({ id: z3.number(), note: z3.string().optional() }),
      options,
    );
    await rowsOf("id,other\n1,x\n", z3.object({ id: z3.number(), note: z3.string().optional() }), options);
    expect(warnings).toEqual([expect.stringContaining('the column "note"')]);
  });

  test.each([[(row) => ({ value: structuredClone(row) })], [async (row) => ({ value: structuredClone(row) })]])(
    "may clone a row of a file that has unread columns (%#)",
    async (validate) => {
      const own = { "~standard": { version: 1, vendor: "own", validate } };
      expect(await rowsOf("a,b\n1,x\n2,y\n", own, { columns: { a: "int" } })).toEqual([{ a: 1 }, { a: 2 }]);
    },
  );

  test("or with one that throws, is refused only if it asks for a column that is not declared", async () => {
    const validate = ({ a, b = "none" }) => ({ value: { a, b } });
    const own = { "~standard": { version: 1, vendor: "own", validate, jsonSchema: { input: () => JSON.parse("{") } } };
    expect(await failureOf("a,b\n1,2", own, { columns: { a: "int" } })).toMatchObject({
      code: "bad_schema",
      column: "b",
    });
    expect(await rowsOf("a,c\n1,2", own, { columns: { a: "int" } })).toEqual([{ a: 1, b: "none" }]);
  });

  const schema = v.object({ id: v.number(), a: v.optional(v.number()), b: v.nullable(v.number()) });

  test("gets the declared columns, with an empty cell null or else absent", async () => {
    const columns = { id: "int", a: { type: "int", nullable: true }, b: { type: "int", nullable: true } };
    expect(await rowsOf("id,a,b\n1,,\n2,3,4", schema, { columns })).toStrictEqual([
      { id: 1, b: null },
      { id: 2, a: 3, b: 4 },
    ]);
  });

  test("gets text where nothing is declared, and the error names the column to declare", async () => {
    expect(await rowsOf("a\n007", mini.object({ a: mini.string() }))).toEqual([{ a: "007" }]);
    expect(await failureOf("id,a,b\n1,2,3", schema)).toMatchObject({
      code: "invalid_row",
      column: "id",
      hint: expect.stringMatching(/Declare it in columns, or wrap .* toStandardJsonSchema/),
    });
  });

  test("or with one that throws, needs its columns declared", async () => {
    const jsonSchema = { input: () => JSON.parse("{") };
    const own = { "~standard": { version: 1, vendor: "own", validate: (value) => ({ value }), jsonSchema } };
    expect((await failureOf("a\n1", own)).code).toBe("bad_schema");
    expect(await rowsOf("a\n1", own, { columns: { a: "int" } })).toEqual([{ a: 1 }]);
  });
});

describe("an issue", () => {
  const Stay = z
    .object({ note: z.string(), from: z.int(), to: z.int() })
    .refine(({ from, to }) => from <= to, { path: ["to"], message: "must not be before from" });
  const stays = (count, isBad) =>
    `note,from,to\n${Array.from({ length: count }, (_, at) => `é,${at},${isBad(at) ? -1 : at}\n`).join("")}`;

  test("has the place of its cell, and comes after the rows before it", async () => {
    const rows = [];
    const reading = async () => {
      const file = new File(['note,from,to\na,1,2\n"b\r\nc",5,"3"\n'], "stays.csv");
      for await (const row of readRows(file, { validate: Stay })) rows.push(row);
    };
    await expect(reading()).rejects.toMatchObject({
      code: "invalid_row",
      message: 'stays.csv:4: "3" in to is refused: must not be before from.',
      column: "to",
      value: "3",
      offset: 19,
      raw: '"b\r\nc",5,"3"',
      excerpt: 'c",5,"3"\n     ^',
    });
    expect(rows).toEqual([{ note: "a", from: 1, to: 2 }]);
  });

  test("with no path is the row's, and its message is safe to print", async () => {
    const schema = z.object({ a: z.string() }).superRefine(({ a }, context) => context.addIssue(`No ${a}!`));
    const { message, column } = await failureOf("a\n\x1b[2J", schema);
    expect([message, column]).toEqual(["line 2: The row is refused: No \\u001b[2J!", undefined]);
  });

  test("is the same on threads and in several files", async () => {
    const text = stays(5000, (at) => at % 700 === 699);
    const path = scratch.write("stays.csv", text);
    const alone = await skipping(text, Stay);
    expect([alone.rows.length, alone.skips[6]]).toEqual([4993, ["é,4899,-1", "invalid_row 4901 to"]]);
    const inRanges = fileSource(path, { rangeBytes: 2000, autoBytes: 0, waitsForWorkers: true });
    expect(await skipping(inRanges, Stay, { threads: 2 })).toEqual(alone);
    const files = fromFiles([
      scratch.write(
        "good.csv",
        stays(3, () => false),
      ),
      path,
    ]);
    expect(await failureOf(files, Stay)).toMatchObject({ file: path, line: 701, value: "-1" });
  });

  test("does not count towards the limit", async () => {
    const { rows, skips } = await skipping(`${stays(9, (at) => at % 2)}x,y,z\n`, Stay, { limit: 3 });
    expect([rows.map(({ from }) => from), skips.length]).toEqual([[0, 2, 4], 2]);
    expect(
      await rowsOf(
        stays(9, (at) => at > 1),
        Stay,
        { limit: 2 },
      ),
    ).toHaveLength(2);
  });
});

test("a validator may wait, is asked for one row at a time, and can be aborted", async () => {
  const asked = [];
  const controller = new AbortController();
  const check = ({ n }) => asked.push(n) && (n < 3 ? Promise.resolve({ value: n }) : new Promise(() => {}));
  const validate = { "~standard": { version: 1, vendor: "own", validate: check } };
  const rows = readRows("n\n1\n2\n3\n4", { validate, columns: { n: "int" }, signal: controller.signal });
  expect([(await rows.next()).value, [...asked], (await rows.next()).value]).toEqual([1, [1], 2]);
  setTimeout(() => controller.abort(new Error("enough")), 5);
  await expect(rows.next()).rejects.toThrow("enough");
});

test("a wrong validator is refused and the source closed, and only readRows takes one", async () => {
  const source = new ReadableStream({ cancel: () => Object.assign(source, { isCancelled: true }) && undefined });
  expect([(await failureOf(source, (row) => row)).code, source.isCancelled]).toEqual(["bad_option", true]);
  expect(await rowsOf("a\n1", undefined)).toEqual([{ a: "1" }]);
  await expect(readTable("a\n1", { validate: ORDERS.zod })).rejects.toThrow("Only readRows takes");
});
