// The control in which a member is named.
import type { ColumnView } from "../protocol.js";
import { element } from "./dom.js";

/** With more members than this, the picker is a text box with completion instead of a drop-down list. */
const MAX_LISTED = 300;

interface Listeners {
  onInput(member: string): unknown;
  onEnter(): unknown;
}

export function memberPicker(
  { members }: ColumnView,
  takesNewNames: boolean,
  value: string,
  name: string,
  { onInput, onEnter }: Listeners,
): HTMLElement {
  const isTyped = takesNewNames || members.length > MAX_LISTED;
  const options = members.map((member) => new Option(isTyped ? "" : member, member));
  const control = isTyped ? element("input", "") : element("select", "", new Option("Choose…", ""), ...options);
  const list = isTyped && element("datalist", "");
  if (list) {
    for (const option of options) list.append(option);
    list.id = `members-${name.replace(/\W/g, (mark) => `-${mark.charCodeAt(0)}-`)}`;
    control.setAttribute("list", list.id);
  }
  Object.assign(control, { value, required: true });
  control.setAttribute("aria-label", name);
  control.oninput = control.onchange = () => void onInput(control.value);
  control.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    onEnter();
  };
  return element("span", "picker", control, list);
}
