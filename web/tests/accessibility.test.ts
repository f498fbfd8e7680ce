// The site with no network, no mouse, little room, and in the dark.

import assert from "node:assert/strict";
import { test } from "node:test";

import { serve } from "../build/serve";
import { useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

/** Presses Tab until the focus is on what `selector` finds. */
async function tabTo(visit: Visit, selector: string): Promise<void> {
  for (let presses = 0; presses < 80; presses++) {
    if (await visit.page.$(`${selector}:focus`)) return;
    await visit.press("Tab");
  }
  assert.fail(`Tab never reaches ${selector}`);
}

test("once loaded, it runs and reloads with the server gone", async () => {
  const { server, url } = await serve(0, "/elsewhere/");
  let visit;
  try {
    visit = await open("#lang=mirth&code=1.", undefined, url);
    await visit.page.evaluate("navigator.serviceWorker.ready.then(() => {})");
  } finally {
    server.close();
    server.closeAllConnections();
  }
  await visit.append("2.");
  await visit.press("Control+Enter");
  await visit.writes("12");
  await visit.reload();
  await visit.writes("12");
  await visit.page.select("#task", "hello");
  await visit.writes("Hello, world!\n");
});

test("the keyboard alone edits, runs, stops, steps and shares", async () => {
  const visit = await openCode("mirth", "");
  await tabTo(visit, ".cm-content");
  await visit.type("7.[f][f]:f");
  await tabTo(visit, "#start");
  await visit.press("Enter");
  await visit.writes("7", "running");
  await visit.press("Escape");
  await visit.writes("7", "stopped");

  await tabTo(visit, ".modes button:last-child");
  await visit.press("Space");
  await visit.sees(".watch .state", "paused");
  await tabTo(visit, "#play");
  await visit.type("ssz");
  await visit.sees(".pointer, .stacks dd", ".|7");

  await tabTo(visit, ".actions button:last-child");
  await visit.press("Enter");
  await visit.sees("#link", /#v1=/);
  await visit.press("Escape");
  await visit.sees("dialog, button:focus", "Share");
});

test("at phone width nothing sticks out, and the first screen has the output", async () => {
  const visit = await open("", { width: 360, height: 740, isMobile: true, hasTouch: true });
  await visit.writes(/^1\n2/);
  assert.ok((await visit.page.$eval(".output", (box) => box.getBoundingClientRect().top)) < 700);
  await visit.page.select("#task", "hello");
  await visit.click("Reference");
  for (const [mode, state] of [
    ["Run", "finished"],
    ["Compare", "finished"],
    ["Watch", "paused"],
  ]) {
    await visit.click(mode!, ".modes");
    await visit.sees(".state", state!);
    const sticking = await visit.page.$$eval("button, select, input, .panel", (all) =>
      all
        .filter((one) => !one.closest(".tabs") && one.getBoundingClientRect().right > 360)
        .map((one) => one.textContent),
    );
    assert.deepEqual(sticking, []);
    assert.equal(await visit.page.evaluate("document.documentElement.scrollWidth"), 360);
  }
});

function luminance(colour: string): number {
  const linear = (part: number) =>
    part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4;
  const [red, green, blue] = colour.match(/\d+/g)!.map((part) => linear(Number(part) / 255));
  return 0.2126 * red! + 0.7152 * green! + 0.0722 * blue!;
}

test("light and dark both give code and messages a contrast of 4.5", async () => {
  const visit = await openCode("mirth", "[a]% [b], [1][f]: f 0/");
  await visit.sees(".role-use, .messages b", "f|error: ");
  for (const scheme of ["light", "dark"]) {
    await visit.page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    const panel = await visit.page.$eval(".panel", (one) => getComputedStyle(one).backgroundColor);
    assert.equal(luminance(panel) > 0.5, scheme === "light");
    const inks = await visit.page.$$eval("[class^=role-], .state, .output, .messages b", (all) =>
      all.map((one) => getComputedStyle(one).color),
    );
    for (const ink of inks) {
      const [darker, lighter] = [luminance(ink), luminance(panel)].sort((a, b) => a - b);
      assert.ok((lighter! + 0.05) / (darker! + 0.05) >= 4.5, `${ink} on ${panel}`);
    }
  }
});
