import assert from "node:assert/strict";
import { test } from "node:test";

import { box, useSite, type Visit } from "./visit";

const { openCode } = useSite();
const WATCH = { mode: "watch" };
const COUNT = "0[\n1+$9<[f]?][f]:f\n.";

async function slideTo(visit: Visit, time: number): Promise<void> {
  await visit.page.$eval(
    "input#time",
    (slider, time) => {
      slider.value = String(time);
      slider.dispatchEvent(new Event("input"));
    },
    time,
  );
}

test("steps go in, over, out and back, with stacks, variables, heap and calls", async () => {
  const visit = await openCode("maentwrog", "*p 2 alloc =p\n: set p 7 put ;\nset set 5 .", WATCH);
  await visit.sees(".pointer", "*p");
  await visit.click("Step");
  await visit.type("ssss");
  await visit.sees(".next", /call the word `set`/);
  await visit.sees(".variables dt, .variables dd", "p|4104|4104[2]|0 0");
  await visit.click("Step over");
  await visit.sees(".variables dd", "4104|7 0");
  await visit.type("ss");
  await visit.sees(".calls dt, .calls dd, .stacks dd", "4104|set|p.mw:3:5");
  await visit.click("Step out");
  await visit.sees(".pointer", "5");
  await visit.click("Continue");
  await visit.sees(".watch .state, .watch .output", "finished|5\n");
  await visit.click("Step back");
  await visit.sees(".pointer, .stacks dd, .watch .output", ".|5|");
});

test("breakpoints stop a run both ways, move with their code, and refuse a comment", async () => {
  const visit = await openCode("mirth", `${COUNT} [no]%`, WATCH);
  await visit.sees(".watch .state", "paused");
  await visit.page.locator(".cm-lineNumbers ::-p-text(2)").click();
  await visit.sees(".breakpoint, .has-breakpoint", "2|1");
  for (const stack of ["0", "1", "2"]) {
    await visit.click("Continue");
    await visit.sees(".watch .state, .stacks dd", `at a breakpoint|${stack}`);
  }
  await visit.click("Run back");
  await visit.sees(".stacks dd", "1");

  await visit.moveTo(3, 4);
  await visit.press("F9");
  await visit.sees(".refusal", "That text is never a step.");
  await visit.moveTo(1, 1);
  await visit.type("7\n");
  await visit.sees(".pointer", "7");
  await visit.click("Continue");
  await visit.sees(".has-breakpoint, .stacks dd", "3|7 0");
});

test("the slider covers the whole run before it has been played", async () => {
  const visit = await openCode("maentwrog", "*n : f n 1 + =n ; 1000000 $f n .", WATCH);
  await visit.sees(".clock", /^step 0 of \d{7}$/);
  const last = Number((await visit.texts(".clock"))[0]!.split(" ").at(-1));
  await visit.page.focus("#time");
  await visit.press("End");
  await visit.sees(".watch .state, .watch .output", "finished|1000000\n");
  await slideTo(visit, Math.round(last / 2));
  await visit.sees(".variables dd, .watch .output", /^(499999|500000)\|$/);
  await visit.press("ArrowLeft");
  await visit.sees(".clock", `step ${Math.round(last / 2) - 1} of ${last}`);
});

test("the slider passes over a library that is switched off, in both directions", async () => {
  const visit = await openCode("merriment", `{stdlib}\n${box("", ">73%np@")}`, WATCH);
  await visit.sees(".clock", /^step 0 of \d\d+$/);
  await visit.page.focus("#time");
  for (const [key, commands] of [
    ["ArrowRight", "73%np@"],
    ["ArrowLeft", "pn%37>"],
  ] as const) {
    for (const command of commands) {
      await visit.press(key);
      await visit.sees(".watch .state, .next .name, .calls h2", `paused|${command}|Calls: 0`);
    }
  }
  await visit.page.click("#libraries");
  await visit.type("s");
  await visit.sees(".calls h2", "Calls: 1");
  await visit.page.click("#libraries");
  await visit.sees(".next .name, .calls h2", "7|Calls: 0");
});

test("the keys work after choosing Watch, after giving input, and on a Cyrillic layout", async () => {
  const visit = await openCode("mirth", "1^234");
  await visit.click("Watch");
  await visit.sees(".pointer", "1");
  await visit.type("ss");
  await visit.page.waitForSelector(".prompt textarea:focus");
  await visit.type("s\n");
  await visit.sees(".pointer", "2");
  await visit.type("s");
  await visit.sees(".pointer", "3");

  const session = await visit.page.createCDPSession();
  const press = (key: string, code: string, modifiers = 0) =>
    session.send("Input.dispatchKeyEvent", { type: "keyDown", key, code, text: key, modifiers });
  await visit.page.focus("#speed");
  await press("ы", "KeyS");
  await visit.sees(".pointer", "4");
  const shift = 8;
  await press("Я", "KeyZ", shift);
  await visit.sees(".pointer", "1");
  await visit.page.type("#input", "ss");
  await visit.sees(".pointer, #input", "1|ss");
});

test("an endless run has an open end, and pauses", async () => {
  const visit = await openCode("mirth", "[f][f]:f", WATCH);
  await visit.sees(".clock", "step 0 of 50000000 or more");
  await visit.click("Continue");
  await visit.sees(".clock", /^step \d{7}/);
  await visit.click("Pause");
  await visit.sees(".watch .state", "paused");
});

test("playing goes at the chosen speed to the end, and then starts over", async () => {
  const visit = await openCode("mirth", COUNT, WATCH);
  await visit.sees(".watch .state", "paused");
  await visit.page.select("#speed", "1");
  await visit.click("Play");
  await visit.sees(".watch .state, .clock", /^playing\|step 2 of/);
  await visit.page.select("#speed", "128");
  await visit.sees(".watch .state, .watch .output", "finished|9");
  await visit.page.select("#speed", "1");
  await visit.click("Play");
  await visit.sees(".watch .state, .watch .output", "playing|");
});

test("Merriment's pointer has a heading and a trail, and can enter a library", async () => {
  const visit = await openCode("merriment", `{stdlib}\n${box("", ">73v", " @%<")}`, WATCH);
  await visit.sees(".pointer", ">");
  await visit.click("Step");
  await visit.type("sss");
  await visit.sees(".trail, .pointer, .next .end", ">|7|3|v|<|heading ↓ (0, 1)");
  const style = await visit.page.$eval(".pointer.heading", (cell) => cell.getAttribute("style"));
  assert.match(style!, /--right: 0; --down: 1/);
  await visit.sees(".live-line", /^######\|.*\|######$/);

  await visit.page.click("#libraries");
  await visit.type("s");
  await visit.sees(".elsewhere figcaption", /In <arrows.merry>:\d+:\d+/);
  await visit.sees(".cm-content .pointer", "<");
});

test("typed input is kept for replays, and a failure can be stepped back from", async () => {
  const visit = await openCode("mirth", "^,10/", WATCH);
  await visit.sees(".clock", "step 0 of 0 or more");
  await visit.click("Continue");
  await visit.page.waitForSelector(".prompt textarea:focus");
  await visit.type("cz\n");
  await visit.sees(".watch .messages b, .watch .output", "error: |c");
  await visit.click("Step back");
  await visit.sees(".pointer, .watch .state", "/|paused");
  await visit.click("Run back");
  await visit.sees(".clock", "step 0 of 5");
  await visit.click("Continue");
  await visit.sees(".watch .state, .watch .output", "failed|c");
});

test("a program that does not load says why, and starts once it is mended", async () => {
  const visit = await openCode("mirth", "1[", WATCH);
  await visit.sees(".watch .messages", /p.mrth:1:2: this `\[` is never closed/);
  await visit.append("]");
  await visit.sees(".pointer, .watch .messages", "1");
  await visit.append("]");
  await visit.sees(".pointer, .watch .state", "failed");
});
