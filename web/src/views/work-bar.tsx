// What the visitor must know about their work for as long as it holds. No notice replaces it.

import { useState } from "preact/hooks";

import { work } from "../work/current";
import { namesOf, workspace } from "../workspace/workspace";
import { Bar } from "./notice-bar";

function warnings(): string[] {
  const refused = new Set(work.autosave.unstored.value.map((draft) => namesOf(draft.workspace)));
  const texts = [];
  if (refused.size > 0) {
    texts.push(
      `This browser will not store your work on ${[...refused].join(", ") || "the input"}, ` +
        "so it ends with this window. Save a file or copy the link, or make room in My work.",
    );
  }
  if (work.autosave.isDeleted.value) {
    const names = namesOf(workspace.value) || "the input";
    texts.push(`This version of ${names} is no longer under My work. An edit puts it back.`);
  }
  return texts;
}

export function WorkBar() {
  const [dismissed, setDismissed] = useState("");
  const later = work.autosave.later.value;
  const texts = warnings();
  const text = [...texts, ...(later ? ["There is a later version of this work."] : [])].join(" ");
  // What was dismissed is said again about other work.
  const saying = `${work.openings.value} ${text}`;
  if (text === "" || saying === dismissed) return null;
  return (
    <Bar text={text} isMild={texts.length === 0} onDismiss={() => setDismissed(saying)}>
      {later && <button onClick={() => work.reopen(later)}>Open the latest</button>}
    </Bar>
  );
}
