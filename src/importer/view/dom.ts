// Text from a file reaches the page only through `append` and `textContent`, never as markup.

export type Child = Node | string | false | undefined;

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

/** `name` is for screen readers, and finds the button again after a redraw. */
export function button(text: string, name: string, onClick: () => unknown): HTMLButtonElement {
  const made = element("button", "small", text);
  made.type = "button";
  made.setAttribute("aria-label", name);
  made.onclick = () => void onClick();
  return made;
}

/** A control under its caption. `owner` gives it an accessible name that differs from the same control in other cards. */
export function field(caption: string, control: HTMLElement, owner?: string): HTMLElement {
  control.setAttribute("aria-label", owner === undefined ? caption : `${caption} of ${owner}`);
  return element("label", "field", element("span", "", caption), control);
}

/** A drop-down list of values with their names. If `chosen` is not among them, it is added. */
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
  select.onchange = () => void onChange(all[select.selectedIndex][0]);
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

/** A collapsible section. `owner` gives it an accessible name that differs from the same section in other columns. */
export function folded(caption: string, owner: string, ...children: Child[]): HTMLDetailsElement {
  const summary = element("summary", "", caption);
  summary.setAttribute("aria-label", `${caption} of ${owner}`);
  return element("details", "", summary, ...children);
}

export function onFilesChosen(input: HTMLInputElement, action: (files: File[]) => unknown): void {
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // Clearing the input makes it fire `change` even if the same file is picked again.
    input.value = "";
    if (files.length > 0) action(files);
  };
}

export function bar(share: number): HTMLElement {
  const fill = element("span", "fill");
  fill.style.width = `${share * 100}%`;
  return element("span", "bar", share > 0 && fill);
}

/** Text from a file, in a `<bdi>` so that right-to-left text does not reorder what is around it. */
export function datum(text: string, most = 200): HTMLElement {
  return element("bdi", "", text.length > most ? `${text.slice(0, most)}…` : text);
}

export function download(content: Blob | string, name: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type: "text/plain" }) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
