// What the cases for the command line are made of.
export const INFER = "enumcsv infer in.csv -o s.json";
export const JSONL = "enumcsv convert in.csv -s s.json --to jsonl";
export const counted = (counts) =>
  `k,v\n${Object.entries(counts)
    .map(([text, times]) => `x,"${text}"\n`.repeat(times))
    .join("")}`;
export const one = (v) => ({ columns: { v } });
