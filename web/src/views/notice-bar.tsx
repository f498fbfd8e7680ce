import { notice } from "../notice";
import { Icon } from "./icon";

/** Characters that fit on any screen. A longer text may scroll, so the keyboard must reach it. */
const MAX_UNSCROLLED = 100;

export function NoticeBar() {
  if (notice.value === undefined) return null;
  const { text, leadsBack, isConfirmation } = notice.value;
  const isLong = text.length > MAX_UNSCROLLED;
  return (
    <div class={leadsBack || isConfirmation ? "notice mild" : "notice"} role="alert">
      <p tabIndex={isLong ? 0 : undefined}>{text}</p>
      {leadsBack && <button onClick={() => history.back()}>Go back</button>}
      <button class="quiet" aria-label="Dismiss" onClick={() => (notice.value = undefined)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
