// The work on one source: its questions, and the mapping as it stands after the answers so far.
import { CsvError } from "../base/errors.js";
import { type Notice, wordNotice } from "../base/notice.js";
import { nearestName } from "../base/suggest.js";
import { didYouMean, show } from "../base/text.js";
import type { JudgeOptions } from "../infer/options.js";
import { QUIETLY } from "../infer/structure/detect-structure.js";
import type { Schema } from "../schema/load-schema.js";
import { canReopen } from "../source/replay.js";
import type { Source } from "../source/source.js";
import { type Answers, applyAnswers } from "./answers.js";
import { TOPICS } from "./formats/format.js";
import { isChange, type Mapper, type MappingDraft } from "./mapper.js";
import { openMapper } from "./open-mapper.js";
import { type Question, toQuestion, valueQuestions } from "./questions.js";
import { IDS_OF_ROWS, withSkippedRows } from "./rows.js";
import type { TargetSpec } from "./target.js";

/** What the review loop needs of a mapping, or of a schema with suggestions. */
export interface Answerable {
  readonly schema: Schema;
  readonly questions: readonly Question[];
  answer(answers: Answers): Promise<void>;
}

export function suggestedAnswers(questions: readonly Question[]): Answers {
  return new Map(questions.flatMap(({ id, suggested, choices }) => (suggested ? [[id, choices[0].answer]] : [])));
}

/** Answers what is suggested, also in the questions that this opens. */
export async function acceptSuggested(work: Answerable): Promise<void> {
  const asked = new Set<string>();
  for (;;) {
    const open = work.questions.filter(({ id, suggested }) => suggested && !asked.has(id));
    // Questions on values come last, as an answer on a column or on rows may remove them.
    const first = open.some(({ kind }) => kind !== "value") ? open.filter(({ kind }) => kind !== "value") : open;
    if (first.length === 0) return;
    for (const { id } of first) asked.add(id);
    await work.answer(suggestedAnswers(first));
  }
}

type Hooks = Pick<JudgeOptions, "signal" | "onProgress">;

/** Reads the source again. `hooks` replace those of the first read. */
type Reopen = (mapping: Schema, hooks?: Hooks) => Promise<Mapper>;

export class MappingSession implements Answerable {
  mapper: Mapper;
  draft!: MappingDraft;
  #questions: Question[] | undefined;
  /** Undefined if the source is a stream. */
  readonly #reopen: Reopen | undefined;
  readonly #counted = new Set<number>();
  readonly #changes = new Map<string, Notice>();

  private constructor(mapper: Mapper, mapping: Schema | undefined, reopen: Reopen | undefined) {
    this.mapper = mapper;
    this.#remap(mapping);
    this.#reopen = reopen;
  }

  static async open(
    source: Source,
    target: TargetSpec,
    options: JudgeOptions,
    mapping?: Schema,
  ): Promise<MappingSession> {
    const mapper = await openMapper(source, target, options, mapping);
    const quietly = { ...options, ...QUIETLY, onProgress: options.onProgress };
    const reopen: Reopen = (latest, hooks) => openMapper(source, target, { ...quietly, ...hooks }, latest);
    const session = new MappingSession(mapper, mapping, canReopen(source) ? reopen : undefined);
    if (await session.countEnums(session.draft)) session.#remap(mapping);
    return session;
  }

  /** Another session on the same survey, which starts from `mapping`. Its answers leave this one as it is. */
  fork(mapping: Schema | undefined, hooks: Hooks): MappingSession {
    const reopen = this.#reopen;
    const session = new MappingSession(this.mapper, mapping, reopen && ((latest, own = hooks) => reopen(latest, own)));
    for (const field of this.#counted) session.#counted.add(field);
    for (const [text, change] of this.#changes) session.#changes.set(text, change);
    return session;
  }

  get schema(): Schema {
    return this.draft.schema;
  }

  /** The schema as it is to be kept for the sender's next file. */
  get mapping(): Schema {
    return withSkippedRows(this.schema, this.mapper.options.given, this.mapper.survey);
  }

  /** The notes on what this source has changed in the mapping unasked. */
  get changes(): Notice[] {
    return [...this.#changes.values()];
  }

  get questions(): readonly Question[] {
    this.#questions ??= [
      ...this.draft.doubts.filter(({ isOpen }) => isOpen).map(toQuestion),
      ...valueQuestions(this.schema),
    ];
    return this.#questions;
  }

  /** An answer whose question does not come up in this file changes nothing. */
  async answer(answers: Answers): Promise<void> {
    let left = answers;
    for (let before = Infinity; left.size > 0 && left.size < before; ) {
      before = left.size;
      const applied = applyAnswers(this.schema, this.draft.doubts, left);
      left = applied.left;
      if (left.size === before) break;
      this.#remap(applied.schema);
      if (await this.countEnums(this.draft)) this.#remap(applied.schema);
    }
    for (const id of left.keys()) this.#checkId(id);
  }

  #checkId(id: string): void {
    const keys = this.draft.placements.map(({ key }) => key);
    const [, topic, rest = ""] = /^(\w+):(.*)$/s.exec(id) ?? [];
    if (
      IDS_OF_ROWS.includes(id) ||
      keys.some((key) =>
        topic === "value" ? rest.startsWith(`${key}:`) : TOPICS.some((one) => one === topic) && rest === key,
      )
    )
      return;
    const suggestion = nearestName(
      id,
      this.draft.doubts.map((doubt) => doubt.id),
    );
    throw new CsvError("bad_option", `${show(id)} is not the id of a question.${didYouMean(suggestion)}`, {
      suggestion,
    });
  }

  #remap(mapping: Schema | undefined): void {
    this.draft = this.mapper.map(mapping);
    for (const one of this.draft.notices.filter(isChange)) this.#changes.set(wordNotice(one), one);
    this.#questions = undefined;
  }

  /**
   * Reads the source again if a column that was not counted in full has turned out to be an enum. Returns whether `mapper` was
   * replaced.
   */
  async countEnums({ schema, placements }: Pick<MappingDraft, "schema" | "placements">): Promise<boolean> {
    const uncounted = placements.flatMap(({ field, profile }, at) =>
      field !== undefined &&
      !this.#counted.has(field) &&
      this.mapper.target.columns[at].plan.members &&
      profile?.covers !== "texts"
        ? [field]
        : [],
    );
    if (uncounted.length === 0 || !this.#reopen) return false;
    for (const field of uncounted) this.#counted.add(field);
    this.mapper = await this.#reopen(schema);
    return true;
  }
}
