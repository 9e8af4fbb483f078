// Draws a session, and ties the controls to it. Every listener is on one of its own elements.
import type { Change, Session, Step } from "../session.js";
import { summarise } from "../summary.js";
import { counted, number } from "../words.js";
import { drawColumns } from "./columns.js";
import { download, onFilesChosen } from "./dom.js";
import { drawFile } from "./file.js";
import { drawFrame, type Extras } from "./frame.js";
import { drawMatching } from "./mapping.js";
import { drawProblems } from "./problems.js";
import { drawReading } from "./reading.js";
import { Memory, Screen } from "./screen.js";
import { drawValues, openTable } from "./values.js";

export interface Host extends Extras {
  onFiles(files: File[]): unknown;
}

/** The name of a file that is made of another, such as `orders.rejects.csv`. */
export function nameAfter({ name }: File, word: string, extension?: string): string {
  const [, stem, own = ".csv"] = /^(.*?)(\.[^.]*)?$/s.exec(name.replace(/\.gz$/i, "")) ?? [];
  return `${stem}.${word}${extension ?? own}`;
}

export class View {
  readonly root: HTMLElement;
  readonly #session: Session;
  readonly #host: Host;
  readonly #screen: Screen;
  /** The first step of the file that is shown. */
  #start: Pick<Step, "file" | "setup"> | undefined;
  /** When the current read began, and how far it has come. */
  #pace = { start: 0, bytesRead: Infinity };

  constructor(session: Session, host: Host) {
    this.root = drawFrame(host);
    this.#session = session;
    this.#host = host;
    this.#screen = new Screen(this.root, (...edits) => session.edit(...edits));
    const screen = this.#screen;
    onFilesChosen(screen.byId("file"), (files) => host.onFiles(files));
    screen.byId("undo").onclick = () => session.undo();
    screen.byId("cancel").onclick = () => session.cancel();
    screen.byId("recheck").onclick = () => session.retry();
    for (const id of ["rejects", "rejects-again"]) screen.byId(id).onclick = () => this.#saveRejects();
    // The links scroll without changing the URL, which would trigger the app's router.
    for (const link of this.root.querySelectorAll<HTMLElement>("nav a"))
      link.onclick = (event) => {
        event.preventDefault();
        const section = screen.byId(link.id.replace("link", "step"));
        section.scrollIntoView();
        section.focus({ preventScroll: true });
      };
    this.draw("step");
  }

  /** Whether the check is finished and the output would have at least one row. */
  get isReady(): boolean {
    const { outcome, isBusy } = this.#session;
    return !isBusy && outcome !== undefined && outcome.findings.rowsLeftOut < outcome.findings.rows;
  }

  takeDropsOn(target: HTMLElement | Document): void {
    const listen = (type: string, isOver: boolean): void =>
      target.addEventListener(type, (event) => {
        const { types = [], files = [] } = (event as DragEvent).dataTransfer ?? {};
        if (!types.includes("Files")) return;
        event.preventDefault();
        this.root.classList.toggle("dragging", isOver);
        if (type === "drop" && files.length > 0) this.#host.onFiles([...files]);
      });
    listen("dragover", true);
    listen("dragleave", false);
    listen("drop", false);
  }

  /** Applies the cells that the user has retyped without pressing Enter. Returns false if they are refused. */
  async applyTypedCells(): Promise<boolean> {
    const screen = this.#screen;
    const mends = [...screen.memory.typed].filter(([name]) => screen.labelled(name)).map(([, mend]) => mend);
    // Mends for a single line go first, so that a mend for all cells with that text changes only the remaining ones.
    mends.sort((left, right) => Number(left.line === undefined) - Number(right.line === undefined));
    if (mends.length > 0 && !(await screen.edit(...mends))) return false;
    screen.memory.typed.clear();
    return true;
  }

  /** `drawOwn` draws the host's parts. */
  draw(change: Change, drawOwn?: () => void): void {
    this.#screen.keepingFocus(() => {
      if (change === "step") this.#drawStep();
      if (change !== "status") this.#drawFindings();
      this.#drawStatus();
      drawOwn?.();
    });
  }

  #saveRejects(): void {
    const session = this.#session;
    const { status } = session;
    void session.withOutcome("Gathering the rows left out", async (outcome, hooks) => {
      download(await session.rejects(outcome, hooks), nameAfter(outcome.step.file, "rejects"));
      session.say(status);
    });
  }

  #drawStep(): void {
    const [screen, { step }] = [this.#screen, this.#session];
    const review = step?.review;
    const isForTarget = step?.setup.target !== undefined;
    if (step?.file !== this.#start?.file || step?.setup !== this.#start?.setup) {
      screen.memory = new Memory();
      screen.byId("problems").replaceChildren();
      screen.byId<HTMLInputElement>("column-search").value = "";
      screen.byId<HTMLDetailsElement>("reading-options").open = !isForTarget;
    }
    this.#start = step && { file: step.file, setup: step.setup };
    const hide = (isHidden: boolean, ...ids: string[]): void => {
      for (const id of ids) screen.byId(id).hidden = isHidden;
    };
    // If the file could not be read at all before any edit, it is not CSV, so these parts are hidden.
    hide(!review?.preview && !step?.before, "file-step", "toolbar");
    hide(!review?.matching, "mapping-step", "mapping-link");
    hide(!review?.columns.length, "results", "values-link", "problems-link");
    hide(isForTarget || !review?.columns.length, "columns-step", "columns-link");
    screen.byId<HTMLButtonElement>("undo").disabled = !step?.before;
    if (!review) return;
    const showValues = (key: string): void => openTable(screen, step, key);
    drawReading(screen, review);
    drawMatching(screen, review, showValues);
    drawColumns(screen, isForTarget ? [] : review.columns, showValues);
    drawValues(screen, step);
  }

  #drawFindings(): void {
    const [screen, { step, isBusy }] = [this.#screen, this.#session];
    const { sentences = [], isReady = false } = step ? summarise(step, isBusy) : {};
    screen.byId("summary").textContent = sentences.join(" ");
    screen.byId("summary").classList.toggle("ready", isReady);
    if (!step?.review) return;
    drawFile(screen, step.file, step.review, step.findings?.rows ?? step.review.rows);
    drawProblems(screen, step, isBusy);
  }

  #drawStatus(): void {
    const screen = this.#screen;
    const { step, activity, status, failure, isBusy, outcome, delivered } = this.#session;
    const tell = (id: string, text: string): void => {
      // Setting the same text would make a screen reader repeat it.
      if (screen.byId(id).textContent !== text) screen.byId(id).textContent = text;
    };
    tell("status", activity ? `${activity.title}…` : status);
    tell("failure", failure);
    screen.byId("activity").hidden = !activity;
    screen.byId("recheck").hidden =
      isBusy || !step || (step.review !== undefined && (!step.review.recipe || !!step.findings));
    screen.byId("rejects").hidden = !outcome?.findings.rowsLeftOut;
    screen.byId("rejects-again").hidden =
      !outcome?.findings.rowsLeftOut || delivered !== step || status === "" || isBusy;

    const { bytesRead = 0, totalBytes, rows = 0 } = activity?.progress ?? {};
    // A job may read the file more than once.
    const isAnew = bytesRead === 0 || bytesRead < this.#pace.bytesRead;
    this.#pace = { start: isAnew ? performance.now() : this.#pace.start, bytesRead };
    const elapsed = performance.now() - this.#pace.start;
    const speed = elapsed > 20 ? `, ${number(bytesRead / 1e3 / elapsed)} MB/s` : "";
    tell("speed", bytesRead > 0 ? counted(rows, "row") + speed : "");
    if (bytesRead > 0) screen.byId<HTMLProgressElement>("progress").value = bytesRead / (totalBytes || 1);
    else screen.byId("progress").removeAttribute("value");
  }
}
