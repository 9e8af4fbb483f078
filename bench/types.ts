export type Enums = Readonly<Record<string, readonly string[]>>;
export type PlainType = "int" | "float" | "date" | "string";

/** What is true of a workload, or what a reader found. A reader reports only some of it. */
export interface Truth {
  readonly rows?: number;
  /** By column and ordinal. */
  readonly counts?: Record<string, number[]>;
  readonly totals?: Record<string, number>;
  readonly lengths?: Record<string, number>;
}

export interface Workload {
  readonly name: string;
  readonly file: string;
  readonly bytes: number;
  /** Where this description is stored. */
  readonly path: string;
  readonly delimiter: string;
  readonly header: readonly string[];
  readonly enums: Enums;
  readonly types: Readonly<Record<string, PlainType>>;
  readonly truth: Truth;
}

/** One read of a workload. A checking pass is not timed, and reports all that it can. */
export type Pass = (isChecking: boolean) => Truth | Promise<Truth>;

export interface Result {
  /** In MB of input a second. */
  readonly speed: number;
  readonly firstSpeed?: number;
  /** Of the process's memory, in MB. */
  readonly peak?: number;
  /** Of the work, what stays on the calling thread however many workers there are. */
  readonly share?: number;
  /** Why the reader could not be loaded. */
  readonly missing?: string;
}

/** By reader. */
export type Results = Record<string, Result>;
