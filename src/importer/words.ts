const NUMBERS = new Intl.NumberFormat("en-US");

export function number(value: number): string {
  return NUMBERS.format(Math.round(value));
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function listed(texts: readonly string[], most = 5): string {
  const shown = texts.slice(0, most).map((text) => (text.length > 80 ? `${text.slice(0, 80)}…` : text));
  return shown.join(", ") + (texts.length > most ? ` and ${number(texts.length - most)} more` : "");
}

/** How a message names the cells that have this text. */
export function subjectOf(text: string): string {
  return text.trim() === "" ? "the empty cells" : text;
}
