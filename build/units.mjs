// The units of everyday data. `Intl` knows a few dozen, and gives one symbol for each.
// Each line is `names | symbols | hints`. Plurals and British spellings of the names are added by rule.

const PREFIXES = {
  nano: "n",
  micro: "μ",
  milli: "m",
  centi: "c",
  deci: "d",
  hecto: "h",
  kilo: "k",
  mega: "M",
  giga: "G",
  tera: "T",
  peta: "P",
};

/** A unit with each of `prefixes`. `more` has the further symbols of some, by prefix. */
function prefixed(name, symbol, prefixes, more = {}) {
  return prefixes.split(" ").map((prefix) => {
    const symbols = [PREFIXES[prefix] + symbol, ...(prefix === "micro" ? [`u${symbol}`] : []), more[prefix] ?? ""];
    return `${prefix}${name} | ${symbols.join()}`;
  });
}

const LENGTHS = {
  meter: "m",
  kilometer: "km",
  centimeter: "cm",
  millimeter: "mm",
  foot: "ft",
  inch: "in",
  yard: "yd",
  mile: "mi",
};
const IRREGULAR = { foot: "feet", inch: "inches" };

function powersOf([name, symbol]) {
  const names = (power) => [name, IRREGULAR[name] ?? name].map((form) => `${power} ${form}`).join();
  return [
    `${names("square")} | ${symbol}2, ${symbol}^2, sq ${symbol}`,
    `${names("cubic")} | ${symbol}3, ${symbol}^3, cu ${symbol}`,
  ];
}

export const UNITS = [
  "meter | m, mtr",
  ...prefixed("meter", "m", "nano micro milli centi deci kilo", { kilo: "kms" }),
  "inch, inches | in, ins",
  "foot, feet | ft",
  "yard | yd, yds",
  "mile | mi | m",
  "nautical mile | nmi, NM",
  ...Object.entries(LENGTHS).flatMap(powersOf),
  "acre | ac",
  "hectare | ha",

  "gram, gramme | g, gm, gms | gr",
  ...prefixed("gram", "g", "nano micro milli kilo", { micro: "mcg", kilo: "kgs, kilo, kilos" }),
  "tonne, metric ton | t | ton, tons, mt",
  "ounce | oz, ozs",
  "pound | lb, lbs | #",
  "stone | st",

  "liter | l, L, ltr | lt",
  ...prefixed("liter", "l", "micro milli centi deci hecto", { milli: "mL, mls" }),
  "teaspoon | tsp, tsps, tspn | t, ts",
  "tablespoon | tbsp, tbsps, tbs, tbl, tblsp | T, tb",
  "fluid ounce | fl oz",
  "cup | | c",
  "pint | pt, pts",
  "quart | qt, qts",
  "gallon | gal, gals",
  "barrel | bbl",

  "second | s, sec, secs",
  ...prefixed("second", "s", "nano micro milli", { milli: "msec" }),
  "minute | min, mins | m",
  "hour | h, hr, hrs",
  "day | d",
  "week | wk, wks | w",
  "month | mo, mos, mth, mths | m",
  "year | yr, yrs | y, a",

  "celsius, degree Celsius, centigrade | °C, deg C | C",
  "fahrenheit, degree Fahrenheit | °F, deg F | F",
  "kelvin | K",
  "degree | °, deg",
  "radian | rad",
  "percent, per cent, percentage | %, pct",
  "part per million | ppm",

  "meter per second | m/s, mps",
  "kilometer per hour | km/h, kph, km/hr",
  "mile per hour | mph, mi/h",
  "knot | kn, kts | kt",
  "hertz | Hz",
  ...prefixed("hertz", "Hz", "kilo mega giga"),
  "newton | N",
  "pascal | Pa",
  ...prefixed("pascal", "Pa", "hecto kilo mega"),
  "bar |",
  "millibar | mbar",
  "pound per square inch | psi",

  "joule | J",
  ...prefixed("joule", "J", "kilo mega giga"),
  "calorie | cal",
  "kilocalorie | kcal",
  "watt | W",
  ...prefixed("watt", "W", "milli kilo mega giga"),
  "watt hour | Wh",
  ...prefixed("watt hour", "Wh", "kilo mega giga tera"),
  "volt | V",
  ...prefixed("volt", "V", "milli kilo"),
  "ampere, amp | A",
  ...prefixed("ampere", "A", "milli"),
  "ohm | Ω",
  "mole | mol",
  ...prefixed("mole", "mol", "micro milli"),

  "byte | B",
  ...prefixed("byte", "B", "kilo mega giga tera peta"),
  "bit | b",
  ...prefixed("bit", "b", "kilo mega giga tera"),

  "piece | pc, pcs, pce",
  "each | ea",
  "dozen | doz, dz",
  "pair | pr",
  "pack | pk",
  "package | pkg",
  "box, boxes | bx",
];
