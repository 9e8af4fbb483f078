// The standard lists. What is shipped for each comes from build/standard-lists.mjs, and the host adds the rest.
import { type Namer, nameCountries, nameCurrencies, nameDates, nameLanguages, nameUnits } from "./host-names.js";

export interface StandardList {
  readonly id: string;
  readonly reason: "place" | "synonym";
  readonly namer?: Namer;
  /** Its codes take up a good part of all pairs of letters. */
  readonly isCrowded?: boolean;
  /** Swiss German is a kind of German, whereas South Sudan is no kind of Sudan. */
  readonly hasVarieties?: boolean;
}

export const STANDARD_LISTS: readonly StandardList[] = [
  { id: "countries", reason: "place", namer: nameCountries, isCrowded: true },
  { id: "US", reason: "place" },
  { id: "CA", reason: "place" },
  { id: "AU", reason: "place" },
  { id: "currencies", reason: "synonym", namer: nameCurrencies },
  { id: "languages", reason: "synonym", namer: nameLanguages, isCrowded: true, hasVarieties: true },
  { id: "months", reason: "synonym", namer: nameDates("month") },
  { id: "weekdays", reason: "synonym", namer: nameDates("weekday") },
  { id: "units", reason: "synonym", namer: nameUnits },
];
