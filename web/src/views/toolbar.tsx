import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  class: string;
  label: string;
  children: ComponentChildren;
}

const MOVES: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Buttons that are one stop for the Tab key. The arrow keys, Home and End move among them. */
export function Toolbar({ class: className, label, children }: Props) {
  const toolbar = useRef<HTMLDivElement>(null);
  const buttons = () => [...(toolbar.current?.querySelectorAll("button") ?? [])];
  useLayoutEffect(() => buttons().forEach((button, index) => (button.tabIndex = index ? -1 : 0)));

  function onKey(event: KeyboardEvent): void {
    const enabled = buttons().filter((button) => !button.disabled);
    const here = enabled.findIndex((button) => button === event.target);
    const move = MOVES[event.key];
    const index = move ? (here + move) % enabled.length : { Home: 0, End: -1 }[event.key];
    if (index === undefined || event.altKey) return;
    event.preventDefault();
    enabled.at(index)?.focus();
  }

  return (
    <div
      ref={toolbar}
      class={className}
      role="toolbar"
      aria-label={label}
      onKeyDown={onKey}
      // A press must not take the focus from the editor, or a phone would put its keyboard away.
      onMouseDown={(event) => event.preventDefault()}
    >
      {children}
    </div>
  );
}
