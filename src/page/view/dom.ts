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

export function download(content: Blob | string, name: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(typeof content === "string" ? new Blob([content], { type: "text/plain" }) : content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
