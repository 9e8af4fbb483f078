// The elements of one importer, and what the person has typed and unfolded in them.
import type { Edit } from "../protocol.js";

/** What has been typed and selected in a table of values. */
export interface TableDraft {
  search: string;
  member: string;
  rowsShown: number;
  scrollTop: number;
  /** The row that was last touched: Tab moves the focus to it, and Shift-click selects the range from it. */
  current: string | undefined;
  readonly selected: Set<string>;
}

/** View state that survives a redraw, and is reset for each new file. */
export class Memory {
  /** The names of the parts that are unfolded, or that show all their items. */
  readonly opened = new Set<string>();
  /** For each column whose table of values has been shown, whether it is unfolded. A table that has been shown stays. */
  readonly tables = new Map<string, boolean>();
  readonly drafts = new Map<string, TableDraft>();
  /** The replacements that were typed for bad cells but are not applied yet, keyed by the name of their box. */
  readonly typed = new Map<string, Edit & { kind: "mend" }>();
  cardPages = 1;
}

export class Screen {
  readonly root: HTMLElement;
  readonly edit: (...edits: Edit[]) => Promise<boolean>;
  memory = new Memory();

  constructor(root: HTMLElement, edit: Screen["edit"]) {
    this.root = root;
    this.edit = edit;
  }

  byId<Type extends HTMLElement = HTMLElement>(id: string): Type {
    return this.root.querySelector(`#${id}`) as Type;
  }

  labelled(name: string): HTMLElement | undefined {
    return this.root.querySelector<HTMLElement>(`[aria-label="${CSS.escape(name)}"]`) ?? undefined;
  }

  /** Redraws, and leaves the focus on the same control, or failing that on the nearest part of the importer around it. */
  keepingFocus(draw: () => void): void {
    const tree = this.root.getRootNode() as Document | ShadowRoot;
    const around: HTMLElement[] = [];
    for (
      let node = tree.activeElement as HTMLElement | null;
      node && this.root.contains(node);
      node = node.parentElement
    )
      around.push(node);
    const { selectionStart, selectionEnd } = (around[0] ?? {}) as Partial<HTMLInputElement>;
    draw();
    for (const old of around) {
      const name = old.getAttribute("aria-label");
      const node = old.isConnected ? old : name ? this.labelled(name) : undefined;
      if (!node || node.matches(":disabled") || node.closest("[hidden]")) continue;
      node.focus({ preventScroll: true });
      if (old === around[0] && node !== old && typeof selectionStart === "number")
        (node as HTMLInputElement).setSelectionRange(selectionStart, selectionEnd ?? selectionStart);
      if (tree.activeElement === node) return;
    }
  }

  /** A part that stays folded or unfolded through a redraw. */
  remembering(details: HTMLDetailsElement, name: string): HTMLDetailsElement {
    const { opened } = this.memory;
    details.open = opened.has(name);
    details.ontoggle = () => opened[details.open ? "add" : "delete"](name);
    return details;
  }
}
