// What is in view on the usual screens, and that it stays where it is.

import assert from "node:assert/strict";
import { test } from "node:test";

import { link, program } from "./links";
import { PHONE, SCREENS, shows, showsLines, SMALL_LAPTOP } from "./screens";
import { useSite, type Visit } from "./visit";

const { open, openTask } = useSite();

const MODES = { Run: "finished", Compare: "finished", Test: "finished", Watch: "paused" };
/** A tab gets a button for closing when it becomes the active one, so the tabs are left out. */
const FIXTURES = ".panel, .editor, .cm-line, .bar, textarea, button:not(.tabs *)";

async function press(visit: Visit, mode: string, state: string): Promise<void> {
  await visit.click(mode, ".modes");
  await visit.sees(`.${mode.toLowerCase()} .state`, state);
}

async function placesOf(visit: Visit, selector: string): Promise<string[]> {
  await visit.page.evaluate(() => document.fonts.ready);
  return visit.page.$$eval(selector, (all) =>
    all.map((one) => `${one.className} ${JSON.stringify(one.getBoundingClientRect())}`),
  );
}

/** Clicks into each editor that is on show, and asserts that nothing moves or changes. */
async function assertStillOnFocus(visit: Visit): Promise<void> {
  // The keys come with the first analysis of the codebox.
  await visit.sees(".palette button", /^>/);
  const [before, code] = [await placesOf(visit, FIXTURES), await visit.code()];
  for (const editor of await visit.page.$$(".cm-editor")) {
    const box = await editor.boundingBox();
    if (box === null) continue;
    await visit.page.mouse.click(box.x + 70, box.y + 14, { count: 2 });
    await visit.page.waitForFunction((it) => it.matches(".active .cm-focused"), {}, editor);
    assert.deepEqual(await placesOf(visit, FIXTURES), before);
  }
  assert.equal(await visit.code(), code);
}

for (const screen of SCREENS) {
  const size = `${screen.width}×${screen.height}`;

  test(`at ${size} nothing moves when an editor takes the focus, nor between the modes`, async () => {
    const visit = await open("", screen);
    await visit.click("Merriment", ".tabs");
    const frame = await placesOf(visit, ".programs, #stop, .modes");
    for (const [mode, state] of Object.entries(MODES)) {
      await visit.click("Merriment", ".tabs");
      await press(visit, mode, state);
      assert.deepEqual(await placesOf(visit, ".programs, #stop, .modes"), frame);
      await assertStillOnFocus(visit);
    }
    await visit.go("#lesson=merriment/turning");
    await visit.click("Run this");
    await visit.writes("42\nhello");
    await assertStillOnFocus(visit);
  });

  test(`at ${size} each mode has ten lines of code and its result in view`, async () => {
    const visit = await openTask("fizzbuzz", screen);
    const results = {
      Run: [".run .output", ".figures", "#input"],
      Compare: [".verdict", ".outputs .output", "#input"],
      Test: [".verdict", ".verdicts tbody tr:first-child"],
      Watch: [".pointer", "#play", "#time", ".next", ".stacks dd", ".watch .output"],
    };
    for (const [mode, state] of Object.entries(MODES)) {
      await press(visit, mode, state);
      await shows(visit, ".modes", ...results[mode as keyof typeof MODES]);
      await showsLines(visit, 10);
    }
    await press(visit, "Run", "finished");
    await visit.click("Profile");
    await shows(visit, ".coverage", ".run .output");
    await showsLines(visit, 10);
  });

  test(`at ${size} a failure is in view with its reason`, async () => {
    const cases = Array.from({ length: 20 }, (_, index) => ({
      input: "a",
      output: index === 17 ? "b" : "a",
    }));
    const visit = await open(link([program("mirth", "^,")], { mode: "test", cases }), screen);
    await visit.sees(".test .state, .verdict", "finished|19 passed, 1 failed");
    await shows(visit, ".verdict", ".verdicts .failed", ".trial-title", ".diff");

    // Pressing Test again brings the result back, from wherever the pane was scrolled to.
    await visit.click("Edit case 20");
    await visit.rewrite("[a],".repeat(3000) + "10/");
    await visit.click("Test", ".modes");
    await visit.sees(".test .state, .verdict", "finished|0 passed, 20 failed");
    await shows(visit, ".verdicts tbody tr:first-child", ".trial .error");
    await press(visit, "Run", "failed");
    await shows(visit, ".run .error");
  });

  test(`at ${size} a challenge shows its code and why it fails`, async () => {
    const visit = await open("#lesson=merriment/turning", screen);
    await shows(visit, ".lesson h3");
    await visit.click("Open the challenge");
    await visit.judges("fail");
    await shows(visit, ".findings", ".palette", ".verdicts .failed", ".trial .error");
    await showsLines(visit, 10);
  });
}

test("the next challenge opens with its code in view", async () => {
  const visit = await open("#lesson=start/what-a-stack-is", SMALL_LAPTOP);
  await visit.click("Open the challenge");
  await visit.rewrite("2 3 + 4 5 + * .");
  await visit.click("Check my answer");
  await visit.click("Next: Numbers and characters");
  await visit.click("Open the challenge");
  await visit.judges("fail");
  await shows(visit, ".cm-line", ".diff");
});

test("a phone goes back and forth between a lesson, its code and the reference", async () => {
  const visit = await open("#lesson=start/what-a-stack-is", PHONE);
  await visit.click("Open the challenge");
  await shows(visit, ".cm-line", ".diff");
  await visit.click("Lesson");
  await shows(visit, ".challenge .primary");
  await visit.click("Reference");
  await shows(visit, ".reference h2");
  await visit.click("Close the reference");
  await visit.click("Check my answer");
  await shows(visit, ".cm-line", ".diff");

  await visit.click("Reference");
  await visit.click("Idioms");
  await visit.click("Compare: Take the remainder of -7 by 3");
  await shows(visit, ".cm-line:is(.active *)", ".outputs .output");
});

test("a tap on a profile gives its count", async () => {
  const visit = await open(link([program("maentwrog", ": f 1 . ; 3 $f")]), PHONE);
  await visit.click("Profile");
  await visit.page.waitForSelector(".cm-content .shade");
  const { x, y } = await visit.pointAt(1, 5);
  await visit.page.touchscreen.tap(x, y);
  await visit.sees(".help .count", "3 steps");
  await shows(visit, ".help .count");
});

test("no two buttons have one name, and those that the manual names say so", async () => {
  const visit = await open("#lesson=start/what-a-stack-is", SMALL_LAPTOP);
  for (const [mode, state] of Object.entries(MODES)) {
    await press(visit, mode, state);
    const names = (await visit.texts("button")).map((name) => name.trim()).filter(Boolean);
    assert.deepEqual(names, [...new Set(names)]);
  }
  const phone = await open(link([program("mirth", "1.")]), PHONE);
  await phone.sees(".run .bar button:not(:has(svg))", "Profile|Keep as case");
  await shows(phone, ".run .bar button");
});
