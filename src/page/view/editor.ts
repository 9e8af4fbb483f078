// The dialog that says what a value is: a member, an alias of one, or invalid.
import type { ColumnView, Edit, ValueView } from "../protocol.js";
import { byId, datum } from "./dom.js";

export function openEditor(
  { key, members }: ColumnView,
  { label, isMember, typoOf }: ValueView,
  onEdit: (edit: Edit) => void,
): void {
  const dialog = byId<HTMLDialogElement>("editor");
  const form = byId<HTMLFormElement>("editor-form");
  const kind = form.elements.namedItem("kind") as RadioNodeList;
  const target = byId<HTMLSelectElement>("editor-member");
  const others = members.filter((member) => member !== label);

  byId("editor-title").replaceChildren(datum(label), " in ", datum(key));
  target.replaceChildren(...others.map((member) => new Option(member, member, false, member === typoOf)));
  target.onchange = () => {
    kind.value = "alias";
  };
  // An enum needs one member at least.
  for (const control of form.querySelectorAll<HTMLInputElement>("[data-needs-others]"))
    control.disabled = others.length === 0;
  kind.value = isMember ? "member" : "invalid";
  byId("editor-cancel").onclick = () => dialog.close();
  form.onsubmit = () =>
    onEdit(
      kind.value === "alias"
        ? { kind: "alias", key, label, member: target.value }
        : { kind: kind.value as "member" | "invalid", key, label },
    );
  dialog.showModal();
}
