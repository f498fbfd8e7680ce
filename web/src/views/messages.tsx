// Errors, warnings and notices, each with a way to its place.

import type { Extent, Message } from "../engine/toolkit";
import type { Tab } from "../workspace/workspace";
import { inEditor } from "./editors";

interface Props {
  tab: Tab;
  messages: Message[];
  /** How many more there are. */
  more?: number;
}

function goTo(tab: Tab, { from }: Extent): void {
  inEditor(tab.id, (view) => {
    const anchor = Math.min(from, view.state.doc.length);
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
  });
}

export function Messages({ tab, messages, more = 0 }: Props) {
  if (messages.length === 0) return null;
  return (
    <ul class="messages">
      {messages.map(({ severity, text, place, extent, notes, hint }, index) => (
        <li key={index} class={severity}>
          {severity !== "notice" && <b>{severity}: </b>}
          {text}{" "}
          {extent ? (
            <button class="place" onClick={() => goTo(tab, extent)}>
              {place}
            </button>
          ) : (
            <code>{place}</code>
          )}
          {hint && <small class="hint">{hint}</small>}
          {notes.map((note, index) => (
            <small key={index}>{note}</small>
          ))}
        </li>
      ))}
      {more > 0 && <li class="notice">… and {more} more</li>}
    </ul>
  );
}

/** What went wrong outside the program. */
export function Failure({ text }: { text: string | undefined }) {
  if (text === undefined) return null;
  return (
    <ul class="messages" role="alert">
      <li class="error">{text}</li>
    </ul>
  );
}
