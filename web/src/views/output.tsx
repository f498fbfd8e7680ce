// A program's output, and the line on which it asks for input.

import { useLayoutEffect, useRef } from "preact/hooks";

import type { Tail } from "../activities/transcript";

/** Pixels from the end within which the view keeps following new output. */
const NEAR_END = 24;

interface Props {
  tail: Tail;
  /** Whether to keep the end in view. Output that came all at once is read from its start. */
  follows: boolean;
}

export function Output({ tail, follows }: Props) {
  const box = useRef<HTMLPreElement>(null);
  const isAtEnd = useRef(true);
  useLayoutEffect(() => {
    if (follows && isAtEnd.current) box.current?.scrollTo(0, box.current.scrollHeight);
  }, [tail, follows]);
  return (
    <>
      {tail.isCut && <p class="cut">Only the end of the output is shown.</p>}
      <pre
        class="output"
        ref={box}
        tabIndex={0}
        role="region"
        aria-label="Output"
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          isAtEnd.current = scrollHeight - scrollTop - clientHeight < NEAR_END;
        }}
      >
        {tail.pieces.map(({ text, isTyped }, index) =>
          isTyped ? <kbd key={index}>{text}</kbd> : text,
        )}
      </pre>
    </>
  );
}

export function Prompt({ give }: { give: (text: string, closed: boolean) => void }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => field.current?.focus(), []);

  function send(ending: string, closed: boolean): void {
    if (field.current === null) return;
    const { value } = field.current;
    field.current.value = "";
    give(value + ending, closed);
  }

  function onKey(event: KeyboardEvent): void {
    const isEnter = event.key === "Enter" && !event.ctrlKey && !event.metaKey && !event.isComposing;
    const isEnd = event.key === "d" && event.ctrlKey;
    if (!isEnter && !isEnd) return;
    event.preventDefault();
    send(isEnter ? "\n" : "", isEnd);
  }

  return (
    <div class="prompt">
      <input
        ref={field}
        aria-label="A line of input"
        placeholder="The program asks for input"
        autocapitalize="off"
        autocomplete="off"
        spellcheck={false}
        onKeyDown={onKey}
      />
      <button onClick={() => send("\n", false)}>Send</button>
      <button title="Ctrl-D" onClick={() => send("", true)}>
        End input
      </button>
    </div>
  );
}
