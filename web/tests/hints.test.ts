// Hints speak of the page, and fixes are buttons.

import assert from "node:assert/strict";
import { test } from "node:test";

import { link, program } from "./links";
import { box, useSite } from "./visit";

const { open, openCode } = useSite();
const COMMAND_LINE = /--[a-z]|esorun|-I\b|folder|command line/;

test("no hint names an option or a command, in any mode", async () => {
  const cases: [object, RegExp][] = [
    [program("mirth", "[[flood flood flood flood flood],f][f]:f"), /the playground allows 16/],
    [program("maentwrog", "3 8 max ."), /turn on prelude under Options/],
    [program("merthese", "#extend kerm\nk"), /turn on imdb under Options/],
    [program("merriment", "###\n# #\n#v#\n#1.@#\n###"), /Mend pads the rows/],
    [program("merriment", `{nowhere}\n${box("", "@")}`), /it needs a tab called `nowhere.merry`/],
  ];
  for (const [file, hint] of cases) {
    const visit = await open(link([file]));
    for (const [mode, said] of [
      ["Run", ".run .messages"],
      ["Compare", ".remarks"],
    ] as const) {
      await visit.click(mode, ".modes");
      await visit.sees(said, hint);
      assert.doesNotMatch((await visit.texts(".messages, .remarks")).join(), COMMAND_LINE);
    }
    await visit.click("Watch", ".modes");
    await visit.sees(".watch .state", /paused|failed/);
    assert.doesNotMatch((await visit.texts(".messages")).join(), COMMAND_LINE);
    await visit.page.close();
  }
});

test("each kind of fix is a button that makes the program run", async () => {
  const module = { ...program("merriment", `{stdlib}\n${box("D", ">2*@")}`), name: "twice.merry" };
  const cases: [object[], string, string][] = [
    [[program("maentwrog", "rem 😀 ; : twice dup + ; 4 twise .")], "Change to `twice`", "8\n"],
    [[program("maentwrog", "3 8 max .")], "Turn on prelude", "8\n"],
    [[program("mirth", "3[1.]T")], "Turn on prelude", "111"],
    [[program("merriment", box("", "4", "n", "p", "@"))], "Add the line `{stdlib}`", "4"],
    [
      [program("merriment", `{stdlib}\n${box("", ">4Dnp@")}`), module],
      "Add the line `{twice}`",
      "8",
    ],
    [[program("merriment", "{stdlib}\n###\n# #\n#v#\n#>4np@#\n###")], "Mend this codebox", "4"],
  ];
  for (const [files, title, output] of cases) {
    const visit = await open(link(files));
    await visit.click(title, ".findings");
    await visit.sees(".active .findings li", "");
    await visit.press("Control+Enter");
    await visit.writes(output);
    await visit.page.close();
  }
});

test("a fix can be undone, and is not offered for text that has changed since", async () => {
  const visit = await openCode("maentwrog", ": twice dup + ; 4 twise");
  await visit.click("Change to `twice`");
  await visit.press("Control+z", "Control+Home");
  await visit.type("1 2 ");
  await visit.click("Change to `twice`");
  await visit.holds("1 2 : twice dup + ; 4 twice");
});

test("a blank tab is no error, in any language or mode", async () => {
  const visit = await open();
  await visit.choose("New");
  for (const language of ["Merriment", "Maentwrog", "Merthese", "Mirth"]) {
    await visit.click(language, ".tabs");
    await visit.append(" ");
    for (const mode of ["Watch", "Run"]) {
      await visit.click(mode, ".modes");
      await visit.sees(".state", "ready");
    }
  }
  // One worker serves all in order, so this finding comes after any about the blank tabs.
  await visit.append("]");
  await visit.sees(".findings li", /^error[^|]*program.mrth[^|]*$/);
  await visit.press("Backspace");
  await visit.click("Compare", ".modes");
  await visit.sees(".verdict.faint, .messages", "There is no program to compare.");
});

test("a Merthese operator whose module is not loaded gets a note, and a button", async () => {
  const visit = await openCode("merthese", "eeekk h a h");
  await visit.writes("\n\n\n");
  await visit.sees(
    ".findings li",
    /^`k` does nothing here, since the module kerm is not loaded[^|]*$/,
  );
  await visit.click("Turn on kerm");
  await visit.sees(".file code, .findings li", "--extend=kerm");
});
