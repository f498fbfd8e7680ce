// A Merriment module in a tab of its own.

import { test } from "node:test";

import { link, program } from "./links";
import { box, FILE_PANE, useSite } from "./visit";

const { open } = useSite();

const named = (name: string, code: string) => ({ ...program("merriment", code), name });
const MAIN = named("main.merry", `{lib}\n${box("", ">4Dnp@")}`);
const LIB = named("lib.merry", `{stdlib}\n${box("D", ">2*@")}`);
const IMPORTER = "This is the run of main.merry, which imports lib.merry.";

test("the hint names the tab that an import needs, and a bare name gets its extension", async () => {
  const visit = await open(link([MAIN, { ...LIB, name: "lib" }]));
  await visit.sees(".run .hint", /^it needs a tab called `lib.merry`/);
  await visit.click("lib", ".tabs");
  await visit.click("Options", ".active");
  await visit.page.focus(`${FILE_PANE} [name=name]`);
  await visit.press("Control+a");
  await visit.type("lib \n");
  await visit.sees(".file-name", "main.merry|lib.merry");
  await visit.press("Control+Enter");
  await visit.writes("8");
});

test("Run and Profile in a module serve the program that imports it", async () => {
  const visit = await open(link([MAIN, LIB], { active: 1 }));
  await visit.writes("8");
  await visit.sees(".importer", IMPORTER);
  await visit.rewrite(LIB.code.replace("2*", "3*"));
  await visit.click("Profile");
  await visit.writes("12");
  await visit.sees(`${FILE_PANE} .coverage`, /^100% /);
  await visit.sees(`${FILE_PANE} .cm-content .shade`, /3/);
});

test("of two programs that import a module, the one that ran last is served", async () => {
  const other = named("sub/other.merry", `{../lib}\n${box("", ">5Dnp@")}`);
  const visit = await open(link([MAIN, LIB, other], { active: 2 }));
  await visit.writes("10");
  await visit.click("lib.merry", ".tabs");
  await visit.click("Profile");
  await visit.sees(`${FILE_PANE} .coverage`, /^100% /);
  await visit.writes("10");
  await visit.click("main.merry", ".tabs");
  await visit.click("lib.merry", ".tabs");
  await visit.writes("8");
});

test("an error in a module leads to its tab, and is marked there", async () => {
  const visit = await open(link([MAIN, { ...LIB, code: LIB.code.replace("2*", "0/") }]));
  await visit.writes("", "failed");
  await visit.page.click(".run .place");
  await visit.sees(`${FILE_PANE} .file-name`, "lib.merry");
  await visit.sees(`${FILE_PANE} .cm-lintRange-error`, "/");
});

test("a breakpoint in a module stops the program, and the run goes on from tab to tab", async () => {
  const visit = await open(link([MAIN, LIB], { active: 1, mode: "watch" }));
  await visit.sees(".watch .state, .importer", `paused|${IMPORTER}`);
  await visit.moveTo(5, 4);
  await visit.press("F9");
  await visit.sees(`${FILE_PANE} .breakpoint`, "*");
  await visit.click("Continue");
  await visit.sees(`${FILE_PANE} .pointer, .watch .state`, "*|at a breakpoint");

  await visit.click("main.merry", ".tabs");
  await visit.sees(`${FILE_PANE} .cm-line .pointer, .elsewhere mark`, "D|*");
  await visit.sees(".watch .state", "at a breakpoint");
  // An edit starts the run again, and the module keeps its breakpoint.
  await visit.rewrite(MAIN.code.replace("4", "5"));
  await visit.sees(".watch .state", "paused");
  await visit.click("Continue");
  await visit.sees(".watch .state, .elsewhere mark", "at a breakpoint|*");
});
