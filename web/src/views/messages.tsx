// Errors, warnings and notices, each with a way to its place.

import type { ComponentChildren } from "preact";

import type { Location, Message } from "../engine/toolkit";
import { change, type Tab, workspace } from "../workspace/workspace";
import { inEditor } from "./editors";

interface Props {
  /** The tabs as they were when the messages were made. */
  tabs: Tab[];
  messages: Message[];
  /** How many more there are. */
  more?: number;
  buttonsFor?: (message: Message) => ComponentChildren;
}

function goTo(tabs: Tab[], { file, extent }: Location): void {
  const id = tabs.find(({ name }) => name === file)?.id;
  const active = workspace.value.tabs.findIndex((tab) => tab.id === id);
  if (id === undefined || active < 0) return;
  const moveCursor = () =>
    inEditor(id, (view) => {
      const anchor = Math.min(extent.from, view.state.doc.length);
      view.dispatch({ selection: { anchor }, scrollIntoView: true });
    });
  if (active === workspace.value.active) {
    moveCursor();
  } else {
    change({ active });
    // The editor cannot take the focus until its tab is on show.
    requestAnimationFrame(moveCursor);
  }
}

export function Messages({ tabs, messages, more = 0, buttonsFor }: Props) {
  if (messages.length === 0) return null;
  // The list may scroll, so the keyboard must be able to reach it, by a button or else by itself.
  const hasButtons = messages.some(({ location }) => location);
  return (
    <ul class="messages" aria-label="Messages" tabIndex={hasButtons ? undefined : 0}>
      {messages.map((message, index) => (
        <li key={index} class={message.severity}>
          <Wording tabs={tabs} message={message} />
          {buttonsFor?.(message)}
        </li>
      ))}
      {more > 0 && <li class="notice">… and {more} more</li>}
    </ul>
  );
}

function Wording({ tabs, message }: { tabs: Tab[]; message: Message }) {
  const { severity, text, place, location, notes, hint } = message;
  return (
    <>
      {severity !== "notice" && <b>{severity}: </b>}
      {text}{" "}
      {location ? (
        <button class="place" onClick={() => goTo(tabs, location)}>
          {place}
        </button>
      ) : (
        <code>{place}</code>
      )}
      {hint && <small class="hint">{hint}</small>}
      {notes.map((note, index) => (
        <small key={index}>{note}</small>
      ))}
    </>
  );
}

/** What went wrong outside the program. */
export function Failure({ text }: { text: string | undefined }) {
  if (text === undefined) return null;
  return (
    <div class="messages" role="alert" tabIndex={0}>
      <p class="error">{text}</p>
    </div>
  );
}
