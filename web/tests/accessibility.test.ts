// The site with no mouse, with little room, in the dark and with weak eyes.

import assert from "node:assert/strict";
import { test } from "node:test";

import axe from "axe-core";

import { LESSONS } from "./lessons";
import { link, program } from "./links";
import { PHONE, shows } from "./screens";
import { box, useSite, type Visit } from "./visit";

const { open, openCode, openTask } = useSite();

const PHONE_ON_ITS_SIDE = { ...PHONE, width: 844, height: 390 };

/** Presses Tab until the focus is on what `selector` finds, and returns how often. */
async function tabTo(visit: Visit, selector: string): Promise<number> {
  for (let presses = 0; presses < 80; presses++) {
    if (await visit.page.$(`${selector}:focus`)) return presses;
    await visit.press("Tab");
  }
  assert.fail(`Tab never reaches ${selector}`);
}

test("Run is two keys from the top of the page, and two from the editor", async () => {
  const visit = await open();
  await visit.writes(/Hello/);
  await visit.press("Tab", "Enter");
  assert.equal(await tabTo(visit, "#start"), 0);
  await visit.click("Merriment", ".tabs");
  await visit.writes(/Hello/);
  await visit.sees(".palette button", /^>/);
  await visit.page.focus(".cm-content");
  assert.equal(await tabTo(visit, "#start"), 2);
});

test("the arrow keys move among the tools of a codebox", async () => {
  const visit = await openCode("merriment", box("", "> "));
  await visit.moveTo(4, 3);
  await tabTo(visit, ".grid-tools button");
  await visit.sees(".palette button", "↊|↋");
  await visit.press("End");
  await visit.page.waitForSelector(".east:focus");
  await visit.press("Home", "ArrowRight", "ArrowRight", "Enter");
  await visit.holds(box("", ">↋"));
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

  await tabTo(visit, ".actions > button:last-of-type");
  await visit.press("Enter");
  await visit.sees("#link", /#v1=/);
  await visit.press("Escape");
  await visit.sees("dialog, button:focus", "Share");

  await visit.press("Tab", "Enter", "Tab", "Escape");
  await visit.page.waitForSelector(".menu > [aria-expanded=false]:focus");
  await visit.press("Enter");
  await tabTo(visit, ".commands button:last-child");
  await visit.press("Enter");
  await visit.sees("dialog h2", "Help");
  await visit.press("Escape");
  await visit.sees("dialog, button:focus", " Menu");
});

const NARROW_PHONE = { ...PHONE, width: 360, height: 740 };

async function assertNothingSticksOut(visit: Visit): Promise<void> {
  const sticking = await visit.page.$$eval("button, select, input, textarea, .panel", (all) =>
    all
      .filter(
        (one) =>
          !one.closest(".tabs, .verdicts, .grid-tools") && one.getBoundingClientRect().right > 360,
      )
      .map((one) => one.textContent),
  );
  assert.deepEqual(sticking, []);
  assert.equal(await visit.page.evaluate("document.documentElement.scrollWidth"), 360);
}

test("at phone width nothing sticks out, and the first screen has the output", async () => {
  const visit = await open("", NARROW_PHONE);
  await visit.writes("Hello, world!\n");
  assert.ok((await visit.page.$eval(".output", (box) => box.getBoundingClientRect().top)) < 700);
  await visit.click("Reference");
  await assertNothingSticksOut(visit);
  await visit.click("Reference");
  await visit.click("Merriment", ".tabs");
  for (const [mode, state] of [
    ["Run", "finished"],
    ["Compare", "finished"],
    ["Watch", "paused"],
    ["Test", "finished"],
  ]) {
    await visit.click(mode!, ".modes");
    await visit.sees(".state", state!);
    await assertNothingSticksOut(visit);
  }
  await visit.click("Add case");
  await visit.page.waitForSelector(".case-form");
  await assertNothingSticksOut(visit);
});

test("at phone width nothing sticks out of a lesson", async () => {
  const visit = await open("#lesson=start/what-a-stack-is", NARROW_PHONE);
  for (const [index, { title }] of LESSONS.entries()) {
    if (index > 0) await visit.click("Next lesson");
    await visit.sees(".lesson h3", new RegExp(`${title}$`));
    await visit.page.$$eval(".challenge details", (all) => all.forEach((one) => (one.open = true)));
    await assertNothingSticksOut(visit);
  }
});

for (const screen of [PHONE, PHONE_ON_ITS_SIDE]) {
  test(`at ${screen.width}×${screen.height} Watch has the step, the controls and the output in view`, async () => {
    const visit = await open("", screen);
    for (const language of ["Merriment", "Maentwrog"]) {
      await visit.click(language, ".tabs");
      await visit.click("Watch", ".modes");
      await visit.sees(".watch .state", "paused");
      await visit.click("Continue");
      await visit.sees(".watch .state", "finished");
      await visit.click("Step back");
      await visit.sees(".watch .state", "paused");
      await shows(visit, ".active .pointer", "#play", ".controls", "#time", ".output");
    }
  });

  test(`at ${screen.width}×${screen.height} the palette's keys fit a finger`, async () => {
    const visit = await openTask("fizzbuzz", screen);
    await visit.sees(".palette button", /^>/);
    const sides = await visit.page.$$eval(".palette button", (all) =>
      all.flatMap((key) => [key.offsetWidth, key.offsetHeight]),
    );
    assert.ok(sides.length > 0 && Math.min(...sides) >= 44, sides.join());
  });
}

/** What `axe-core` finds wrong with the page as it is, in light and in dark. */
async function violations(visit: Visit): Promise<string[]> {
  await visit.page.evaluate(axe.source);
  const found = [];
  for (const scheme of ["light", "dark"]) {
    await visit.page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }]);
    const result = (await visit.page.evaluate("axe.run()")) as axe.AxeResults;
    for (const { id, nodes } of result.violations) {
      found.push(...nodes.map((node) => `${scheme}, ${id}: ${node.html} ${node.failureSummary}`));
    }
  }
  return found;
}

/** A function that waits for a text, and then asserts that `axe-core` finds nothing. */
function checkerOf(visit: Visit) {
  return async (selector: string, expected: RegExp) => {
    await visit.sees(selector, expected);
    assert.deepEqual(await violations(visit), []);
  };
}

const FAULTY = [
  program("maentwrog", "*v 2 =v rem note ; : f v 3 max 0 / ;\n1 . f twise"),
  program("merriment", `{stdlib}\nnote\n${box("", '>"a"o1v', "@ pn  <")}\n${box("Box", "x@ ")}`),
  program("merthese", "eek"),
  program("mirth", "[a]% [[long\n],f][f]: [b], f"),
];

for (const [device, screen] of Object.entries({ desktop: undefined, phone: PHONE })) {
  test(`axe-core finds nothing in any mode on a ${device}`, async () => {
    const visit = await open("", screen);
    const check = checkerOf(visit);
    await check(".welcome p, .state", /learn.*finished/);
    await visit.click("Merriment", ".tabs");
    await check(".run .state, .palette button", /^>.*\|finished/);
    await visit.click("Profile");
    await check(".coverage", /^100%/);
    await visit.click("Profile");
    await visit.click("Compare", ".modes");
    await check(".verdict", /agree/);
    await visit.click("Watch", ".modes");
    await visit.sees(".watch .state", "paused");
    await visit.page.click("#libraries");
    await visit.type("s");
    await check(".clock", /^step 1 /);

    await visit.go(link(FAULTY));
    await visit.click("Options", ".active");
    await check(".active .fix, .run .state", /Turn on prelude.*failed/);
    await visit.click("Compare", ".modes");
    await check(".verdict", /differ/);
    await visit.click("Watch", ".modes");
    await visit.click("Merriment", ".tabs");
    await visit.sees(".watch .state", "paused");
    await visit.type("s");
    await check(".elsewhere figcaption", /arrows/);
    await visit.page.click("#libraries");
    await visit.type("ssss");
    await check(".active .pointer", /^1$/);
  });

  test(`axe-core finds nothing in the course or in Test on a ${device}`, async () => {
    const visit = await open("#lesson=mirth/reading-and-shuffling", screen);
    const check = checkerOf(visit);
    await visit.click("Open the challenge");
    await visit.page.$$eval(".challenge details", (all) => all.forEach((one) => (one.open = true)));
    await check(".test .state, .diff", /^finished.*abba/s);
    await visit.rewrite("^$, ^$, ,,");
    await visit.click("Test", ".modes");
    await check(".solved p", /Solved/);
    if (screen) await visit.click("Lesson");
    await check(".challenge h4", /solved/);
    await visit.click("All lessons");
    await check(".contents p", /solved 1 /);

    await visit.click("Leave the course");
    await visit.page.select("#task", "rot13");
    await visit.click("Test", ".modes");
    await visit.click("Add case");
    await visit.page.click("[name=expects-error]");
    await check(".test .state", /since edited/);
  });
}

test("axe-core finds nothing in a dialog, a prompt, a selection or a long output", async () => {
  const visit = await open(link([program("mirth", "99*$*[[a\n],]T^", ["--prelude"]), FAULTY[1]!]));
  await visit.sees(".run .state", "asking");
  assert.deepEqual(await violations(visit), []);
  await visit.click("Merriment", ".tabs");
  await visit.moveTo(5, 2);
  await visit.type("1");
  await visit.press("Shift+ArrowRight");
  assert.deepEqual(await violations(visit), []);
  await visit.click("Menu");
  assert.deepEqual(await violations(visit), []);
  await visit.press("Escape");
  for (const dialog of ["Share", "Generate", "My work", "Help"]) {
    await (dialog === "Share" ? visit.click(dialog) : visit.choose(dialog));
    await visit.sees("dialog h2", dialog);
    assert.deepEqual(await violations(visit), []);
    await visit.press("Escape");
  }

  await visit.click("Compare", ".modes");
  await visit.click("All tasks");
  await visit.sees(".gallery-verdict", /passed/);
  assert.deepEqual(await violations(visit), []);
  await visit.press("Escape");
  await visit.click("Reference");
  await visit.click("Idioms", ".reference");
  await visit.page.type(".reference input", "%");
  assert.deepEqual(await violations(visit), []);
});
