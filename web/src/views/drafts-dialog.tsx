// The list of the visitor's own work.

import { useState } from "preact/hooks";

import { lessonNamed } from "../course/course";
import { excerpt } from "../engine/toolkit";
import { deleteDraft, type Draft, listDrafts } from "../workspace/drafts";
import { open } from "../workspace/persistence";
import { namesOf, tabsWithText, type Workspace } from "../workspace/workspace";
import { Dialog } from "./dialog";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
/** Characters shown of the input, where there is no program to show. */
const EXCERPT_LENGTH = 80;

function titleOf(workspace: Workspace): string {
  const names = namesOf(workspace) || "No program";
  const lesson = lessonNamed(workspace.lesson?.id);
  return lesson ? `${names}, from the lesson “${lesson.title}”` : names;
}

function Excerpts({ workspace }: { workspace: Workspace }) {
  const written = tabsWithText(workspace);
  if (written.length === 0) return <code>{workspace.input.slice(0, EXCERPT_LENGTH)}</code>;
  return written.map((tab) => <code key={tab.id}>{excerpt(tab)}</code>);
}

export function DraftsDialog({ onClose }: { onClose: () => void }) {
  const [drafts, setDrafts] = useState(listDrafts);

  function reopen({ workspace, slot }: Draft): void {
    open(workspace, slot);
    onClose();
  }

  function remove(draft: Draft): void {
    if (!confirm(`Delete this work for good?\n\n${titleOf(draft.workspace)}`)) return;
    deleteDraft(draft.slot);
    setDrafts(listDrafts());
  }

  return (
    <Dialog title="My work" onClose={onClose}>
      <p>
        Whatever you edit is kept here, in this browser. Opening a link, a task or a file never
        replaces it. Safari clears it after seven days without a visit, and any browser does when
        you clear the site's data, so save what matters as a file.
      </p>
      <ul class="drafts">
        {drafts.map((draft) => {
          const name = titleOf(draft.workspace);
          return (
            <li key={draft.slot.key}>
              <button class="quiet draft" onClick={() => reopen(draft)}>
                <b>{name}</b> <small>{WHEN.format(draft.saved.getTime() || 0)}</small>
                <Excerpts workspace={draft.workspace} />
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
