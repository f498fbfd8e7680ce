// The first minute of a newcomer.

import assert from "node:assert/strict";
import { test } from "node:test";

import { SCREENS, shows } from "./screens";
import { useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

async function typeOverWord(visit: Visit, line: number, column: number): Promise<void> {
  const { x, y } = await visit.pointAt(line, column);
  await visit.page.mouse.click(x, y, { count: 2 });
  await visit.type("there");
  await visit.click("Run", ".modes");
}

for (const screen of SCREENS) {
  test(`at ${screen.width}×${screen.height} the greeting is changed like text, and the output follows`, async () => {
    const visit = await open("", screen);
    await visit.writes("Hello, world!\n");
    await shows(visit, ".welcome", ".tab", ".active .cm-line", ".output");
    await typeOverWord(visit, 1, 11);
    await visit.writes("Hello, there!\n");

    await visit.click("Compare", ".modes");
    await visit.sees(".outputs pre", "Hello, there!\n|Hello, world!\n");
    await shows(visit, ".outputs pre");

    await visit.click("Run", ".modes");
    await visit.click("Merriment", ".tabs");
    await shows(visit, ".active .cm-line");
    await typeOverWord(visit, 8, 14);
    await visit.writes("Hello, there!\n");
  });
}

test("the welcome outlasts a reload and an edit, and leads to the course", async () => {
  const visit = await open();
  await visit.writes("Hello, world!\n");
  await visit.reload();
  await visit.sees(".welcome p", /four esoteric programming languages/);
  await visit.append("1.");
  await visit.reload();
  await visit.click("Start the course");
  await visit.sees(".lesson h3, .welcome", "First steps What a stack is");
  await visit.writes("20\n");
});

test("a welcome that was hidden stays so", async () => {
  const visit = await open();
  await visit.click("Hide the welcome");
  await visit.reload();
  await visit.writes("Hello, world!\n");
  assert.equal(await visit.page.$(".welcome"), null);
});

test("a shared link goes straight to its program, and Help has the keys", async () => {
  const visit = await openCode("mirth", "67*.");
  await visit.writes("42");
  await visit.sees(".welcome, .course, .reference", "");
  await visit.choose("Help");
  await visit.sees("dialog dt", /Merthese.*Ctrl-Enter.*F9/);
});

test("only a long run shows its time", async () => {
  const visit = await openCode("maentwrog", ": f 1 pop ; 3 $f");
  await visit.sees(".figures", /^\d+ steps · \d+ B of memory$/);
  await visit.rewrite(": f 1 pop ; 300000 $f");
  await visit.click("Run", ".modes");
  await visit.sees(".figures", /^\d+ steps · [\d.]+ [µm]?s · \d+ B of memory$/);
});
