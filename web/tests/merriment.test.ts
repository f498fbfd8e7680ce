import assert from "node:assert/strict";
import { test } from "node:test";

import { box, FILE_PANE, useSite } from "./visit";

const { open, openCode } = useSite();

test("a program is drawn from nothing by typing along its path", async () => {
  const visit = await open();
  await visit.choose("New");
  await visit.click("Merriment", ".tabs");
  await visit.sees(".run .state", "ready");
  await visit.click("New box");
  await visit.type('>0"v<"v<pD3');
  await visit.press("Backspace", "Backspace");
  await visit.type("3D");
  await visit.type("v>np@");
  await visit.click("New box");
  await visit.type("Double\n>2*@");
  const pad = (row: string) => row.padEnd(14);
  const main = box("", ...['>0"v<"v', "  vD3p<", "  >np@"].map(pad));
  await visit.holds(`{stdlib}\n\n${main}\n\n${box(" Double", pad(">2*@"))}\n`);
  await visit.press("Control+Enter");
  await visit.writes("<v6");
});

test("the borders grow with overwriting, inserting and pasting, and undo follows", async () => {
  const visit = await openCode("merriment", box("", "> "));
  await visit.moveTo(4, 3);
  await visit.type("123");
  await visit.holds(box("", ">123"));
  await visit.press("Control+z");
  await visit.holds(box("", "> "));

  await visit.click("Overwrite");
  await visit.moveTo(4, 2);
  await visit.type("ab");
  await visit.holds(box("", "ab>"));
  await visit.press("Backspace");
  await visit.holds(box("", "a> "));
  await visit.paste("pasted");
  await visit.holds(box("", "apasted>"));
});

test("the cursor shows the direction of typing, which can be turned without an arrow", async () => {
  const visit = await openCode("merriment", box("", "  "));
  const heading = () => visit.page.$eval(".typing-direction", (cell) => cell.getAttribute("style"));
  await visit.moveTo(4, 2);
  await visit.until(heading, /--right: 0; --down: 1/);
  await visit.press("Alt+ArrowRight");
  await visit.until(heading, /--right: 1; --down: 0/);
  await visit.type("1");
  await visit.click("Type south");
  await visit.type("23");
  await visit.holds(box("", "12", " 3"));
});

test("the palette types its glyphs, and the font has each at one cell's width", async () => {
  const visit = await openCode("merriment", `{number}\n{shmove}\n${box("", "> ")}`);
  await visit.sees(".palette button", /^>/);
  const palette = await visit.texts(".palette button");
  assert.equal(palette.join(""), "><^v↊↋¦¯‰ⁿ←↑→↓↺↻√");
  await visit.moveTo(6, 3);
  for (const glyph of "↊↋ⁿ√") await visit.click(glyph);
  await visit.type("np@");
  await visit.press("Control+Enter");
  await visit.writes("316227");

  await visit.append(`\n${"#".repeat(palette.length)}x\n${palette.join("")}x`);
  await visit.page.evaluate(() => document.fonts.ready);
  const lastLines = `${FILE_PANE} .cm-line:nth-last-child(-n+2) span`;
  // The lines have spans only once their colours have come from the worker.
  await visit.until(async () => (await visit.texts(lastLines)).length, 2);
  const widths = await visit.page.$$eval(lastLines, (all) =>
    all.map((span) => span.getBoundingClientRect().width),
  );
  assert.deepEqual(widths, [widths[0], widths[0]]);
  const session = await visit.page.createCDPSession();
  await session.send("DOM.enable");
  await session.send("CSS.enable");
  const { root } = await session.send("DOM.getDocument");
  const selector = ".cm-line:last-child span";
  const line = await session.send("DOM.querySelector", { nodeId: root.nodeId, selector });
  const { fonts } = await session.send("CSS.getPlatformFontsForNode", line);
  assert.deepEqual(
    fonts.map((font) => font.isCustomFont),
    [true],
  );
});

test("the palette has only keys that work with the program's imports", async () => {
  const visit = await openCode("merriment", `{stdlib}\n${box("", " ")}`);
  await visit.sees(".palette button", ">|<|^|v|↊|↋");
  await visit.rewrite(box("", "@"));
  await visit.sees(".palette button", "↊|↋");
});

test("emoji, CJK and other foreign characters take one cell each", async () => {
  const rows = ["😀漢字😀😀漢字x", "Ж\u0301❤\ufe0f\t─ｗx", "abcdefgx"];
  const visit = await openCode("merriment", box("", ...rows));
  await visit.sees(".fitted", /漢/);
  const ends = await visit.page.$$eval(`${FILE_PANE} .cm-line`, async (lines) => {
    await document.fonts.ready;
    return lines.map((line) => {
      const range = document.createRange();
      range.selectNodeContents(line);
      return range.getBoundingClientRect().right;
    });
  });
  assert.ok(Math.max(...ends) - Math.min(...ends) < 1, ends.join());

  // The place of a click is taken from the row of plain letters.
  for (const column of [9, 6, 3]) {
    const [{ x }, { y }] = [await visit.pointAt(6, column), await visit.pointAt(4, column)];
    await visit.page.mouse.click(x, y);
    await visit.type("1");
  }
  await visit.holds(box("", "😀1字😀1漢字1", ...rows.slice(1)));
});

test("Mend redraws ragged boxes, or says why it cannot", async () => {
  const visit = await openCode("merriment", "###\n# #\n#v#\n#1.@#\n###");
  await visit.click("Mend");
  await visit.holds(box("", "1.@"));
  await visit.append("\n\n####\n#x");
  await visit.click("Mend");
  await visit.sees("body > .notice", /p.merry:7:1: cannot mend this codebox: it is never closed/);
});
