import { isOutdated } from "../activities/current";

/** How a run, a comparison or a test stands, and whether it is still about the text in the editor. */
export function State({ state }: { state: string }) {
  return (
    <span class="state" role="status" data-state={state}>
      {state}
      {isOutdated.value && state !== "ready" && (
        <>
          , <small>since edited</small>
        </>
      )}
    </span>
  );
}
