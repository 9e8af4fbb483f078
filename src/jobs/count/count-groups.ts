// `count --by` and `--sum`.
import type { TableContent } from "../../table/table.js";
import { type Group, groupsOf } from "../summarise/add-up.js";
import type { KeyValue } from "../summarise/groups.js";
import { Counter } from "./counter.js";
import type { Picked } from "./pick-columns.js";

/** Replaces each text with its label, so that all spellings of one value form one group. */
async function* relabelled(contents: AsyncIterable<TableContent>, { labellers }: Picked): AsyncGenerator<TableContent> {
  const lists: KeyValue[][] = [];
  for await (const content of contents) {
    const labels = content.labels.map((texts, at) => {
      const labelOf = labellers.get(content.batch.meta.plans[at].key);
      if (!labelOf) return texts;
      lists[at] ??= [];
      for (const text of texts.slice(lists[at].length)) lists[at].push(labelOf(text));
      return lists[at] as string[];
    });
    yield { ...content, labels };
  }
}

export async function countGroups(
  picked: Picked,
  hasSpellings: boolean,
): Promise<{ groups: Group[]; counter: Counter }> {
  const counter = new Counter(picked, hasSpellings ? "spellings" : "nothing");
  return { groups: await groupsOf(relabelled(counter.tables(), picked), picked.counted, picked.summed), counter };
}
