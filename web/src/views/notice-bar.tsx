import type { ComponentChildren } from "preact";

import { isMild, notice } from "../notice";
import { Icon } from "./icon";

/** Characters that fit on any screen. A longer text may scroll, so the keyboard must reach it. */
const MAX_UNSCROLLED = 100;

export function NoticeBar() {
  if (notice.value === undefined) return null;
  const { text, leadsBack } = notice.value;
  return (
    <Bar text={text} isMild={isMild(notice.value)} onDismiss={() => (notice.value = undefined)}>
      {leadsBack && <button onClick={() => history.back()}>Go back</button>}
    </Bar>
  );
}

interface BarProps {
  text: string;
  /** Whether it is no warning. */
  isMild: boolean;
  onDismiss: () => void;
  /** Its buttons. */
  children: ComponentChildren;
}

/** A message across the foot of the page. There it can come and go without pushing the editor down. */
export function Bar({ text, isMild, onDismiss, children }: BarProps) {
  return (
    <div class={isMild ? "notice mild" : "notice"} role="alert">
      <p tabIndex={text.length > MAX_UNSCROLLED ? 0 : undefined}>{text}</p>
      {children}
      <button class="quiet" aria-label="Dismiss" onClick={onDismiss}>
        <Icon name="close" />
      </button>
    </div>
  );
}
