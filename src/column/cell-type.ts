// To add a column type, add its name here. `npm run typecheck` then names all the code that has to know it.

export type CellType = "enum" | "category" | "string" | "int" | "bigint" | "float" | "decimal" | "boolean" | "date";

/** Does not compile unless the `Listed` types include each of the `Needed` ones. */
export type Covers<Listed, Needed extends Listed> = [Listed, Needed];
