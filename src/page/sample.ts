// A made-up export with the usual mess: a title line, semicolons, several spellings and a few typos.

const ROWS = 400_000;

/** Each text with its weight. */
const COLUMNS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  status: {
    Delivered: 9000,
    DELIVERED: 2500,
    delivered: 900,
    Shipped: 5200,
    SHIPPED: 1400,
    InProgress: 3000,
    in_progress: 1800,
    IN_PROGRESS: 700,
    OnHold: 900,
    on_hold: 400,
    Cancelled: 1100,
    cancelled: 300,
    Shiped: 3,
    Canceled: 6,
  },
  priority: { Normal: 1200, normal: 500, High: 420, HIGH: 160, Low: 380, Urgent: 90, "": 60 },
  country: { "United States": 900, Germany: 500, France: 380, "United Kingdom": 300, USA: 140, UK: 60, DE: 25 },
  channel: {
    Web: 900,
    WEB: 200,
    "Mobile App": 700,
    mobile_app: 350,
    "Retail Store": 300,
    RETAIL_STORE: 90,
    "Call Centre": 140,
    "call-centre": 50,
  },
};

export function sample(): File {
  let state = 2949;
  const below = (bound: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pools = Object.values(COLUMNS).map((weights) =>
    Object.entries(weights).flatMap(([text, weight]) => Array<string>(weight).fill(text)),
  );
  const lines = ["Orders export, all regions", `order;${Object.keys(COLUMNS).join(";")};total`];
  for (let row = 1; row <= ROWS; row++) {
    const total = row % 130_000 === 0 ? "tbd" : `${below(900)},${10 + below(90)}`;
    lines.push(`${row};${pools.map((pool) => pool[below(pool.length)]).join(";")};${total}`);
  }
  return new File([lines.join("\r\n")], "sample-orders.csv");
}
