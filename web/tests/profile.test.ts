// Shades and paths over the editor, for a run and for all cases.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";

import { link, program } from "./links";
import { nativeEsorun, ROOT } from "./native";
import { box, FILE_PANE, useSite, type Visit } from "./visit";

const { open, openCode, openTask } = useSite();

const SHADED = `${FILE_PANE} .cm-content .shade`;
const MISSED = `${FILE_PANE} .cm-content .never-ran`;

function count(visit: Visit, selector: string): Promise<number> {
  return visit.page.$$eval(selector, (all) => all.length);
}

test("Profile shades what ran and marks what did not, until the text is edited", async () => {
  const visit = await openCode("maentwrog", ": é 1 . ; : <b> 2 ; 3 $é");
  await visit.writes("1\n1\n1\n");
  assert.equal(await count(visit, SHADED), 0);
  await visit.click("Profile");
  await visit.sees(SHADED, ":|1|.|:|3|$é");
  await visit.sees(MISSED, "2");
  await visit.sees(".coverage", "80% of the code ran");
  await visit.writes("1\n1\n1\n");
  assert.equal(
    await visit.page.$eval(`${SHADED}.shade-2`, (mark) => mark.getAttribute("title")),
    "3 steps",
  );

  await visit.append(" <b>");
  await visit.sees(`${SHADED}, ${MISSED}, .coverage`, "");
  await visit.page.click("#start");
  await visit.sees(".coverage", "100% of the code ran");
  await visit.click("Profile");
  await visit.sees(`${SHADED}, .coverage`, "");
});

test("a path runs between its cells, and an edit does not move the grid", async () => {
  const visit = await openCode("merriment", `{arrows}\n${box("", ">v", " @")}`);
  await visit.click("Profile");
  await visit.until(() => count(visit, ".path-line"), 3);
  const head = await visit.page.$$eval(".path-head", (heads) => {
    const { left, right, top, bottom } = heads.at(-1)!.getBoundingClientRect();
    return { x: (left + right) / 2, y: (top + bottom) / 2 };
  });
  // A character takes the first third of its cell.
  const [from, to] = [await visit.pointAt(5, 3, 1 / 6), await visit.pointAt(6, 3, 1 / 6)];
  assert.ok(Math.abs(head.x - from.x) < 2 && from.y + 8 < head.y && head.y < to.y - 8);

  await visit.moveTo(6, 2);
  await visit.type("1");
  await visit.until(() => count(visit, ".path-line"), 0);
  assert.deepEqual(await visit.pointAt(6, 3, 1 / 6), to);
});

test("the saved picture is that of the command line", async () => {
  const visit = await openTask("fizzbuzz");
  const saved = await visit.allowSaving();
  await visit.click("Profile");
  await visit.click("Save picture");
  const cwd = join(ROOT, "examples/fizzbuzz");
  const native = execFileSync(nativeEsorun(), ["profile", "--format=svg", "fizzbuzz.merry"], {
    cwd,
  });
  await visit.until(() => saved("fizzbuzz.svg").toString(), native.toString());
});

test("an endless run shows its profile as it goes, and keeps it when it is stopped", async () => {
  const visit = await openCode("mirth", "[f][f]:f");
  await visit.click("Profile");
  await visit.sees(`${SHADED}.shade-4`, "f");
  await visit.click("Stop");
  await visit.sees(".run .state", "stopped");
  await visit.sees(`${SHADED}.shade-4`, "f");
});

test("Coverage adds up all cases", async () => {
  const code = "^$a=[1.]?$b=[2.]?c=[3.]?";
  const cases = [
    { input: "a", output: "1" },
    { input: "b", output: "wrong" },
  ];
  const visit = await open(link([program("mirth", code)], { mode: "test", cases }));
  await visit.judges("pass fail");
  await visit.click("Coverage");
  await visit.sees(MISSED, "3|.");
  await visit.judges("pass fail");
});

test("a count that runs out of time marks nothing as missed", async () => {
  const cases = [{ args: "--timeout 0.3", error: "time limit" }];
  const visit = await open(
    link([program("maentwrog", ": spin spin ; spin 2 .")], { mode: "test", cases }),
  );
  await visit.judges("pass");
  await visit.click("Coverage");
  await visit.sees(".coverage", "Counting ran out of time");
  await visit.sees(MISSED, "");
});
