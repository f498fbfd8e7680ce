// Taking the course.

import assert from "node:assert/strict";
import { test } from "node:test";

import { LESSONS } from "./lessons";
import { contentOf, link, program } from "./links";
import pinned from "./pinned-lessons.json" with { type: "json" };
import { useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

const MIRROR = "#lesson=mirth/reading-and-shuffling";
const MIRROR_SOLUTION = "^$, ^$, ,,";

async function solveMirror(visit: Visit): Promise<void> {
  await visit.click("Open the challenge");
  await visit.judges("fail fail fail");
  await visit.rewrite(MIRROR_SOLUTION);
  await visit.click("Check my answer");
  await visit.sees(".solved p", "Solved.");
}

async function hasSolved(visit: Visit, count: number): Promise<void> {
  await visit.click("All lessons", ".course");
  await visit.sees(".contents > p", new RegExp(`solved ${count} of their ${LESSONS.length} `));
}

for (const { id, text, challenge } of LESSONS) {
  test(`${id}: the examples run, the starting programs fail, and the solution passes`, async () => {
    const visit = await open(`#lesson=${id}`);
    const examples = text.filter((block) => "programs" in block);
    for (const [index, { programs, output }] of examples.entries()) {
      await (await visit.page.$$(".example button:first-child"))[index]!.click();
      await visit.sees(".file-name", programs.map(({ name }) => name).join("|"));
      if (programs.length > 1) await visit.sees(".verdict", output);
      else await visit.until(async () => (await visit.texts(".run .output"))[0]?.trimEnd(), output);
    }

    await visit.click("Open the challenge");
    await visit.sees(".test .state", "finished");
    for (const column of challenge.programs.keys()) {
      const verdicts = await visit.texts(`.verdicts td:nth-child(${column + 2})`);
      assert.ok(verdicts.includes("fail"), `${challenge.programs[column]!.name} passes as it is`);
    }

    for (const [index, { code }] of challenge.solution.entries()) {
      await visit.page.click(`.tab:nth-child(${index + 1}) button`);
      await visit.rewrite(code);
    }
    await visit.click("Check my answer");
    await visit.sees(".solved p", /^Solved/);
    await visit.sees(
      ".verdict",
      `${challenge.solution.length * challenge.cases.length} passed, 0 failed`,
    );
  });
}

// A lesson's link, and the progress that browsers have stored, both hold its id.
test("every lesson of a release keeps its id", () => {
  const ids = LESSONS.map(({ id }) => id);
  assert.deepEqual(
    pinned.filter((id) => !ids.includes(id)),
    [],
  );
  assert.equal(new Set(ids).size, ids.length);
});

test("the address is the lesson's link, and a link to no lesson says so", async () => {
  const visit = await open(`${MIRROR}).`);
  await visit.writes("bba");
  await visit.click("Next lesson");
  await visit.until(() => new URL(visit.page.url()).hash, "#lesson=mirth/quotes");

  for (const id of ["mirth/nothing", "", "constructor"]) {
    const lost = await open(`#lesson=${id}`);
    await lost.sees(
      "body > .notice",
      new RegExp(`there is no lesson \`${id}\`. Learn lists them all`),
    );
    await lost.sees(".course", "");
  }
});

test("an example can be stepped through", async () => {
  const visit = await open("#lesson=start/what-a-stack-is");
  await visit.click("Watch this");
  await visit.sees(".watch .state", "paused");
  await visit.type("sss");
  await visit.sees(".pointer, .stacks dd", "4|5");
});

test("progress and attempts outlast the page, and starting again loses none", async () => {
  const visit = await open(MIRROR);
  await solveMirror(visit);

  const later = await open(MIRROR);
  await later.sees(".challenge h4", "Challenge solved");
  await later.click("Open the challenge");
  await later.holds(MIRROR_SOLUTION);
  await later.click("Start again");
  await later.holds("^^ ,,\n");
  await hasSolved(later, 1);
  await later.sees(".contents button:has(small)", /^Reading and shuffling/);
  await later.choose("My work");
  await later.sees("dialog li", /mirror\.mrth/);
});

test("the course never replaces the visitor's own work, and leaving it brings that back", async () => {
  const visit = await openCode("mirth", "1");
  await visit.append("2+.");
  await visit.click("Learn");
  await visit.click("Reading and shuffling");
  await solveMirror(visit);
  await visit.click("Leave the course");
  await visit.holds("12+.");

  const later = await open(MIRROR);
  await later.click("Leave the course");
  await later.holds("12+.");
});

test("neither the given solution nor a shared one counts as solving", async () => {
  const visit = await open(MIRROR);
  await visit.page.click(".challenge details:last-of-type summary");
  await visit.click("Run the solution");
  await visit.judges("pass pass pass");
  await visit.sees(".banner p", /lesson's own program, so it does not count/);

  const lesson = { id: MIRROR.slice("#lesson=".length), isChallenge: true };
  await visit.go(
    link([program("mirth", "1.")], { mode: "test", lesson, cases: [{ output: "1" }] }),
  );
  await visit.judges("pass");
  await visit.sees(".solved, .course", "");
  await visit.go(MIRROR);
  await hasSolved(visit, 0);
});

test("a challenge shows the program that it speaks of, before it is opened", async () => {
  const visit = await open("#lesson=start/what-a-stack-is");
  await visit.sees(".challenge > div > .listing", "2 3 4 5 .\n");
  await visit.click("Test", ".modes");
  await visit.click("Go to the challenge");
  await visit.holds("2 3 4 5 .\n");
});

for (const place of ["example", "solution"]) {
  test(`an answer that is typed over the ${place} can be made the answer`, async () => {
    const visit = await open(MIRROR);
    if (place === "solution") {
      await visit.page.click(".challenge details:last-of-type summary");
      await visit.click("Run the solution");
    }
    await visit.rewrite("^$,^$,,,");
    await visit.click("Test", ".modes");
    await visit.sees(".banner p", /outside the challenge, so it does not count yet/);
    await visit.click("Make it my answer");
    await visit.sees(".solved p", "Solved.");

    const later = await open(MIRROR);
    await later.click("Open the challenge");
    await later.holds("^$,^$,,,");
  });
}

test("the turning challenge is solved with the keys under the editor", async () => {
  const visit = await open("#lesson=merriment/turning");
  await visit.click("Open the challenge");
  const turns = [
    [6, 2, ">"],
    [6, 8, "v"],
    [8, 8, "<"],
    [8, 2, "v"],
    [10, 2, ">"],
  ] as const;
  for (const [line, column, arrow] of turns) {
    await visit.moveTo(line, column);
    await visit.click(arrow, ".palette");
  }
  await visit.click("Test", ".modes");
  await visit.sees(".solved p", "Solved.");
});

test("a module that takes the letter h is told that it clashes", async () => {
  const visit = await open("#lesson=merthese/modules-of-your-own");
  await visit.rewrite("#!esorun --imdb\n#create cheer\nh print hooray\n#end\n#extend cheer\nh");
  await visit.sees(".findings li", /`h` is also an operator of the module merth.*merth:3:1/);
});

test("the course ends by saying where to go next", async () => {
  const visit = await open(`#lesson=${LESSONS.at(-1)!.id}`);
  await visit.click("Where to go next");
  await visit.click("Show the idioms");
  await visit.page.waitForSelector(".idiom");
  await visit.click("Close the reference");
  await visit.click("Compare fizzbuzz");
  await visit.sees(".verdict, .course", /^The outputs agree: \d+ bytes.$/);
});

test("an attempt is shared as a program with its cases, beside the lesson's link", async () => {
  const visit = await open(MIRROR);
  await solveMirror(visit);
  await visit.click("Share");
  await visit.sees("#lesson-link", visit.site + MIRROR);
  await visit.sees("#link", /#v1=/);
  const shared = contentOf((await visit.texts("#link"))[0]!);
  assert.equal(shared.programs[0]!.code, MIRROR_SOLUTION);
  assert.equal((shared.cases as unknown[]).length, 3);
  assert.equal(shared.lesson, undefined);
});

test("an endless or malformed attempt fails with a reason, and a challenge's cases stay", async () => {
  const visit = await open(MIRROR);
  await visit.click("Open the challenge");
  for (const [code, reason] of [
    ["[f][f]:f", /step limit.*may be in an endless loop/s],
    ["[", /never closed/],
  ] as const) {
    await visit.rewrite(code);
    await visit.click("Check my answer");
    await visit.sees(".trial", reason);
    await visit.judges("fail fail fail");
  }
  await visit.rewrite(" ");
  await visit.click("Check my answer");
  await visit.sees(".verdict, .solved", "There is no program to test.");

  await visit.upload({ "1.out": "" });
  await visit.sees("body > .notice", /The cases of a challenge cannot be changed/);
  await visit.sees(".case-title b", "case 1|case 2|case 3");
  await visit.sees(".cases button:not([hidden])", " Save suite");
});

test("the course can be taken in a browser that stores nothing", async () => {
  const visit = await open(MIRROR);
  await visit.page.evaluate("Storage.prototype.setItem = () => { throw new Error('full') }");
  await solveMirror(visit);
  await visit.sees("body > .notice", /will not store your work/);
  await hasSolved(visit, 1);
});
