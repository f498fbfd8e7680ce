// Starts the page.

import "./styles/index.css";

import { render } from "preact";

import { followWorkspace } from "./activities/current";
import { keepProgress } from "./course/progress";
import { loadToolkit } from "./engine/download";
import { reason } from "./notice";
import { App } from "./views/app";
import { followLessons } from "./views/side-panels";
import { restoreWork } from "./work/current";

async function start(loading: HTMLElement): Promise<void> {
  try {
    await loadToolkit();
    await restoreWork();
  } catch (error) {
    loading.textContent = `The playground could not start: ${reason(error)}`;
    return;
  }
  followWorkspace();
  followLessons();
  keepProgress();
  loading.remove();
  render(<App />, document.body);
  // Without one, as over plain HTTP, the page still works offline until it is closed.
  if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => {});
}

void start(document.getElementById("loading") as HTMLElement);
