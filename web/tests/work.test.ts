// Work never vanishes, or seems to.

import assert from "node:assert/strict";
import { test } from "node:test";

import { contentOf, link, program } from "./links";
import { box, FILE_PANE, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();
const NOTICE = "body > .notice p";

/** New, and a program in the Mirth tab. */
async function startWriting(): Promise<Visit> {
  const visit = await open();
  await visit.choose("New");
  await visit.click("Mirth", ".tabs");
  await visit.append("[mine],");
  return visit;
}

async function back(visit: Visit): Promise<void> {
  await visit.page.evaluate("history.back()");
}

test("work survives a reload at once, and comes back at the bare address", async () => {
  const visit = await openCode("mirth", "1");
  await visit.append("2..");
  await visit.reload();
  await visit.writes("21");
  await visit.append(" ");
  const later = await open();
  await later.holds("12.. ");
  await later.choose("My work");
  await later.sees(".draft code", "12..");
});

test("a link that is entered just as the address is written is not lost", async () => {
  const visit = await openCode("mirth", "1");
  // Making a link ends with `btoa`, so this changes the address at the worst moment.
  await visit.page.evaluate(`{
    const original = btoa;
    btoa = (text) => {
      btoa = original;
      location.hash = "lang=mw&code=5";
      return original(text);
    };
  }`);
  await visit.page.click(".modes button:last-child");
  await visit.holds("5");
});

test("neither a link, nor edits to it, nor a task or a closed tab replaces earlier work", async () => {
  const visit = await open(link([program("mirth", "[mine"), program("merthese", "")]));
  await visit.append("],");
  await visit.click("Close p.mrth");
  await visit.sees(NOTICE, "Closed p.mrth. The earlier version is kept under My work.");
  await visit.append("m");
  await visit.go("#lang=mw&code=5");
  await visit.holds("5");
  await visit.sees(NOTICE, "Your work on p.merth is kept under My work.");
  await visit.append(" .");
  await visit.page.select("#task", "hello");
  await visit.sees(`${FILE_PANE} .file-name`, "hello.mw");

  await visit.choose("My work");
  await visit.sees(".draft code", "5 .|m|[mine],");
  visit.page.once("dialog", (dialog) => dialog.accept());
  await visit.click("Delete p.merth", "dialog");
  await visit.sees(".draft code", "5 .|[mine],");
  await visit.page.click("li:last-child .draft");
  await visit.writes("mine");
});

test("two windows on one draft keep both versions", async () => {
  const first = await openCode("mirth", "");
  await first.append("1");
  const second = await open();
  await second.append("b");
  await first.page.bringToFront();
  await first.append("a");
  await first.choose("My work");
  await first.sees(".draft code", "1a|1b");
});

test("My work shows the tabs that have text, without borders", async () => {
  const visit = await startWriting();
  await visit.click("Maentwrog", ".tabs");
  await visit.append("1");
  await visit.press("Backspace");
  await visit.choose("My work");
  await visit.sees(".draft b, .draft code", "program.mrth|[mine],");
  await visit.sees("dialog p", /Safari clears it after seven days/);
  await visit.press("Escape");

  await visit.click("Merriment", ".tabs");
  await visit.append("");
  await visit.paste(box("Add", ">+@ "));
  await visit.choose("My work");
  await visit.sees(".draft b, .draft code", "program.merry, program.mrth|Add >+@|[mine],");
});

test("work with no text left is not listed", async () => {
  const visit = await openCode("mirth", "");
  await visit.append("1");
  await visit.press("Backspace");
  await visit.choose("My work");
  await visit.sees(".draft, dialog .faint", "Nothing yet.");
});

test("picking a task says where the work went, and Back and Forward lose no keystroke", async () => {
  const visit = await startWriting();
  await visit.page.select("#task", "hello");
  await visit.sees(NOTICE, "Your work on program.mrth is kept under My work.");
  await visit.append("7.");
  await back(visit);
  await visit.holds("[mine],");
  await visit.append("1.");
  await visit.page.evaluate("history.forward()");
  await visit.holds(/7\.$/);
  await back(visit);
  await visit.holds("[mine],1.");
  await visit.choose("My work");
  await visit.sees(".draft b", /^program.mrth\|hello[^|]*$/);
});

test("New, Generate, a draft and a closed tab each offer the way back", async () => {
  const visit = await startWriting();
  const leavings = [
    () => visit.choose("New"),
    () => visit.choose("Generate").then(() => visit.click("Generate", "dialog")),
    () => visit.click("Close program.mrth"),
    async () => {
      await visit.page.select("#task", "hello");
      await visit.append("7.");
      await back(visit);
      await visit.holds("[mine],");
      await visit.choose("My work");
      await visit.page.click(".draft");
    },
  ];
  for (const leave of leavings) {
    await leave();
    await visit.sees(NOTICE, /program.mrth.* is kept under My work/);
    await visit.click("Go back");
    await visit.holds("[mine],");
  }
});

test("a link that was never edited is not said to be kept, and a task needs no word", async () => {
  const visit = await openCode("mirth", "1.");
  await visit.page.select("#task", "hello");
  await visit.sees(NOTICE, "Closed p.mrth.");
  await visit.page.select("#task", "fizzbuzz");
  await visit.sees(`${NOTICE}, ${FILE_PANE} .file-name`, "fizzbuzz.mrth");
});

test("work that was deleted from My work is not said to be kept there", async () => {
  const visit = await startWriting();
  await visit.choose("My work");
  visit.page.once("dialog", (dialog) => dialog.accept());
  await visit.click("Delete program.mrth", "dialog");
  await visit.sees(".draft", "");
  await visit.press("Escape");
  await visit.page.select("#task", "hello");
  await visit.sees(NOTICE, "Closed program.mrth.");
});

test("files fill blank tabs first, and start new work only if they do not fit", async () => {
  const visit = await startWriting();
  await visit.upload({ "a.mw": "1 .", "b.mrth": "2." });
  await visit.sees(".file-name", "b.mrth|a.mw|program.merth|program.mrth");
  await visit.sees(NOTICE, "program.mrth is still open, in its own tab.");
  await visit.writes("2");

  await visit.upload({ "c.mw": "3 .", "d.mw": "4 ." });
  await visit.sees(".file-name", "c.mw|d.mw");
  await visit.sees(NOTICE, "Your work on b.mrth, a.mw, program.mrth is kept under My work.");
  await back(visit);
  await visit.holds("2.");
  await back(visit);
  await visit.holds("[mine],");
});

test("a task can be picked again after any change to it", async () => {
  const visit = await open();
  const picked = () => visit.page.$eval("select#task", (select) => select.value);
  const changes = [
    () => visit.click("Close hello.mrth"),
    () => visit.page.type("#input", "x"),
    () => visit.page.type("#seed", "1"),
  ];
  for (const change of changes) {
    await visit.page.select("#task", "hello");
    await visit.until(picked, "hello");
    await change();
    // A browser sends no event for picking what is picked already.
    await visit.until(picked, "");
  }
});

test("Ctrl-S saves the program", async () => {
  const visit = await openCode("mirth", "1");
  const saved = await visit.allowSaving();
  await visit.append("2..");
  await visit.press("Control+s");
  await visit.until(() => saved("p.mrth").toString(), "12..");
});

test("lasting storage is asked for once there is work to keep", async () => {
  const visit = await openCode("mirth", "1");
  await visit.page.evaluate("window.asked = 0; navigator.storage.persist = async () => asked++");
  await visit.append("2..");
  await visit.holds("12..");
  assert.equal(await visit.page.evaluate("asked"), 1);
});

test("the address is written when it may be read, and not at each pause", async () => {
  const visit = await openCode("mirth", "1", { mode: "watch" });
  const inAddress = () => contentOf(visit.page.url()).programs[0]!.code;
  await visit.append("2");
  await visit.sees(".clock", "step 0 of 2");
  assert.equal(inAddress(), "1");

  const occasions = [
    () => visit.press("Control+Enter"),
    () =>
      visit
        .click("Share")
        .then(() => visit.sees("#link", /v1/))
        .then(() => visit.press("Escape")),
    () => visit.page.evaluate("dispatchEvent(new Event('blur'))"),
    () => open(),
  ];
  for (const occasion of occasions) {
    await visit.append("3");
    const code = await visit.code();
    await occasion();
    await visit.until(inAddress, code);
  }
});

test("a healthy run goes on after the tab was frozen for minutes", async () => {
  const visit = await openCode("mirth", "");
  // On waking, a browser fires each timer that is overdue, once.
  await visit.page.evaluate(`{
    const timers = new Map();
    for (const [set, clear] of [["setTimeout", "clearTimeout"], ["setInterval", "clearInterval"]]) {
      const [start, stop] = [window[set], window[clear]];
      window[set] = (act, delay) => { const id = start(act, delay); timers.set(id, act); return id; };
      window[clear] = (id) => { timers.delete(id); stop(id); };
    }
    window.wake = () => [...timers.values()].forEach((act) => act());
  }`);
  await visit.append("[up], [f][f]:f");
  await visit.press("Control+Enter");
  await visit.writes("up", "running");
  await visit.page.evaluate("wake()");
  const figures = (await visit.texts(".figures"))[0];
  await visit.until(async () => (await visit.texts(".figures"))[0] !== figures, true);
  await visit.writes("up", "running");
});
