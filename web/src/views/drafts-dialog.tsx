// The list of the visitor's own work.

import { useState } from "preact/hooks";

import { lessonNamed } from "../course/course";
import { excerpt } from "../engine/toolkit";
import { work } from "../work/current";
import type { Draft } from "../work/drafts";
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

/** When `draft` was edited, and how it stands among `all`. */
function detailsOf({ workId, time, isStored }: Draft, all: Draft[]): string {
  const isEarlier = all.some((other) => other.workId === workId && other.time > time);
  const details = [WHEN.format(new Date(time).getTime() || 0)];
  if (isEarlier) details.push("an earlier version");
  if (!isStored) details.push("not stored");
  return details.join(", ");
}

function Excerpts({ workspace }: { workspace: Workspace }) {
  const written = tabsWithText(workspace);
  if (written.length === 0) return <code>{workspace.input.slice(0, EXCERPT_LENGTH)}</code>;
  return written.map((tab) => <code key={tab.id}>{excerpt(tab)}</code>);
}

export function DraftsDialog({ onClose }: { onClose: () => void }) {
  const [drafts, setDrafts] = useState(() => work.drafts());

  function reopen(draft: Draft): void {
    work.reopen(draft);
    onClose();
  }

  function remove(draft: Draft): void {
    if (!confirm(`Delete this work for good?\n\n${titleOf(draft.workspace)}`)) return;
    work.delete(draft);
    setDrafts(work.drafts());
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
            <li key={draft.draftId}>
              <button class="quiet draft" onClick={() => reopen(draft)}>
                <b>{name}</b> <small>{detailsOf(draft, drafts)}</small>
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
