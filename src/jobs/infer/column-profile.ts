import type { MatchMode } from "../../base/fold.js";
import { foldText } from "../../base/fold.js";
import { detach, plural, show, showList } from "../../base/text.js";
import { NULL_WORD } from "../../schema/formats.js";
import type { SchemaColumn } from "../../schema/load-schema.js";
import type { Column } from "../../table/types.js";
import { BooleanEvidence, DateEvidence, type Evidence, NumberEvidence } from "./evidence.js";
import { groupSpellings, type SpellingGroup } from "./group-spellings.js";

const MOST_SPELLINGS = 100_000;
const LONGEST_MEMBER = 100;
const FEWEST_TO_SET_A_TYPE = 5;
const MOST_TYPO_NOTES = 20;
/** What the kernel trims from a number or a date. */
const BLANK = /^[\t-\r \u00a0]*$/;

/** The distinct texts that all the profiles of a file may still keep, in characters. */
export interface Budget {
  characters: number;
}

export interface Proposal {
  readonly column: SchemaColumn;
  readonly notes: readonly string[];
}

/** Members must repeat, and the more of them there are, the more often. */
function isEnumLike(groups: readonly SpellingGroup[]): boolean {
  const values = groups.reduce((total, { count }) => total + count, 0);
  return groups.length > 0 && values >= groups.length * (groups.length <= 12 ? 4 / 3 : groups.length <= 100 ? 3 : 10);
}

/** `loose` where that merges more, and only over gaps between letters: `In Progress` with `in_progress`, but not `A-` with `A`. */
function chooseMatch(texts: readonly string[]): MatchMode {
  const distinct = (key: (text: string) => string): number => new Set(texts.map(key)).size;
  const loose = distinct((text) => foldText(text, "loose"));
  if (loose === distinct((text) => foldText(text, "style"))) return "style";
  return loose ===
    distinct((text) => foldText(text, "style").replace(/(?<=[a-z\u00c0-\uffff])[\s.-]+(?=[a-z\u00c0-\uffff])/g, ""))
    ? "loose"
    : "style";
}

/** What the values of one column have shown so far, in bounded memory. */
export class ColumnProfile {
  readonly #budget: Budget;
  #evidence: Evidence[] = [new BooleanEvidence(), new NumberEvidence(), new DateEvidence()];
  /** Undefined once there are too many to be an enum's. */
  #counts: Map<string, { count: number }> | undefined = new Map();
  #cost = 0;
  readonly #nullWords = new Set<string>();
  #hasBlank = false;
  #typedValues = 0;
  /** The value that ended a run of one type, such as the label of a row of totals. */
  #spoiler: string | undefined;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  add(column: Column<string>): void {
    for (let row = 0; row < column.length && (this.#counts || this.#evidence.length > 0); row++) {
      const text = column.get(row);
      const known = this.#counts?.get(text);
      if (known) known.count++;
      else this.#addNew(text);
    }
  }

  #addNew(text: string): void {
    if (this.#counts) {
      const cost = text.length + 64;
      this.#cost += cost;
      this.#budget.characters -= cost;
      this.#counts.set(detach(text), { count: 1 });
      if (this.#counts.size > MOST_SPELLINGS || this.#budget.characters < 0 || text.length > LONGEST_MEMBER) {
        this.#budget.characters += this.#cost;
        this.#counts = undefined;
      }
    }
    if (this.#evidence.length === 0) return;
    const word = text.length < 32 ? text.replace(/^[ \t]+|[ \t]+$/g, "") : "";
    if (BLANK.test(text)) this.#hasBlank = true;
    else if (NULL_WORD.test(word) && this.#nullWords.size < 16) this.#nullWords.add(word);
    else {
      const [leading] = this.#evidence;
      this.#evidence = this.#evidence.filter((evidence) => evidence.see(text));
      if (this.#evidence.length > 0) this.#typedValues++;
      else if (this.#typedValues >= FEWEST_TO_SET_A_TYPE)
        this.#spoiler = `${show(text)} is not ${leading.kind} like the values before it`;
    }
  }

  /** `nullValues` are those that the read already has. */
  propose(delimiter: string, nullValues: readonly string[]): Proposal {
    const verdict =
      this.#typedValues > 0 ? this.#evidence.map((evidence) => evidence.verdict(delimiter)).find(Boolean) : undefined;
    const asString: SchemaColumn = { type: "string", ...(nullValues.length > 0 && { nullable: true }) };
    if (!verdict)
      return (
        this.#proposeEnum() ?? { column: asString, notes: this.#spoiler ? [`stays a string: ${this.#spoiler}.`] : [] }
      );
    if ("doubt" in verdict) return { column: asString, notes: [`stays a string: ${verdict.doubt}.`] };

    const words = [...this.#nullWords];
    const nulls =
      words.length > 0
        ? { nullable: true, nullValues: [...nullValues, ...words] }
        : this.#hasBlank
          ? { nullable: true }
          : {};
    return {
      column: { ...verdict.column, ...nulls },
      notes: words.length > 0 ? [`takes ${showList(words)} to mean no value.`] : [],
    };
  }

  #proposeEnum(): Proposal | undefined {
    if (!this.#counts) return undefined;
    const texts = [...this.#counts.keys()];
    const match = chooseMatch(texts);
    const groups = groupSpellings(
      Array.from(this.#counts, ([text, { count }]) => [text, count]),
      match,
    );
    if (!isEnumLike(groups)) return undefined;
    const typos = groups.filter(({ typoOf }) => typoOf !== undefined).slice(0, MOST_TYPO_NOTES);
    return {
      column: {
        type: "enum",
        members: groups.map(({ label }) => label),
        ...(match !== "style" && { match }),
        ...(texts.some((text) => text.trim() === "") && { nullable: true }),
      },
      notes: typos.map(
        ({ label, count, typoOf }) =>
          `has ${show(label)} in ${plural(count, "row")}, which may be a typo of ${show(typoOf)}.`,
      ),
    };
  }
}
