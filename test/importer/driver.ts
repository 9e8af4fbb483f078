// An importer's state with no browser: its jobs run on this thread.
import { Link } from "../../src/importer/link.ts";
import { Session } from "../../src/importer/session.ts";
import { openQuestions, summarise } from "../../src/importer/summary.ts";
import * as engine from "../../src/importer/work/engine.ts";

const PLAINLY = { guards: true, emptiesNulls: false };

/** `setup` has a `target`, something `loaded`, both or neither. */
export async function opened(content, setup = {}, name = "in.csv") {
  const session = new Session(new Link(async () => ({ engine, jobs: engine.createJobs(), script: "" })));
  const settling = async (work) => {
    const result = await work;
    await session.settled();
    return result;
  };
  const output = (job) =>
    session.withOutcome("Writing", job).then((result) => result ?? Promise.reject(new Error(session.failure)));
  await settling(session.open(new File([content], name), { writesCsv: true, ...setup }));
  const textOf = async (blob) => Buffer.from(await blob.arrayBuffer()).toString();
  const driver = {
    session,
    edit: (...edits) => settling(session.edit(...edits)),
    undo: () => settling(session.undo()),
    assign: (key, texts, member) => driver.edit({ kind: "assign", key, answers: texts.map((text) => [text, member]) }),
    source: (key, source) => driver.edit({ kind: "source", key, source }),
    answer: (id, answer) => {
      const { column, text } = driver.review.matching.questions.find((question) => question.id === id);
      return driver.edit({ kind: "answer", key: column, id, answer, ...(column === null && { about: text }) });
    },
    /** Retypes a cell that the check has listed. With no line, all of those with its text. */
    mend(key, text, replacement, line) {
      const { field } = session.step.findings.causes.find(({ column }) => column === key);
      return driver.edit({ kind: "mend", key, field, line, text, replacement });
    },
    column: (key) => driver.review.columns.find((column) => column.key === key),
    csv: () => output(async (outcome, hooks) => textOf((await session.write(outcome, hooks, PLAINLY)).csv)),
    rejects: () => output(async (outcome, hooks) => textOf(await session.rejects(outcome, hooks))),
    rows: () =>
      output(async (outcome, hooks) => {
        const rows = [];
        for await (const row of await session.rowsOf(outcome, hooks)) rows.push(row);
        return rows;
      }),
    get review() {
      return session.step.review;
    },
    get findings() {
      return session.step.findings;
    },
    get mapping() {
      return driver.review.recipe.schema;
    },
    get questions() {
      return openQuestions(driver.review);
    },
    get summary() {
      return summarise(session.step, session.isBusy).sentences.join(" ");
    },
  };
  return driver;
}
