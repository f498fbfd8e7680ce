// The keys that work anywhere on the page.

import { activity, interrupt, start } from "../activities/current";
import { Watch } from "../activities/watch";
import { saveActiveTab } from "../workspace/files";
import { letterOf } from "./letter";
import { onWatchKey } from "./watch-controls";

export function onKey(event: KeyboardEvent): void {
  const hasControl = (event.ctrlKey || event.metaKey) && !event.altKey;
  if (hasControl && letterOf(event) === "s") {
    event.preventDefault();
    saveActiveTab();
  } else if (document.querySelector("dialog[open]")) {
    return;
  } else if (hasControl && event.key === "Enter") {
    event.preventDefault();
    start();
  } else if (event.key === "Escape" && !event.defaultPrevented) {
    interrupt();
  } else if (activity.value instanceof Watch) {
    onWatchKey(activity.value, event);
  }
}
