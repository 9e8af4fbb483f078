// The state of one importer, and the steps that lead to the next. It needs no browser.
import type { Progress, Schema, StandardSchema } from "../index.js";
import type { TargetSpec } from "../jobs/for-page.js";
import type { Link } from "./link.js";
import type { Basis, Edit, Findings, Form, Hooks, Outlet, Recipe, Review, Written } from "./protocol.js";

/** What applies to every file that is opened. */
export interface Setup {
  readonly target?: TargetSpec | undefined;
  /** With a target: a saved mapping. Without one: a schema that may be edited. */
  readonly loaded?: Schema | undefined;
  /** The rows go to a CSV file, and not to the app. */
  readonly writesCsv: boolean;
}

/** A file after some edits. Undo goes back to the step before. */
export interface Step {
  readonly file: File;
  readonly setup: Setup;
  readonly edits: readonly Edit[];
  readonly before?: Step | undefined;
  /** Each is absent until its job has finished. */
  readonly review?: Review | undefined;
  findings?: Findings | undefined;
}

/** A step whose rows can be given out. */
export interface Outcome {
  readonly step: Step;
  readonly recipe: Recipe;
  readonly findings: Findings;
}

export interface Activity {
  readonly title: string;
  readonly controller: AbortController;
  progress?: Progress;
}

/** With `"step"`, there is a step to draw. Otherwise only the findings or the messages are new. */
export type Change = "step" | "findings" | "status";

function outletOf({ target, writesCsv }: Setup): Outlet {
  return { writesCsv, validator: target && "~standard" in target ? (target as StandardSchema) : undefined };
}

export class Session {
  step: Step | undefined;
  activity: Activity | undefined;
  status = "";
  failure = "";
  /** The step whose rows were last given out. */
  delivered: Step | undefined;
  onChange: (change: Change) => void = () => {};

  readonly #link: Link;
  #basis: Basis = {};
  #fileId = 0;
  /** Tasks are queued, because edits may come faster than the worker handles them, and none may be lost. */
  #queue: Promise<unknown> = Promise.resolve();
  #waiting = 0;
  #check: { readonly done: Promise<void>; readonly controller: AbortController } | undefined;
  #hasStepToDraw = false;
  #runsForHost = false;
  #isClosed = false;

  constructor(link: Link) {
    this.#link = link;
  }

  get isBusy(): boolean {
    return this.#waiting > 0 || this.#check !== undefined;
  }

  /** Undefined until every question is answered and every row is checked. */
  get outcome(): Outcome | undefined {
    const { step } = this;
    const recipe = step?.review?.recipe;
    return recipe && step.findings && step.findings.rows > 0 ? { step, recipe, findings: step.findings } : undefined;
  }

  /** Waits for all that is under way. */
  async settled(): Promise<void> {
    while (this.isBusy) await Promise.all([this.#queue, this.#check?.done]);
  }

  open(file: File, setup: Setup): Promise<void> {
    const fileId = ++this.#fileId;
    // Cancels the work on the previous file, unless that is an import or a download, which is left to finish.
    if (!this.#runsForHost) this.cancel();
    return this.#enqueue(async () => {
      if (fileId !== this.#fileId) return;
      this.step = { file, setup, edits: [] };
      this.onChange("step");
      const review = await this.#perform(`Reading ${file.name}`, async (hooks) => {
        this.#basis = (await this.#link.load()).engine.toBasis(setup.target, setup.loaded);
        return this.#link.run("review", hooks, { fileId, file, basis: this.#basis, edits: [], news: 0 });
      });
      this.#moveTo({ ...this.step, review });
    });
  }

  /** Applies the edits as one undo step. If they cannot be applied, shows why and returns false. */
  edit(...given: readonly Edit[]): Promise<boolean> {
    const fileId = this.#fileId;
    return this.#enqueue(async () => {
      const before = this.step;
      if (!before?.review || fileId !== this.#fileId) return false;
      const sources = new Map(before.review.matching?.matches.map(({ key, source }) => [key, source]));
      const news = given.map((edit) => ({
        about: "key" in edit ? sources.get(edit.key as string) : undefined,
        ...edit,
      }));
      const edits = [...before.edits, ...news];
      const work = { fileId, file: before.file, basis: this.#basis, edits, news: news.length };
      const review = await this.#perform("Making the change", (hooks) => this.#link.run("review", hooks, work));
      // Members that were added for short or long rows may clash with those that the edit has made.
      const isAlike = review?.recipe?.id === before.review.recipe?.id && before.findings?.leniency.members.length === 0;
      if (review) this.#moveTo({ ...before, edits, before, review, findings: isAlike ? before.findings : undefined });
      return review !== undefined;
    });
  }

  undo(): Promise<void> {
    return this.#enqueue(async () => {
      if (this.step?.before) this.#moveTo(this.step.before);
    });
  }

  /** Takes up a read or a check that was cancelled or has failed. */
  retry(): Promise<void> {
    const { step } = this;
    return step && !step.review ? this.open(step.file, step.setup) : this.#enqueue(async () => this.#tell("", ""));
  }

  cancel(): void {
    this.activity?.controller.abort();
  }

  close(): void {
    this.#isClosed = true;
    this.onChange = () => {};
    this.cancel();
    this.#link.close();
    this.step = this.delivered = undefined;
  }

  say(status: string, failure = ""): void {
    this.#tell(status, failure);
    this.onChange("status");
  }

  /**
   * Runs a job after the edits so far, and before any later one. If it fails or is cancelled, shows a message and returns
   * undefined.
   */
  run<Result>(title: string, job: (hooks: Hooks) => Promise<Result>): Promise<Result | undefined> {
    return this.#enqueue(async () => {
      this.#runsForHost = true;
      const result = await this.#perform(title, job);
      this.#runsForHost = false;
      return result;
    }, false);
  }

  /** As `run`, for a job that needs the checked rows. */
  withOutcome<Result>(
    title: string,
    job: (outcome: Outcome, hooks: Hooks) => Promise<Result>,
  ): Promise<Result | undefined> {
    return this.run(title, async (hooks) => {
      if (this.step) await this.#findFaults(this.step, hooks);
      if (!this.outcome) throw new Error("The file is not ready yet.");
      return job(this.outcome, hooks);
    });
  }

  /** The good rows, typed by the target and read lazily. `cancel` stops the read, but `close` does not. */
  async rowsOf({ step, recipe, findings }: Outcome, { signal, onProgress }: Hooks): Promise<AsyncIterable<unknown>> {
    const { engine } = await this.#link.load();
    signal?.throwIfAborted();
    const controller = new AbortController();
    signal?.addEventListener("abort", () => this.#isClosed || controller.abort(signal.reason));
    const hooks = { signal: controller.signal, onProgress };
    const { validator } = outletOf(step.setup);
    return { [Symbol.asyncIterator]: () => engine.goodRows(hooks, recipe, findings, validator) };
  }

  write({ recipe, findings }: Outcome, hooks: Hooks, form: Form, to?: FileSystemFileHandle): Promise<Written> {
    return this.#link.run("write", hooks, recipe, findings.leniency, form, to);
  }

  rejects({ step, recipe, findings }: Outcome, hooks: Hooks): Promise<Blob> {
    const outlet = outletOf(step.setup);
    return this.#link[outlet.validator ? "runHere" : "run"]("rejects", hooks, recipe, findings.leniency, outlet);
  }

  #tell(status: string, failure: string): void {
    [this.status, this.failure] = [status, failure];
  }

  #moveTo(step: Step): void {
    if (this.#isClosed) return;
    this.step = step;
    if (step.review) this.#tell("", step.review.failure ?? "");
  }

  /** Queues a task. The view is told of a new step only when the queue is empty, so that a control is not reset while in use. */
  #enqueue<Result>(task: () => Promise<Result>, movesOn = true): Promise<Result> {
    this.#hasStepToDraw ||= movesOn;
    this.#waiting++;
    this.#check?.controller.abort();
    const result = Promise.all([this.#queue, this.#check?.done]).then(task);
    this.#queue = result.then(() => {
      if (--this.#waiting > 0) return;
      const change = this.#hasStepToDraw ? "step" : "findings";
      this.#hasStepToDraw = false;
      this.#startCheck();
      this.onChange(change);
    });
    this.onChange("status");
    return this.#queue.then(() => result);
  }

  async #findFaults(step: Step, hooks: Hooks): Promise<void> {
    const [recipe, outlet] = [step.review?.recipe, outletOf(step.setup)];
    if (recipe)
      step.findings ??= await this.#link[outlet.validator ? "runHere" : "run"]("check", hooks, recipe, outlet);
  }

  #startCheck(): void {
    const { step } = this;
    if (!step?.review?.recipe || step.findings) return;
    const controller = new AbortController();
    const done = this.#perform("Checking every row", (hooks) => this.#findFaults(step, hooks), controller).then(() => {
      this.#check = undefined;
      this.onChange("findings");
    });
    this.#check = { done, controller };
  }

  /**
   * Runs a job as the current activity. Only the background check passes a `controller`: it keeps the messages of the previous
   * task, and does not show "Cancelled." when the next task interrupts it.
   */
  async #perform<Result>(
    title: string,
    job: (hooks: Hooks) => Promise<Result>,
    controller?: AbortController,
  ): Promise<Result | undefined> {
    if (this.#isClosed) return undefined;
    const activity: Activity = { title, controller: controller ?? new AbortController() };
    const { signal } = activity.controller;
    const onProgress = (progress: Progress): void => {
      activity.progress = progress;
      if (this.activity === activity) this.onChange("status");
    };
    this.activity = activity;
    if (!controller) this.say("");
    try {
      return await job({ signal, onProgress });
    } catch (error) {
      if (!signal.aborted) this.#tell("", error instanceof Error ? error.message : String(error));
      else if (!controller || this.#waiting === 0) this.#tell("Cancelled.", "");
      return undefined;
    } finally {
      this.activity = undefined;
    }
  }
}
