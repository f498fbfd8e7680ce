// In Overwrite, no edit moves a cell that it does not touch, or harms a border.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { link, program } from "./links";
import { ROOT } from "./native";
import { box, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();
const LESSONS = readFileSync(join(ROOT, "docs/course/merriment.md"), "utf8");
const COUNT = /```merriment count.merry\n(.*?)\n```/s.exec(LESSONS)![1]!;

type Place = [line: number, column: number];

async function clickAt(visit: Visit, [line, column]: Place, across = 0.5): Promise<void> {
  const { x, y } = await visit.pointAt(line, column, across);
  await visit.page.mouse.click(x, y);
}

async function drag(visit: Visit, from: Place, to: Place): Promise<void> {
  const [start, end] = [await visit.pointAt(...from), await visit.pointAt(...to)];
  await visit.page.mouse.move(start.x, start.y);
  await visit.page.mouse.down();
  await visit.page.mouse.move(end.x, end.y, { steps: 2 });
  await visit.page.mouse.up();
}

/** Composes `text` letter by letter, and commits it. */
async function compose(visit: Visit, text: string): Promise<void> {
  const session = await visit.page.createCDPSession();
  for (let end = 1; end <= text.length; end++) {
    const selection = { selectionStart: end, selectionEnd: end };
    await session.send("Input.imeSetComposition", { text: text.slice(0, end), ...selection });
  }
  await session.send("Input.insertText", { text });
  await session.detach();
}

test("cutting blanks cells, and pasting at once puts them back", async () => {
  const visit = await openCode("merriment", COUNT);
  await visit.moveTo(8, 7);
  await visit.press(...Array(3).fill("Shift+ArrowRight"), "Control+x");
  await visit.holds(COUNT.replace(":np", "   "));
  await visit.press("Control+v");
  await visit.holds(COUNT);
  await visit.press("Control+z");
  await visit.holds(COUNT.replace(":np", "   "));
});

test("a loop is moved as a rectangle, and runs as before", async () => {
  const visit = await openCode("merriment", COUNT);
  await visit.allowClipboard();
  await drag(visit, [9, 12], [6, 4]);
  const marked = async () => (await visit.texts(".selected-cells")).join("");
  await visit.until(marked, "  @      >:|        >:np1-v^       <");
  await visit.press("Control+x");
  assert.equal(await visit.clipboard(), "  @      \n>:|      \n  >:np1-v\n^       <");
  await clickAt(visit, [6, 7]);
  await visit.press("Control+v");
  const rows = ["v      @      ", ">3   >:|      ", "       >:np1-v", "     ^       <"];
  await visit.holds(`{stdlib}\n\n${box("", ...rows)}`);
  await visit.press("Control+Enter");
  await visit.writes("321");
});

test("a click or a tap anywhere on a cell types into that cell", async () => {
  const code = box("", "abc", "def");
  const visit = await openCode("merriment", code);
  await clickAt(visit, [4, 3], 0.9);
  await visit.type("1");
  await clickAt(visit, [5, 2], 0.1);
  await visit.type("2");
  await visit.holds(box("", "a1c", "2ef"));

  const touchScreen = { width: 390, height: 844, isMobile: true, hasTouch: true };
  const phone = await open(link([program("merriment", code)]), touchScreen);
  const { x, y } = await phone.pointAt(4, 3, 0.85);
  await phone.page.touchscreen.tap(x, y);
  await phone.sees(".cm-focused .typing-direction", "b");
  await phone.type("1");
  await phone.holds(box("", "a1c", "def"));
});

test("help on hover does not take a click that is meant for the cell beneath it", async () => {
  const visit = await openCode("merriment", box("", "123", "456"));
  const { x, y } = await visit.pointAt(5, 2);
  await visit.until(async () => {
    await visit.page.mouse.move(x, y);
    return visit.page.waitForSelector(".cm-tooltip", { timeout: 1000 }).then(Boolean);
  }, true);
  await clickAt(visit, [4, 4]);
  await visit.type("0");
  await visit.holds(box("", "120", "456"));
});

test("End, Home and a click to the right of a row stay within the borders", async () => {
  const visit = await openCode("merriment", box("", ">1  "));
  await visit.moveTo(4, 2);
  await visit.press("End");
  await visit.type("2");
  await visit.holds(box("", ">12 "));
  await clickAt(visit, [4, 20]);
  await visit.type("3");
  await visit.holds(box("", ">12 3"));
  await visit.press("Home");
  await visit.type("4");
  await visit.holds(box("", "412 3"));
});

test("a border takes no text and joins no other line, but a whole box can be deleted", async () => {
  const code = `note\n${box("", ">@")}\nmore`;
  const visit = await openCode("merriment", code);
  await visit.moveTo(2, 3);
  await visit.type("x");
  await visit.sees("body > .notice p", /^Nothing was changed: that would break the border/);
  await visit.moveTo(2, 1);
  await visit.press("Backspace");
  await visit.moveTo(7, 1);
  await visit.press("Backspace", "Backspace");
  await visit.holds(code);

  await visit.moveTo(1, 3);
  await visit.press(...Array(4).fill("Shift+ArrowDown"), "Delete");
  await visit.holds(`no\n${box("", " @")}\nmore`);
  await visit.press("Control+a", "Delete");
  await visit.holds("Press New box to begin.");
});

test("a program that is pasted into a cell goes below that box", async () => {
  const visit = await openCode("merriment", box("", ">@"));
  await visit.moveTo(4, 2);
  await visit.paste(box("A", "@"));
  await visit.holds(`${box("", ">@")}\n\n${box("A", "@")}`);
});

test("composed text overwrites and follows the arrows, and one undo takes it back", async () => {
  const visit = await openCode("merriment", box("", ">   ", "    "));
  await visit.moveTo(4, 3);
  await compose(visit, "v");
  await visit.holds(box("", ">v  ", "    "));
  await visit.press("Control+z");
  await visit.holds(box("", ">   ", "    "));
  await compose(visit, "v");
  await visit.type("1");
  await visit.holds(box("", ">v  ", " 1  "));
});

for (const delay of [undefined, 0, 10, 25, 60]) {
  const when = delay === undefined ? "at once" : `after ${delay} ms`;
  test(`a key that follows a composition ${when} overwrites too`, async () => {
    const visit = await openCode("merriment", box("", ">    @"));
    await visit.moveTo(4, 3);
    await visit.page.evaluate(`{
      const type = () => document.execCommand("insertText", false, "1");
      addEventListener("compositionend", ${delay === undefined ? "type" : `() => setTimeout(type, ${delay})`});
    }`);
    await compose(visit, "np");
    await visit.holds(box("", ">np1 @"));
  });
}

test("work that is stored in the middle of a composition has a whole box", async () => {
  const visit = await openCode("merriment", box("", ">  @"));
  await visit.moveTo(4, 3);
  const session = await visit.page.createCDPSession();
  await session.send("Input.imeSetComposition", { text: "np", selectionStart: 2, selectionEnd: 2 });
  await visit.holds(/#>np {2}@#/);
  await visit.reload();
  await visit.holds(box("", ">np@"));
});

/** Whole numbers below a bound, the same for each seed. */
function randomNumbers(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** The code rows of a box that grows to the right and downward, as the manual says it does. */
class Cells {
  rows = ["abcdef", "ghijkl", "mnopqr"].map((row) => [...row]);

  get width(): number {
    return this.rows[0]!.length;
  }

  write(left: number, top: number, lines: string[]): void {
    const width = Math.max(this.width, left + lines[0]!.length);
    while (this.rows.length < top + lines.length) this.rows.push([]);
    this.rows = this.rows.map((row) => [...row.join("").padEnd(width)]);
    lines.forEach((line, y) => this.rows[top + y]!.splice(left, line.length, ...line));
  }

  read(left: number, top: number, width: number, height: number): string[] {
    return this.rows.slice(top, top + height).map((row) => row.slice(left, left + width).join(""));
  }

  get code(): string {
    return `above\n${box("", ...this.rows.map((row) => row.join("")))}\nbelow`;
  }
}

for (const seed of [1, 2, 3]) {
  test(`random edits change only the cells that they touch, with seed ${seed}`, async () => {
    const below = randomNumbers(seed);
    const cells = new Cells();
    const visit = await openCode("merriment", cells.code);
    const placeOf = (x: number, y: number): Place => [y + 5, x + 2];
    let clipboard: string[] | undefined;

    for (let turn = 0; turn < 60; turn++) {
      const [x, y] = [below(cells.width), below(cells.rows.length)];
      const [width, height] = [1 + below(cells.width - x), 1 + below(cells.rows.length - y)];
      const text = "123456789".slice(below(6)).slice(0, 1 + below(3));
      const blank = () => cells.write(x, y, Array(height).fill(" ".repeat(width)));
      const point = () => clickAt(visit, placeOf(x, y), 0.1 + below(9) / 10);
      const select = async () => {
        const corners = [placeOf(x, y), placeOf(x + width - 1, y + height - 1)] as [Place, Place];
        if (below(2)) return drag(visit, ...(below(2) ? corners : (corners.reverse() as never)));
        await point();
        await visit.press(...Array(height - 1).fill("Shift+ArrowDown"));
        await visit.press(...Array(width).fill("Shift+ArrowRight"));
      };
      const edits = {
        async type() {
          await point();
          await visit.press("Alt+ArrowRight");
          await (below(2) ? visit.type(text) : compose(visit, text));
          cells.write(x, y, [text]);
        },
        async typeAtTheEnd() {
          await point();
          await visit.press("End", "Alt+ArrowRight");
          await visit.type(text);
          cells.write(cells.rows[y]!.join("").trimEnd().length, y, [text]);
        },
        async typeOver() {
          await select();
          await visit.type("0");
          blank();
          cells.write(x, y, ["0"]);
        },
        async delete() {
          await select();
          await visit.press("Delete");
          blank();
        },
        async copy() {
          await select();
          await visit.press("Control+c");
          clipboard = cells.read(x, y, width, height);
        },
        async cut() {
          await edits.copy();
          await visit.press("Control+x");
          blank();
        },
        async paste() {
          if (clipboard === undefined) return;
          await point();
          await visit.press("Control+v");
          cells.write(x, y, clipboard);
        },
      };
      await Object.values(edits)[below(Object.keys(edits).length)]!();
      await visit.holds(cells.code);
    }
  });
}
