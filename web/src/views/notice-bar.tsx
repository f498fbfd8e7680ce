import { notice } from "../notice";
import { Icon } from "./icon";

export function NoticeBar() {
  if (notice.value === undefined) return null;
  const { text, leadsBack, isConfirmation } = notice.value;
  return (
    <div class={leadsBack || isConfirmation ? "notice mild" : "notice"} role="alert">
      <p>{text}</p>
      {leadsBack && <button onClick={() => history.back()}>Go back</button>}
      <button class="quiet" aria-label="Dismiss" onClick={() => (notice.value = undefined)}>
        <Icon name="close" />
      </button>
    </div>
  );
}
