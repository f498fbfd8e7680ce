// The line on which a program asks for input.

import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { letterOf } from "./letter";

interface Props {
  isAsking: boolean;
  give: (text: string, closed: boolean) => void;
}

/** It stays while it holds text, such as the last line of a paste, even if the program has gone on. */
export function Prompt({ isAsking, give }: Props) {
  const [hasText, setHasText] = useState(false);
  return isAsking || hasText ? <Field setHasText={setHasText} give={give} /> : null;
}

interface FieldProps extends Pick<Props, "give"> {
  setHasText: (hasText: boolean) => void;
}

function Field({ setHasText, give }: FieldProps) {
  const field = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const input = field.current;
    input?.focus();
    // The focus would be lost with the prompt, and the keyboard would have to start from the top.
    return () => {
      if (!input?.parentElement?.contains(document.activeElement)) return;
      const output = input.closest(".pane")?.querySelector<HTMLElement>(".output");
      output?.focus({ preventScroll: true });
    };
  }, []);

  /** Sends the first `length` characters of the field, and then `ending`. */
  function send(length: number, ending: string, closed: boolean): void {
    if (field.current === null) return;
    const { value } = field.current;
    field.current.value = value.slice(length);
    setHasText(field.current.value !== "");
    give(value.slice(0, length) + ending, closed);
  }

  /** As in a terminal, each whole line of a paste is sent at once. */
  function onInput({ currentTarget: { value } }: { currentTarget: HTMLTextAreaElement }): void {
    if (value.includes("\n")) send(value.lastIndexOf("\n") + 1, "", false);
    else setHasText(value !== "");
  }

  function onKey(event: KeyboardEvent): void {
    const isEnter = event.key === "Enter" && !event.ctrlKey && !event.metaKey && !event.isComposing;
    const isEnd = event.ctrlKey && letterOf(event) === "d";
    if (!isEnter && !isEnd) return;
    event.preventDefault();
    send(Infinity, isEnter ? "\n" : "", isEnd);
  }

  return (
    <div class="prompt">
      {/* An `input` element would join the lines of a paste. */}
      <textarea
        ref={field}
        rows={1}
        wrap="off"
        aria-label="A line of input"
        placeholder="The program asks for input"
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        onInput={onInput}
        onKeyDown={onKey}
      />
      <button onClick={() => send(Infinity, "\n", false)}>Send</button>
      <button title="Ctrl-D" onClick={() => send(Infinity, "", true)}>
        End input
      </button>
    </div>
  );
}
