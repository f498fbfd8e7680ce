// Errors, warnings and notices, each with a way to its place.

import type { ComponentChildren } from "preact";

import type { Extent, Message } from "../engine/toolkit";
import type { Tab } from "../workspace/workspace";
import { inEditor } from "./editors";

interface Props {
  tab: Tab;
  messages: Message[];
  /** How many more there are. */
  more?: number;
  buttonsFor?: (message: Message) => ComponentChildren;
}

function goTo(tab: Tab, { from }: Extent): void {
  inEditor(tab.id, (view) => {
    const anchor = Math.min(from, view.state.doc.length);
    view.dispatch({ selection: { anchor }, scrollIntoView: true });
  });
}

export function Messages({ tab, messages, more = 0, buttonsFor }: Props) {
  if (messages.length === 0) return null;
  // The list may scroll, so the keyboard must be able to reach it, by a button or else by itself.
  const hasButtons = messages.some(({ extent }) => extent);
  return (
    <ul class="messages" aria-label="Messages" tabIndex={hasButtons ? undefined : 0}>
      {messages.map((message, index) => (
        <li key={index} class={message.severity}>
          <Wording tab={tab} message={message} />
          {buttonsFor?.(message)}
        </li>
      ))}
      {more > 0 && <li class="notice">… and {more} more</li>}
    </ul>
  );
}

function Wording({ tab, message }: { tab: Tab; message: Message }) {
  const { severity, text, place, extent, notes, hint } = message;
  return (
    <>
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
