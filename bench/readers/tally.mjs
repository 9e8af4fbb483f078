// The ways in which a rival's strings become ordinals. The browser benchmark uses this file too.

const normalise = (text) => text.toLowerCase().replaceAll("_", "");

function byKey(members) {
  return new Map(members.map((member, ordinal) => [normalise(member), ordinal]));
}

export const MATCHERS = {
  linear: (members) => (text) => {
    const key = normalise(text);
    return members.findIndex((member) => normalise(member) === key);
  },
  map(members) {
    const ordinals = byKey(members);
    return (text) => ordinals.get(normalise(text));
  },
  memoised(members) {
    const find = MATCHERS.map(members);
    const seen = new Map();
    return (text) => {
      let ordinal = seen.get(text);
      if (ordinal === undefined) {
        ordinal = find(text);
        seen.set(text, ordinal);
      }
      return ordinal;
    };
  },
  /** For spellings that do not repeat, where remembering them as they are only fills memory. */
  lowered(members) {
    const find = MATCHERS.memoised(members);
    return (text) => find(text.toLowerCase());
  },
};

/** Gives a function that starts a count. The matchers are made once, as a long-running program would. */
export function tallier({ enums, header }, matcher) {
  const names = Object.keys(enums);
  const fields = names.map((name) => header.indexOf(name));
  const matchers = names.map((name) => MATCHERS[matcher](enums[name]));
  return () => {
    const counts = names.map((name) => new Uint32Array(enums[name].length));
    let rows = 0;
    return {
      addRow(cells) {
        rows++;
        for (let at = 0; at < fields.length; at++) counts[at][matchers[at](cells[fields[at]])]++;
      },
      addCount(name, text, count) {
        const at = names.indexOf(name);
        counts[at][matchers[at](text ?? "")] += count;
        if (at === 0) rows += count;
      },
      result: () => ({ rows, counts: Object.fromEntries(names.map((name, at) => [name, Array.from(counts[at])])) }),
    };
  };
}

/** Counts enumcsv's ordinals, as the rivals count theirs. */
export async function tallyBatches(batches, enums) {
  const counts = Object.entries(enums).map(([name, members]) => [name, new Uint32Array(members.length)]);
  let rows = 0;
  for await (const batch of batches) {
    rows += batch.length;
    for (const [name, tally] of counts) addOrdinals(tally, batch.columns[name].ordinals);
  }
  return { rows, counts: Object.fromEntries(counts.map(([name, tally]) => [name, Array.from(tally)])) };
}

function addOrdinals(tally, ordinals) {
  for (let row = 0; row < ordinals.length; row++) tally[ordinals[row]]++;
}
