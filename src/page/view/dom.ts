// Text from a file reaches the page only through `append` and `textContent`, never as markup.

type Child = Node | string | false | undefined;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export function byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
  return document.getElementById(id) as Type;
}

/** `name` is for screen readers, and finds the button again after a redraw. */
export function button(text: string, name: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", "small", text);
  made.type = "button";
  made.setAttribute("aria-label", name);
  made.onclick = onClick;
  return made;
}

/** A control under its caption. `owner` tells it apart from its like in other cards. */
export function field(caption: string, control: HTMLElement, owner?: string): HTMLElement {
  control.setAttribute("aria-label", owner === undefined ? caption : `${caption} of ${owner}`);
  return element("label", "field", element("span", "", caption), control);
}

/** A list of values with their names. One that is not among them is added. */
export function choice<Value>(
  options: readonly (readonly [Value, string])[],
  chosen: Value,
  onChange: (value: Value) => void,
): HTMLSelectElement {
  const all = options.some(([value]) => value === chosen)
    ? options
    : [...options, [chosen, JSON.stringify(chosen)] as const];
  const select = element(
    "select",
    "",
    ...all.map(([value, name]) => new Option(name, undefined, false, value === chosen)),
  );
  select.onchange = () => onChange(all[select.selectedIndex][0]);
  return select;
}

/** An empty box gives undefined. */
export function textBox(
  value: string | number | undefined,
  placeholder: string,
  onChange: (text: string | undefined) => void,
  isCount = false,
): HTMLInputElement {
  const input = Object.assign(
    element("input", ""),
    { value: String(value ?? ""), placeholder },
    isCount && { type: "number", min: "0" },
  );
  input.onchange = () => input.reportValidity() && onChange(input.value || undefined);
  return input;
}

/** A table that scrolls sideways by itself, by keyboard too. */
export function scrolling(name: string, ...rows: HTMLElement[]): HTMLElement {
  const region = element("section", "scroll", element("table", "", element("tbody", "", ...rows)));
  region.tabIndex = 0;
  region.setAttribute("aria-label", name);
  return region;
}

export function labelled(name: string): HTMLElement | undefined {
  return document.querySelector<HTMLElement>(`[aria-label="${CSS.escape(name)}"]`) ?? undefined;
}

/** Redraws, and leaves the focus on the same control, or failing that on the nearest part of the page around it. */
export function keepingFocus(draw: () => void): void {
  const around: HTMLElement[] = [];
  for (
    let node = document.activeElement as HTMLElement | null;
    node && node !== document.body;
    node = node.parentElement
  )
    around.push(node);
  const { selectionStart, selectionEnd } = (around[0] ?? {}) as Partial<HTMLInputElement>;
  draw();
  for (const old of around) {
    const node = old.isConnected ? old : old.ariaLabel ? labelled(old.ariaLabel) : undefined;
    if (!node?.checkVisibility() || node.matches(":disabled")) continue;
    node.focus({ preventScroll: true });
    if (old === around[0] && node !== old && typeof selectionStart === "number")
      (node as HTMLInputElement).setSelectionRange(selectionStart, selectionEnd ?? selectionStart);
    if (document.activeElement === node) return;
  }
}

export function bar(share: number): HTMLElement {
  const fill = element("span", "fill");
  fill.style.width = `${share * 100}%`;
  return element("span", "bar", share > 0 && fill);
}

/** Text from a file, kept from turning the direction of what stands around it. */
export function datum(text: string): HTMLElement {
  return element("bdi", "", text.length > 200 ? `${text.slice(0, 200)}…` : text);
}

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

export function download(content: Blob | string, name: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type: "text/plain" }) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
