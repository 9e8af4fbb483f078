import { DAY_MS } from "../column/cell-format.js";
import type { ColumnData } from "../column/column-data.js";

function isMidnight(time: number): boolean {
  return Math.floor(time / DAY_MS) * DAY_MS === time;
}

/** Whether a column of dates with no layout is written as days or as times. Other programs read a mixture as text. */
export class IsoFormat {
  hasTimes: boolean;
  /** Days were written before the first time of day came. */
  isMixed = false;
  #hasWrittenDays = false;

  constructor(hasTimes: boolean) {
    this.hasTimes = hasTimes;
  }

  /** Looks at a date before it is written. */
  see(time: number): void {
    if (!isMidnight(time)) this.#turnToTimes();
  }

  seeColumn({ values, nulls, hasTimes }: ColumnData): void {
    if (hasTimes) this.#turnToTimes();
    for (let row = 0; row < values.length && !this.hasTimes; row++) this.see(values[row] as number);
    this.#hasWrittenDays ||= !this.hasTimes && values.length > 0 && (nulls?.includes(0) ?? true);
  }

  format(time: number): string {
    this.see(time);
    const text = new Date(time).toISOString();
    return this.hasTimes ? text : text.slice(0, text.indexOf("T"));
  }

  #turnToTimes(): void {
    this.isMixed ||= this.#hasWrittenDays;
    this.hasTimes = true;
  }
}
