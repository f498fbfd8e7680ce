import { test } from "node:test";

import { link, program } from "./links";
import { box, FILE_PANE, useSite } from "./visit";

const { open, openCode, openTask } = useSite();

test("each language has its colours, and a cell off every path is a comment", async () => {
  const visit = await open(
    link([
      program("merriment", `{stdlib}\n${box("", '>"é"1p@ no')}`),
      program("maentwrog", "rem 😀 ; : f 12 dup ; f"),
      program("merthese", "mX"),
      program("mirth", "[hi], 3$"),
    ]),
  );
  const expected = [
    { comment: "no", text: '"é"', number: "1", operator: "@", use: "stdlib|>|p" },
    { comment: "rem 😀 ;", definition: "f", number: "12", operator: "dup", use: "f" },
    { operator: "m", comment: "X" },
    { text: "[hi]", number: "3", operator: ",|$" },
  ];
  for (const [index, roles] of expected.entries()) {
    await visit.page.click(`.tab:nth-child(${index + 1}) button`);
    for (const [role, text] of Object.entries(roles))
      await visit.sees(`${FILE_PANE} .role-${role}`, text);
  }
});

test("help shows on hover, and for the cursor", async () => {
  const visit = await openCode("maentwrog", "rem n -- 2n ;\n: twice dup + ;\n4 twice");
  await visit.page.locator(".role-use").hover();
  await visit.sees(".cm-tooltip", /twice a -> b n -- 2n defined on line 2/);
  await visit.moveTo(2, 10);
  await visit.sees(".help", /dup a -> a a duplicate the top value/);
});

test("names, imports and directives are completed", async () => {
  const visit = await open(
    link([
      program("maentwrog", ": square dup * ; 3"),
      program("merriment", ""),
      program("merthese", "", ["--imdb"]),
    ]),
  );
  const cases = [
    [" sq", "square", ": square dup * ; 3 square"],
    ["{n", "{number}", "{number}"],
    ["#re", "#retract", "#retract"],
  ];
  for (const [index, [typed, offer, code]] of cases.entries()) {
    await visit.page.click(`.tab:nth-child(${index + 1}) button`);
    await visit.append(typed!);
    await visit.sees(".cm-tooltip-autocomplete:not([class*=disabled]) .cm-completionLabel", offer!);
    // CodeMirror ignores a key that comes right after the list opens, so the page's clock is put forward.
    await visit.page.evaluate("{ const now = Date.now; Date.now = () => now() + 1000; }");
    await visit.press("Tab");
    await visit.holds(code!);
  }
});

test("asking lists every command, and one that is picked in a box overwrites", async () => {
  const visit = await openCode("merriment", `{arrows}\n${box("", "> @")}`);
  await visit.moveTo(5, 3);
  await visit.press("Control+Space");
  await visit.sees(".cm-completionLabel", /^↊\|↋\|\+.*\|v$/);
  await visit.page.click(".cm-completionLabel");
  await visit.holds(`{arrows}\n${box("", ">↊@")}`);
});

test("the reference follows the language, lists the program's own names, and is searched", async () => {
  const visit = await openTask("fizzbuzz");
  await visit.click("Reference");
  await visit.sees(".reference h3", /^In this program\|Operators\|With \{arrows\}.*\{shmove\}/);
  await visit.click("Mirth");
  await visit.sees(".reference h2, .reference h3", "Mirth|Operators|With --prelude");
  await visit.page.type(".reference input", "FOLD");
  await visit.sees(".reference dt", "R");
  await visit.click("Reference");
  await visit.sees(".reference", "");
});
