import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { link, program } from "./links";
import { nativeEsorun, ROOT } from "./native";
import { box, FILE_PANE, useSite } from "./visit";

const { open, openCode, openTask } = useSite();
const esorun = nativeEsorun();

test("a task shows its program, its output and its figures", async () => {
  const visit = await openTask("fizzbuzz");
  await visit.holds(/# Fizz/);
  await visit.writes(/^1\n2\nFizz\n4\nBuzz\n/);
  await visit.sees(".figures", /^\d+ steps · \d+ B of memory$/);
});

test("each task runs in each of its languages as it does on the command line", async () => {
  const visit = await openTask("hello");
  const gallery = join(ROOT, "examples");
  for (const task of readdirSync(gallery).filter((t) =>
    existsSync(join(gallery, t, "about.txt")),
  )) {
    await visit.page.select("#task", task);
    const folder = join(gallery, task);
    const names = readdirSync(folder).filter((name) => !/\.(in|out|err|args|txt)$/.test(name));
    await visit.until(async () => (await visit.texts(".file-name")).sort(), names.sort());
    const inputFile = join(folder, `${task}.in`);
    const input = existsSync(inputFile) ? readFileSync(inputFile) : "";
    for (const [index, name] of (await visit.texts(".file-name")).entries()) {
      await visit.page.click(`.tab:nth-child(${index + 1}) button`);
      await visit.sees(`${FILE_PANE} .file-name`, name);
      const expected = execFileSync(esorun, ["--seed", "0", name], { cwd: folder, input });
      await visit.writes(expected.toString());
    }
  }
});

test("an edit runs when asked, and the old output is marked until then", async () => {
  const visit = await openCode("maentwrog", "1 .");
  await visit.writes("1\n");
  await visit.append(" 2 . 7");
  await visit.writes("1\n", "finished, since edited");
  await visit.press("Control+Enter");
  await visit.writes("1\n2\n");
  await visit.sees(".run .stack", "=> 7");
  await visit.holds("1 . 2 . 7");
});

test("input is given beforehand, or when the program asks", async () => {
  const visit = await openCode("mirth", "[?],^,^,^,^.");
  await visit.writes("?", "asking");
  await visit.type("é\n");
  await visit.writes("?é\né\n", "asking");
  await visit.type("z");
  await visit.click("End input");
  await visit.writes("?é\né\nzz-1");

  await visit.page.type("#input", "abc");
  await visit.page.click("#start");
  await visit.writes("?abc-1");
});

test("lines that are typed ahead all reach the program, in order", async () => {
  const visit = await open(link([program("mirth", "9[^,^% 99*$*9*9*[]T]T", ["--prelude"])]));
  await visit.writes("", "asking");
  await visit.type([..."123456789"].join("\n") + "\n");
  await visit.sees(".run .state, kbd", `finished|${[..."123456789"].join("\n|")}\n`);
});

test("the dialect and the seed can be set", async () => {
  const visit = await openCode("maentwrog", "3 8 max . rnd .");
  await visit.sees(".run .messages", /unknown word `max`/);
  await visit.click("Options", ".active");
  await visit.page.click('[name="--prelude"]');
  await visit.page.type("#seed", "42");
  await visit.page.click("#start");
  const args = ["-l", "mw", "--prelude", "--seed", "42", "-e", "3 8 max . rnd ."];
  await visit.writes(execFileSync(esorun, args).toString());
  await visit.sees(".messages", "");

  await visit.page.type("#seed", "x");
  await visit.page.click("#start");
  await visit.sees(".run .messages", /`42x` is no seed.*a whole number from 0 to/);
});

test("options on the #! line show as fixed, and another language drops foreign ones", async () => {
  const visit = await open(link([program("maentwrog", "#!esorun --prelude\n", ["--classic"])]));
  await visit.click("Options", ".active");
  await visit.page.waitForSelector('[name="--prelude"]:checked:disabled');
  await visit.page.select('[name="language"]', "mirth");
  await visit.sees(".file-name, .file code", "p.mrth|");
});

test("all of a long output can be copied, and its start can be seen", async () => {
  const visit = await openCode("maentwrog", "*n : f n 1 + =n n . ; 3000 $f");
  const lines = Array.from({ length: 3000 }, (_, index) => `${index + 1}\n`);
  await visit.writes(lines.slice(-1000).join(""));
  await visit.allowClipboard();
  await visit.click("Copy output");
  await visit.sees(".copy", /Copied/);
  assert.equal(await visit.clipboard(), lines.join(""));

  await visit.click("Show the start");
  await visit.writes(lines.slice(0, 1000).join("").trimEnd());
  assert.equal(await visit.page.$eval(".output", (box) => box.scrollTop), 0);
  await visit.page.focus(".output");
  await visit.press("Control+a");
  assert.match(String(await visit.page.evaluate("getSelection().toString()")), /^1\n[\d\n]*1000$/);
  await visit.click("Show the end");
  await visit.writes(/3000\n$/);
});

test("output streams before the program ends", async () => {
  const visit = await openCode("mirth", "[soon], [f][f]:f");
  await visit.writes("soon", "running");
  await visit.page.click("#stop");
  await visit.writes("soon", "stopped");
});

test("findings appear at their place while typing, with their hints", async () => {
  const visit = await openCode("maentwrog", "rem 😀 ; : twice dup + ;");
  await visit.append(" 4 twise ");
  await visit.sees(".cm-lintRange-warning", "twise");
  await visit.sees(
    ".findings li",
    /^warning: unknown word `twise` p.mw:1:27did you mean `twice`\?/,
  );
  await visit.page.hover(".cm-lintRange-warning");
  await visit.sees(".cm-diagnostic", /did you mean `twice`/);

  await visit.page.click(".findings .place");
  await visit.press("ArrowRight", "ArrowRight", "ArrowRight", "Delete");
  await visit.type("c");
  await visit.sees(".findings li, .cm-lintRange", "");
});

test("a failure keeps the output, and is marked with its calls", async () => {
  const visit = await openCode("maentwrog", ": f 0 / ;\n1 . 2 f");
  await visit.writes("1\n", "failed");
  await visit.sees(
    ".run .messages li",
    /^error: division by zero p.mw:1:7.*in `f`, called at p.mw:2:7$/,
  );
  await visit.sees(".cm-lintRange-error", "/");
});

test("a program imports another tab by its name", async () => {
  const module = { ...program("merriment", `{stdlib}\n${box("D", ">2*@")}`), name: "twice.merry" };
  const visit = await open(link([program("merriment", `{twice}\n${box("", ">4Dnp@")}`), module]));
  await visit.writes("8");
  await visit.click("Reference");
  await visit.sees(".reference dl:first-of-type dt", "D|{twice}");
  await visit.click("Share");
  await visit.sees("#post", /Try it/);
  await visit.go(/#v1=[\w-]+/.exec((await visit.texts("#post"))[0]!)![0]);
  assert.equal((await visit.texts(".tab")).length, 2);
});

for (const mode of ["run", "watch"]) {
  test(`lines that are pasted at the prompt stay lines, in ${mode}`, async () => {
    const visit = await openCode("mirth", "^.^.^.^.^.^.", { mode });
    if (mode === "watch") await visit.click("Continue");
    await visit.page.waitForSelector(".prompt textarea:focus");
    await visit.page.keyboard.sendCharacter("a\nb\nc");
    await visit.sees(".prompt textarea", "c");
    await visit.press("Enter");
    await visit.sees(".state", "finished");
    await visit.sees(".output", mode === "run" ? "a\n9710b\n9810c\n9910" : "971098109910");
  });
}

test("Copy gives all of a long output in Compare and in Watch, and nothing else", async () => {
  const output = Array.from({ length: 30_000 }, (_, index) => `${index + 1}\n`).join("");
  const visit = await openCode("maentwrog", "*n : f n 1 + =n n . ; 30000 $f", { mode: "compare" });
  await visit.allowClipboard();
  await visit.sees(".outputs .cut", "Only the start is shown. Copy gives all.");
  await visit.page.click(".outputs .copy");
  await visit.until(() => visit.clipboard(), output);

  await visit.page.evaluate(() => navigator.clipboard.writeText(""));
  await visit.click("Watch", ".modes");
  await visit.sees(".watch .state", "paused");
  await visit.click("Continue");
  await visit.sees(".watch .state", "finished");
  await visit.click("Copy output");
  await visit.until(() => visit.clipboard(), output);
});
