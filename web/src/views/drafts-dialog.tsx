// The list of the visitor's own work.

import { useState } from "preact/hooks";

import { deleteDraft, type Draft, listDrafts } from "../workspace/drafts";
import { open } from "../workspace/persistence";
import { activeOf } from "../workspace/workspace";
import { Dialog } from "./dialog";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const EXCERPT_LENGTH = 80;

export function DraftsDialog({ onClose }: { onClose: () => void }) {
  const [drafts, setDrafts] = useState(listDrafts);

  function reopen({ workspace, slot }: Draft): void {
    open(workspace, slot);
    onClose();
  }

  function remove(draft: Draft): void {
    if (!confirm("Delete this work for good?")) return;
    deleteDraft(draft);
    setDrafts(listDrafts());
  }

  return (
    <Dialog title="My work" onClose={onClose}>
      <p>
        Whatever you edit is kept here, in this browser. Opening a link, a task or a file never
        replaces it.
      </p>
      <ul class="drafts">
        {drafts.map((draft) => {
          const { name, code } = activeOf(draft.workspace);
          return (
            <li key={draft.slot.key}>
              <button class="quiet draft" onClick={() => reopen(draft)}>
                <b>{name}</b> <small>{WHEN.format(draft.saved.getTime() || 0)}</small>
                <code>{code.slice(0, EXCERPT_LENGTH)}</code>
              </button>
              <button class="quiet" aria-label={`Delete ${name}`} onClick={() => remove(draft)}>
                Delete
              </button>
            </li>
          );
        })}
      </ul>
      {drafts.length === 0 && <p class="faint">Nothing yet.</p>}
    </Dialog>
  );
}
