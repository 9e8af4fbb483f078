// The dialog that says what a value is: a member under some name, another spelling of one, or invalid.
import type { ColumnView, Edit, ValueView } from "../protocol.js";
import { byId, datum } from "./dom.js";

function pairsOf(text: string): Set<string> {
  const padded = ` ${text.toLowerCase().replace(/[\s_-]/g, "")} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

/** By the share of their pairs of letters that they have in common with the label. */
function nearestFirst(members: readonly string[], label: string): string[] {
  const own = pairsOf(label);
  const scored = members.map((member) => {
    const pairs = [...pairsOf(member)];
    return { member, likeness: pairs.filter((pair) => own.has(pair)).length / (pairs.length + own.size) };
  });
  return scored.sort((left, right) => right.likeness - left.likeness).map(({ member }) => member);
}

export function openEditor(
  { key, members }: ColumnView,
  { label, suggestion }: ValueView,
  onEdit: (edit: Edit) => void,
): void {
  const dialog = byId<HTMLDialogElement>("editor");
  const form = byId<HTMLFormElement>("editor-form");
  const kind = form.elements.namedItem("kind") as RadioNodeList;
  const target = byId<HTMLSelectElement>("editor-member");
  const name = byId<HTMLInputElement>("editor-name");
  const others = nearestFirst(
    members.filter((member) => member !== label),
    label,
  );

  byId("editor-title").replaceChildren(datum(label), " in ", datum(key));
  target.replaceChildren(...others.map((member) => new Option(member, member, false, member === suggestion)));
  target.onchange = () => {
    kind.value = "alias";
  };
  name.value = label;
  name.oninput = () => {
    kind.value = "member";
  };
  // An enum needs one member at least.
  for (const control of form.querySelectorAll<HTMLInputElement>("[data-needs-others]"))
    control.disabled = others.length === 0;
  kind.value = "member";
  byId("editor-cancel").onclick = () => dialog.close();
  form.onsubmit = () =>
    onEdit(
      kind.value === "alias"
        ? { kind: "alias", key, label, member: target.value }
        : { kind: kind.value as "member" | "invalid", key, label, name: name.value },
    );
  dialog.showModal();
}
