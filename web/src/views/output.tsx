// A program's output.

import { useLayoutEffect, useRef, useState } from "preact/hooks";

import type { Tail } from "../activities/transcript";
import { letterOf } from "./letter";

/** Pixels from the end within which the view keeps following new output. */
const NEAR_END = 24;

interface Props {
  tail: Tail;
  /** Whether to keep the end in view. Output that came all at once is read from its start. */
  follows: boolean;
  /** The start of the output, if that is kept. */
  head?: () => string;
}

/** In an output, Ctrl-A selects that alone and not the whole page. */
export function selectAllWithin(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || letterOf(event) !== "a") return;
  event.preventDefault();
  getSelection()?.selectAllChildren(event.currentTarget as Node);
}

export function Output({ tail, follows, head }: Props) {
  const box = useRef<HTMLPreElement>(null);
  const isAtEnd = useRef(true);
  /** The start of the output, while it is shown in place of the end. */
  const [start, setStart] = useState<string | undefined>(undefined);
  const showsStart = start !== undefined;
  useLayoutEffect(() => {
    isAtEnd.current = !showsStart;
    if (showsStart) box.current?.scrollTo(0, 0);
  }, [showsStart]);
  useLayoutEffect(() => {
    if (follows && isAtEnd.current && !showsStart)
      box.current?.scrollTo(0, box.current.scrollHeight);
  }, [tail, follows, showsStart]);
  const pieces = showsStart ? [{ text: start, isTyped: false }] : tail.pieces;
  return (
    <>
      {tail.isCut && (
        <div class="cut-bar">
          <p class="cut">Only the {showsStart ? "start" : "end"} of the output is shown.</p>
          {head && (
            <button class="quiet" onClick={() => setStart(showsStart ? undefined : head())}>
              Show the {showsStart ? "end" : "start"}
            </button>
          )}
        </div>
      )}
      <pre
        class="output"
        ref={box}
        tabIndex={0}
        role="region"
        aria-label="Output"
        onKeyDown={selectAllWithin}
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          isAtEnd.current = scrollHeight - scrollTop - clientHeight < NEAR_END;
        }}
      >
        {pieces.map(({ text, isTyped }, index) => (isTyped ? <kbd key={index}>{text}</kbd> : text))}
      </pre>
    </>
  );
}
