// Groups faults by their column and value, in bounded memory. A bad cell is put into words only if its group is shown.
import { LINES_KEPT, Status } from "../../../assembly/abi.js";
import { type Fault, located } from "../../base/errors.js";
import { detach } from "../../base/text.js";
import { badTextsIn, describeCell } from "../../read/faults/describe-cell.js";
import type { ColumnPlan } from "../../schema/column-plan.js";
import type { Batch, TalliedCell } from "../../table/batch.js";

/** Room for about 100,000 groups. Those already listed stay exact when it runs out. */
const BUDGET_CHARACTERS = 2 ** 25;
/** A column with fewer groups than this gets some room beyond the budget, so that free text in another does not hide its faults. */
const FEW_GROUPS = 1000;
/** What a group takes beyond the text of its value. */
const GROUP_OVERHEAD = 300;

export interface Tally {
  readonly column: string | undefined;
  /** The value, if it is no member of its enum. */
  readonly unknownValue: string | undefined;
  count: number;
  readonly lines: number[];
  readonly files: string[] | undefined;
  /** The group's first fault, without its location. `isMostlyGood` says that most cells of the column are valid. */
  describe(isMostlyGood?: boolean): Fault;
}

/** The groups that a bad text counts towards: one for each of its faults, or undefined if there was no room for that group. */
type GroupsOfText = readonly (Tally | undefined)[];

interface ColumnGroups {
  readonly plan: ColumnPlan | undefined;
  readonly byValue: Map<string, Tally>;
  /** Keyed by thread, then by text id. A thread has its own ids, and reuses them in the next file or when it restarts its tally. */
  readonly byTextId: Map<number | undefined, Map<number, GroupsOfText>>;
}

export class FaultGroups {
  /** In order of first sight. */
  readonly groups: Tally[] = [];
  unlisted = 0;
  #room = BUDGET_CHARACTERS;
  readonly #columns = new Map<string | undefined, ColumnGroups>();
  readonly #plans: ReadonlyMap<string | undefined, ColumnPlan>;

  constructor(plans: readonly ColumnPlan[] = []) {
    this.#plans = new Map(plans.map((plan) => [plan.key, plan]));
  }

  addBatch({ skipped, badCounts = [], thread, file }: Batch): void {
    for (const { faults, cells = [] } of skipped) {
      for (const fault of faults) this.addFault(fault);
      for (const cell of cells) this.#count(this.#groupsOfCell(cell, thread, file), 1, cell.line, file);
    }
    for (const { column, counts } of badCounts) this.#addCounts(this.#textsOf(column, thread), counts);
  }

  addFault(fault: Fault): void {
    const { column, value, code, problem, file, line = 0 } = fault;
    const group = this.#groupFor(column, `${code} ${value ?? problem}`, file, () => {
      const first = { ...located(fault, {}), problem: detach(problem) };
      return { unknownValue: code === "unknown_member" ? value : undefined, describe: () => first };
    });
    this.#count([group], 1, line, file);
  }

  #addCounts(texts: ReadonlyMap<number, GroupsOfText>, counts: Int32Array): void {
    for (let at = 0; at < counts.length; at += 2) this.#count(texts.get(counts[at]) as GroupsOfText, counts[at + 1]);
  }

  #count(groups: GroupsOfText, cells: number, line?: number, file?: string): void {
    for (let at = 0; at < groups.length; at++) {
      const group = groups[at];
      if (!group) this.unlisted += cells;
      else group.count += cells;
      if (!group || line === undefined || group.lines.length === LINES_KEPT) continue;
      group.lines.push(line);
      group.files?.push(file as string);
    }
  }

  #columnOf(key: string | undefined): ColumnGroups {
    if (!this.#columns.has(key))
      this.#columns.set(key, { plan: this.#plans.get(key), byValue: new Map(), byTextId: new Map() });
    return this.#columns.get(key) as ColumnGroups;
  }

  #textsOf(column: string, thread: number | undefined): Map<number, GroupsOfText> {
    const { byTextId } = this.#columnOf(column);
    if (!byTextId.has(thread)) byTextId.set(thread, new Map());
    return byTextId.get(thread) as Map<number, GroupsOfText>;
  }

  #groupsOfCell({ column, textId, first }: TalliedCell, thread: number | undefined, file?: string): GroupsOfText {
    const texts = this.#textsOf(column, thread);
    if (!first) return texts.get(textId as number) as GroupsOfText;
    const { status, text, header, rowHint } = first;
    const plan = this.#columnOf(column).plan as ColumnPlan;
    const groups = badTextsIn(text, status, plan).map((value) =>
      this.#groupFor(column, `:${value}`, file, () => ({
        unknownValue: status === Status.UnknownMember ? value : undefined,
        describe: (isMostlyGood) => describeCell(status, value, plan, { header, rowHint, isMostlyGood }),
      })),
    );
    if (textId !== undefined) texts.set(textId, groups);
    return groups;
  }

  #groupFor(
    column: string | undefined,
    key: string,
    file: string | undefined,
    start: () => Pick<Tally, "unknownValue" | "describe">,
  ): Tally | undefined {
    const { byValue } = this.#columnOf(column);
    const known = byValue.get(key);
    const hasRoom = this.#room > (byValue.size < FEW_GROUPS ? -BUDGET_CHARACTERS / 4 : 0);
    if (known || !hasRoom) return known;
    this.#room -= key.length * 2 + GROUP_OVERHEAD;
    const { unknownValue, describe } = start();
    const group = { column, unknownValue, describe, count: 0, lines: [], files: file === undefined ? undefined : [] };
    byValue.set(key, group);
    this.groups.push(group);
    return group;
  }
}
