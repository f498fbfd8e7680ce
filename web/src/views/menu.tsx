// The commands that need not be on show all the time.

import { useRef, useState } from "preact/hooks";

import { Icon } from "./icon";

interface Command {
  name: string;
  /** The key that does the same. */
  shortcut?: string;
  act: () => void;
}

export function Menu({ commands }: { commands: Command[] }) {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);

  /** A dialog gives the focus back to where it was, which must be a button that is still there. */
  function close(): void {
    opener.current?.focus();
    setOpen(false);
  }

  function onKey(event: KeyboardEvent): void {
    if (!isOpen || event.key !== "Escape") return;
    event.preventDefault();
    close();
  }

  function onFocusOut({ currentTarget, relatedTarget }: FocusEvent): void {
    const hasLeft = relatedTarget && !(currentTarget as Node).contains(relatedTarget as Node);
    if (hasLeft) setOpen(false);
  }

  return (
    <div class="menu" onKeyDown={onKey} onFocusOut={onFocusOut}>
      <button ref={opener} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon name="menu" /> <span class="if-wide">Menu</span>
      </button>
      {isOpen && <div class="backdrop" onClick={close} />}
      <div class="commands" hidden={!isOpen}>
        {commands.map(({ name, shortcut, act }) => (
          <button
            key={name}
            class="quiet"
            onClick={() => {
              close();
              act();
            }}
          >
            {name} <small aria-hidden="true">{shortcut}</small>
          </button>
        ))}
      </div>
    </div>
  );
}
