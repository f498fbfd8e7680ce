// The built site on a local server, in a browser of the system's.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer, { type Browser } from "puppeteer-core";

const PROGRAMS = {
  chrome: ["chromium", "chromium-browser", "google-chrome"],
  firefox: ["firefox-esr", "firefox"],
};

/** `CHROME` or `FIREFOX` may hold the path of the program. */
export function launch(browser: keyof typeof PROGRAMS = "chrome"): Promise<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = PROGRAMS[browser].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env[browser.toUpperCase()] ?? paths.find(existsSync);
  if (executablePath === undefined) throw new Error(`install ${PROGRAMS[browser].join(" or ")}`);
  // Chromium has no sandbox for root, nor in many containers. It only ever opens this site.
  const args = browser === "chrome" ? ["--no-sandbox"] : [];
  return puppeteer.launch({ browser, executablePath, args });
}
