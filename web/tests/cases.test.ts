// Making test cases in the page, and running programs on them.

import assert from "node:assert/strict";
import { test } from "node:test";

import { contentOf, link, program } from "./links";
import { useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

const TWICE = program("mirth", "^$,,");

function openCases(programs: object[], cases: unknown): Promise<Visit> {
  return open(link(programs, { mode: "test", cases }));
}

/** Puts `text` into a field at once, as pasting does. */
async function fill(visit: Visit, name: string, text: string): Promise<void> {
  await visit.page.locator(`.case-form [name=${name}]`).click();
  await visit.page.keyboard.sendCharacter(text);
}

test("cases are added, and one click runs every program on every case", async () => {
  const visit = await openCases([TWICE, program("maentwrog", "97 dup .. ..")], undefined);
  await visit.sees(".verdict", "There is no case to run.");
  for (const [input, output] of [
    ["a", "aa"],
    ["b", "bb"],
  ]) {
    await visit.click("Add case");
    await fill(visit, "input", input!);
    await fill(visit, "output", output!);
  }
  await visit.click("Add case");
  await visit.page.click("[name=expects-output]");
  await visit.page.click("[name=expects-error]");
  await fill(visit, "error", "cannot write");
  await fill(visit, "label", "empty");
  await visit.page.click("#start");

  await visit.judges("pass pass pass fail pass fail");
  await visit.sees(".verdict", "4 passed, 2 failed");
  await visit.sees(".verdicts th", "Case|p.mrth|p.mw|case 1|case 2|empty");
  await visit.sees(".trial-title p", "p.mw, case 2: the output differs from the expected output");
  await visit.sees(".diff", /^--- expected\n\+\+\+ actual\n@@ line 1 @@\n-bb.*\n\+aa/);
  await visit.page.click(".verdicts tr:last-child .failed");
  await visit.sees(".trial-title p", /^p\.mw, empty: the program succeeded, but the case expects/);
});

test("a run is kept as a case, with the input that was typed and the error that it gave", async () => {
  const visit = await openCode("mirth", "^,^,");
  await visit.sees(".run .state", "asking");
  await visit.type("a");
  await visit.click("End input");
  await visit.sees(".run .state", "failed");
  await visit.click("Keep as case");
  await visit.sees("body > .notice", /Kept as case 1/);
  await visit.click("Keep as case");
  await visit.sees("body > .notice", /already has this: case 1/);
  await visit.click("Test", ".modes");
  await visit.judges("pass");
  await visit.sees(".case-title code", '"a" → "a", an error');
});

test("a run whose output a case cannot hold is not kept", async () => {
  for (const [code, reason] of [
    ["255 ..", /its output is not UTF-8/],
    [": a 97 .. ; 65537 $a", /64 KiB at most/],
  ] as const) {
    const visit = await openCode("maentwrog", code);
    await visit.click("Keep as case");
    await visit.sees("body > .notice", reason);
    await visit.click("Test", ".modes");
    await visit.sees(".verdict, .case-title", "There is no case to run.");
  }
});

test("a failure opens in Watch with its input, even an empty one, and the visitor's input stays", async () => {
  const cases = [
    { input: "x", output: "" },
    { input: "", output: "" },
  ];
  const programs = [program("maentwrog", "0 pop"), program("mirth", "^.")];
  const visit = await open(link(programs, { mode: "test", input: "mine", cases }));
  for (const [row, input, output] of [
    [1, "x", "120"],
    [2, "", "-1"],
  ] as const) {
    await visit.click("Test", ".modes");
    await visit.judges("pass fail pass fail");
    await visit.page.click(`.verdicts tbody tr:nth-child(${row}) .failed`);
    await visit.click("Watch this case");
    await visit.sees(".active .pointer, #input", `^|${input}`);
    await visit.click("Continue");
    await visit.sees(".watch .state, .watch .output", `finished|${output}`);
  }
  await visit.click("Use my own input");
  await visit.sees("#input", "mine");
});

test("every task of the gallery passes the cases that it brings", async () => {
  const visit = await openCases([TWICE], []);
  const tasks = await visit.page.$$eval("#task option:not([hidden])", (all) =>
    all.map((one) => one.value),
  );
  assert.ok(tasks.length >= 20);
  for (const task of tasks) {
    await visit.page.select("#task", task);
    await visit.sees(
      ".verdicts thead th, .test .state, .verdict",
      new RegExp(`^finished\\|[1-9]\\d* passed, 0 failed\\|Case\\|${task}\\.`),
    );
  }
  await visit.page.select("#task", "truth-machine");
  await visit.sees(".case-title b", "case 1|endless|newline");
});

test("an endless case fails alone, and Stop ends the test at once", async () => {
  const loops = program("mirth", "[f][f]: ^x=[f]? k,");
  const visit = await openCases(
    [loops],
    ["a", "x", "b"].map((input) => ({ input, output: "k" })),
  );
  await visit.sees(".test .state, .verdicts button", "running|pass|not run|not run");
  await visit.click("Stop");
  await visit.sees(".test .state, .verdicts button", "stopped|pass|not run|not run");
  await visit.page.click("#start");
  await visit.judges("pass fail pass");
  await visit.sees(".trial", /time limit/);
});

test("a flood of output or of memory fails its own case", async () => {
  const hog = program("maentwrog", ": f 1 f ; f");
  const flood = program("mirth", "[[aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa],f][f]:f");
  const visit = await openCases([hog, flood, program("merthese", "m")], [{ output: "merth" }]);
  await visit.judges("fail fail pass");
  await visit.sees(".trial", /memory limit/);
});

test("a case's options apply, but cannot be wrong or raise a limit", async () => {
  const reasons = {
    "--max-memory 4G": /only the command line can raise --max-memory/,
    "--timeout 11": /only the command line can raise --timeout/,
    "--seed x": /invalid value 'x' for '--seed <N>'/,
    "--input /etc/passwd": /cannot have `--input`/,
  };
  const wrong = Object.keys(reasons).map((args) => ({ args, error: "" }));
  const good = [
    { args: "--prelude", output: "8\n" },
    { args: "--max-steps 1", error: "step limit" },
    {},
  ];
  const visit = await openCases([program("maentwrog", "3 8 max .")], [...wrong, ...good]);
  await visit.judges("fail fail fail fail pass pass skip");
  for (const [index, reason] of Object.values(reasons).entries()) {
    await visit.page.click(`.verdicts tbody tr:nth-child(${index + 1}) button`);
    await visit.sees(".trial", reason);
  }
});

test("a program that no case is for lacks a case, and is not itself missing", async () => {
  const visit = await openCases([TWICE], [{ program: "gone.mw", output: "" }]);
  await visit.sees(".verdict", "There is no case to run.");
  await visit.sees(".skipped-tabs li", /skipped: no case is for it/);
});

test("the limits on cases are stated, and going past one changes nothing", async () => {
  const visit = await openCases([TWICE], Array(50).fill({ input: "a", output: "aa" }));
  await visit.sees(".verdict", "50 passed, 0 failed");
  await visit.sees(".cases small", /50, with 64 KiB in each text\. A program has 10 s/);
  await visit.click("Add case");
  await visit.sees("body > .notice", /Nothing was changed: there can be 50 cases at most/);
  await visit.click("Edit case 1");
  await fill(visit, "input", "é".repeat(32 * 1024));
  await visit.sees("body > .notice", /Nothing was changed: each text of a case can have 64 KiB/);
  await visit.sees(".case-form [name=input]", "a");
});

test("links and drafts hold the cases, and Back returns one that was removed", async () => {
  const first = { label: "one", program: "", input: "a", output: "aa", args: "" };
  const visit = await openCases([TWICE], [first]);
  await visit.click("Add case");
  await fill(visit, "input", "é\n");
  await visit.page.click("#start");
  const second = { ...first, label: "", input: "é\n", output: "" };
  await visit.until(() => contentOf(visit.page.url()).cases, [first, second]);

  const later = await open();
  await later.judges("pass fail");
  await later.click("Remove one");
  await later.sees(".case-title b", "case 1");
  await later.page.goBack();
  await later.sees(".case-title b", "one|case 2");
});

test("a draft from before there were cases opens whole", async () => {
  const v1 = { mode: "run", programs: [TWICE], active: 0, input: "z", seed: "7", task: "" };
  const visit = await open();
  await visit.page.evaluate(
    (draft) => localStorage.setItem("esorun.draft.1-2", draft),
    JSON.stringify({ saved: 1_790_000_000_000, v1 }),
  );
  const later = await open();
  await later.writes("zz");
  await later.sees("#seed", "7");
});

test("a link with malformed cases, or too many, is refused with the reason", async () => {
  const visit = await open();
  for (const [cases, reason] of [
    [{}, "`cases` is missing or wrong"],
    [[{ input: 1 }], "`input` is missing or wrong"],
    [[null], "`cases` is missing or wrong"],
    [[{ output: null }], "`output` is missing or wrong"],
    [Array(51).fill({}), "50 cases at most"],
    [[{ error: "x".repeat(65537) }], "64 KiB at most"],
  ] as const) {
    await visit.go(link([TWICE], { mode: "test", cases }));
    await visit.sees("body > .notice", new RegExp(`This link cannot be opened: .*${reason}`));
  }
});

test("the texts of a case stay text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const visit = await openCases(
    [TWICE],
    [{ label: markup, input: "<", output: `${markup}\x1b[2J` }],
  );
  await visit.judges("fail");
  await visit.sees(".verdicts tbody th, .case-title b", `${markup}|${markup}`);
  await visit.sees(".diff", /-<img src=x onerror=alert\(1\)>\\\S+\[2J/);
  assert.equal(await visit.page.$("img"), null);
});

test("a limit is not any error, and the verdict says what to expect instead", async () => {
  const limited = { args: "--max-steps 100" };
  const cases = [
    { ...limited, error: "" },
    { ...limited, error: "step limit" },
    { output: "", args: "--timeout 0.1" },
  ];
  const visit = await open(link([program("mirth", "[f][f]:f")], { mode: "test", cases }));
  await visit.judges("fail pass fail");
  await visit.sees(".trial-title", /to expect it, write "step limit" as the error/);
  await visit.page.click(".verdicts tr:last-child button");
  await visit.sees(".trial .hint", /the esorun binary is much faster than this page/);
});
