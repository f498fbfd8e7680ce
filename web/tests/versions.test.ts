// Versions of one piece of work, in a real browser: windows, a full storage, Back, and files.
// `work-property.test.ts` tries the same rules on many more paths.

import assert from "node:assert/strict";
import { test } from "node:test";

import { contentOf } from "./links";
import { box, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();
const NOTICE = "body > .notice p";
const LATER = "There is a later version of this work.";
const MIRROR = "#lesson=mirth/reading-and-shuffling";

async function listsInMyWork(visit: Visit, selector: string, expected: string | RegExp) {
  await visit.page.bringToFront();
  await visit.choose("My work");
  await visit.sees(selector, expected);
  await visit.press("Escape");
}

async function fillStorage(visit: Visit): Promise<void> {
  await visit.page.evaluate(`{
    let filler = "";
    for (let size = 1 << 22; size >= 1; size >>= 1) {
      try {
        localStorage.setItem("filler", filler + "x".repeat(size));
        filler += "x".repeat(size);
      } catch {}
    }
  }`);
}

for (const typist of ["first", "second"] as const) {
  test(`two windows show one program, the ${typist} types over it, and both are kept`, async () => {
    const windows = { first: await openCode("mirth", ""), second: undefined as unknown as Visit };
    await windows.first.append("[one],");
    windows.second = await open();
    await windows.second.holds("[one],");
    await windows[typist].page.bringToFront();
    await windows[typist].rewrite("[two],");

    const other = windows[typist === "first" ? "second" : "first"];
    await other.page.bringToFront();
    await other.sees(NOTICE, LATER);
    await other.reload();
    await other.holds("[one],");
    await Promise.all([windows.first.page.close(), windows.second.page.close()]);
    const later = await open();
    await listsInMyWork(later, ".draft code", "[two],|[one],");
    await listsInMyWork(later, ".draft small", /^[^|]*M\|[^|]*, an earlier version$/);
  });
}

test("work that a window has left stays as it was, for its Back button", async () => {
  const first = await openCode("mirth", "");
  await first.append("[one],");
  await first.page.select("#task", "hello");
  await (await open()).rewrite("[two],");
  await first.page.bringToFront();
  await first.click("Go back");
  await first.holds("[one],");
  await first.sees(NOTICE, LATER);
});

test("work that goes on after a reload, or after its window was closed, keeps one draft", async () => {
  const first = await openCode("mirth", "");
  await first.append("1");
  await first.reload();
  await first.append("2");
  await first.page.close({ runBeforeUnload: true });
  const second = await open();
  await second.append("3");
  await listsInMyWork(second, ".draft code", "123");
});

test("a window says so when another has deleted its work, and an edit puts that back", async () => {
  const first = await openCode("mirth", "");
  await first.append("1");
  const second = await open("#lang=mw&code=5");
  await second.choose("My work");
  second.page.once("dialog", (dialog) => dialog.accept());
  await second.click("Delete p.mrth", "dialog");
  await first.page.bringToFront();
  await first.sees(NOTICE, /^This version of p.mrth is no longer under My work/);
  await first.append("2");
  await first.sees(NOTICE, "");
  await listsInMyWork(first, ".draft code", "12");
});

test("an edit that a full storage refuses is never said to be kept, and waits for room", async () => {
  const refusal = /This browser will not store your work on p.mrth/;
  const visit = await openCode("mirth", "");
  await visit.append("1");
  await fillStorage(visit);
  await visit.append("2");
  for (const comeBack of [() => visit.click("Go back"), () => visit.page.goBack()]) {
    await visit.page.select("#task", "hello");
    await visit.sees(NOTICE, /^Closed p.mrth.\|This browser will not store your work on p.mrth/);
    await comeBack();
    await visit.holds("12");
    await visit.reload();
    await visit.holds("12");
    await visit.sees(NOTICE, refusal);
  }
  await listsInMyWork(visit, ".draft small", /not stored\|.*an earlier version$/);

  const other = await open();
  await other.page.evaluate("localStorage.removeItem('filler')");
  await visit.page.bringToFront();
  await visit.sees(NOTICE, "");
  await listsInMyWork(other, ".draft code", "12|1");
});

test("Start again says where the attempt went, and the way back says that there is a later one", async () => {
  const visit = await open(MIRROR);
  await visit.click("Open the challenge");
  await visit.rewrite("first");
  await visit.click("Start again");
  await visit.sees(NOTICE, "Your work on mirror.mrth is kept under My work.");
  await visit.rewrite("second");
  await visit.click("Go back");
  await visit.holds("first");
  await visit.sees(NOTICE, LATER);
  await visit.click("Open the latest");
  await visit.holds("second");
});

test("Back shows the latest attempt at a challenge", async () => {
  const visit = await open(MIRROR);
  await visit.click("Open the challenge");
  await visit.rewrite("first");
  await visit.click("Run this");
  await visit.click("Open the challenge");
  await visit.holds("first");
  await visit.rewrite("second");
  await visit.click("Run this");
  await visit.page.evaluate("history.go(-3)");
  await visit.holds("second");
  await visit.append("!");
  await listsInMyWork(visit, ".draft code", "second!");
});

test("leaving the course returns to the latest version of the work before it, also after a reload", async () => {
  const visit = await openCode("mirth", "");
  await visit.append("1");
  await visit.go(MIRROR);
  await visit.click("Leave the course");
  await visit.append("2");
  await visit.page.evaluate("history.back()");
  await visit.click("Leave the course");
  await visit.holds("12");

  await visit.go("#lang=mw&code=5");
  await visit.holds("5");
  await visit.go(MIRROR);
  await visit.sees(".lesson h3", /Reading/);
  await visit.reload();
  await visit.click("Leave the course");
  await visit.holds("5");
});

test("files that are opened again keep their names, and what they replace is kept", async () => {
  const main = `{lib}\n${box("", ">4Dnp@")}`;
  const lib = (factor: number) => `{stdlib}\n${box("D", `>${factor}*@`)}`;
  const visit = await openCode("merriment", "");
  await visit.upload({ "lib.merry": lib(2), "main.merry": main });
  await visit.writes("8");

  await visit.upload({ "lib.merry": lib(2), "main.merry": main });
  await visit.writes("8");
  await visit.sees(NOTICE, "");

  await visit.upload({ "lib.merry": lib(3), "main.merry": main });
  await visit.writes("12");
  await visit.sees(".file-name", "lib.merry|main.merry");
  await visit.sees(NOTICE, "Replaced lib.merry. The earlier version is kept under My work.");
  await listsInMyWork(visit, ".draft code:first-of-type", "stdlib D >3*@|stdlib D >2*@");
  await visit.click("Go back");
  await visit.writes("8");
});

test("drafts as each release has stored them still open, and a later format is left alone", async () => {
  const program = { name: "old.mrth", lang: "mirth", code: "1.", options: [] };
  const plain = { mode: "run", programs: [program], active: 0, input: "", seed: "", task: "" };
  const lesson = { id: MIRROR.slice("#lesson=".length), isChallenge: true };
  const attempt = { ...plain, programs: [{ ...program, code: "2." }], cases: [{}], lesson };
  const stored = {
    "esorun.draft.1-2": JSON.stringify({ saved: 3000, v1: plain }),
    "esorun.draft.3-4": JSON.stringify({ saved: 2000, v1: attempt }),
    "esorun.draft.5-6": JSON.stringify({ saved: 4000, v2: {} }),
    [`esorun.solved.${lesson.id}`]: "yes",
  };
  const first = await open();
  await first.page.evaluate((stored) => void Object.assign(localStorage, stored), stored);
  const visit = await open();
  await visit.writes("1");
  await visit.append("3.");
  await visit.go(MIRROR);
  await visit.sees(".challenge h4", "Challenge solved");
  await visit.click("Open the challenge");
  await visit.holds("2.");
  await listsInMyWork(visit, ".draft code", "1.3.|2.");
  const later = await visit.page.evaluate("localStorage['esorun.draft.5-6']");
  assert.equal(later, stored["esorun.draft.5-6"]);
});

test("a bookmark of the address says that the work has gone on since", async () => {
  const visit = await openCode("mirth", "");
  await visit.append("1.");
  await visit.press("Control+Enter");
  await visit.until(() => contentOf(visit.page.url()).programs[0]!.code, "1.");
  const bookmark = new URL(visit.page.url()).hash;
  await visit.append("2.");
  await visit.page.close();

  const later = await open(bookmark);
  await later.writes("1");
  await later.sees(NOTICE, LATER);
  await later.click("Open the latest");
  await later.writes("12");
});
