import { interrupt, isOutdated, start } from "../activities/current";
import { Icon } from "./icon";

interface Props {
  title: string;
  state: string;
  isBusy: boolean;
}

/** The two buttons of Run, Compare and Test, and the state beside them. */
export function StartStop({ title, state, isBusy }: Props) {
  return (
    <>
      <button id="start" class="primary" title="Ctrl-Enter" onClick={start}>
        <Icon name="play" /> {title}
      </button>
      <button id="stop" title="Esc" aria-label="Stop" disabled={!isBusy} onClick={interrupt}>
        <Icon name="stop" /> <span class="if-wide">Stop</span>
      </button>
      <span class="state" role="status" data-state={state}>
        {state}
        {isOutdated.value && state !== "ready" && <small>, since edited</small>}
      </span>
    </>
  );
}
