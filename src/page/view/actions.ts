import type { Decision } from "../../index.js";
import type { Edit, Reading } from "../protocol.js";

/** What the controls can ask for. */
export interface Actions {
  edit(edit: Edit): void;
  accept(suggestions: readonly Decision[]): void;
  /** Leaves some values as they are. */
  keep(key: string, texts: readonly string[]): void;
  /** Leaves out the rows with a problem in a column. `null` stands for short and long rows. */
  leaveOut(key: string | null): void;
  changeReading(change: Reading): void;
  chooseField(key: string, field: number | undefined): void;
}
