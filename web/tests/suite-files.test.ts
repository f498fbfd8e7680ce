// Cases as files: opening them, and saving a suite that `esorun test` judges as the page does.

import assert from "node:assert/strict";
import { test } from "node:test";

import { unzipSync } from "fflate";

import { link, program } from "./links";
import { nativeReport, type Verdicts } from "./suites";
import { box, useSite, type Visit } from "./visit";

const { open, openCode } = useSite();

const NOTICE = "body > .notice";

async function saveSuite(visit: Visit): Promise<Buffer> {
  const saved = await visit.allowSaving();
  await visit.click("Save suite");
  await visit.until(() => Object.keys(unzipSync(saved("suite.zip"))).length > 0, true);
  return saved("suite.zip");
}

/** What `esorun test` makes of each case in the archive. */
function nativeVerdicts(archive: Buffer): Verdicts {
  const tree = Object.entries(unzipSync(archive)).map(([name, bytes]) => {
    assert.match(name, /^suite\/[^/\\]+$/);
    return [name.slice("suite/".length), bytes];
  });
  const { verdicts, unused } = nativeReport(Object.fromEntries(tree));
  assert.deepEqual(unused, []);
  return verdicts;
}

test("a saved suite gets the page's verdicts from esorun test, and again when it is opened", async () => {
  const programs = [
    program("mirth", "^,N", ["--prelude"]),
    { ...program("merriment", `{newline}\n${box("", ">ioN@")}`), name: "main.merry" },
    { ...program("merriment", `{arrows}\n${box("Newline", ">↊o@   ")}`), name: "newline.merry" },
    program("maentwrog", "rnd ."),
  ];
  const cases = [
    { label: "crlf", input: "é", output: "é\r\n" },
    { label: "empty", error: "cannot write" },
    { label: "random", program: "p.mw", output: "110491080\n" },
    { label: "short", input: "a", error: "step limit", args: "--max-steps 1" },
  ];
  const visit = await open(link(programs, { mode: "test", seed: "3", cases }));
  await visit.judges("pass pass fail pass pass fail pass pass pass pass");

  const archive = await saveSuite(visit);
  assert.deepEqual(nativeVerdicts(archive), {
    "main.merry:crlf": "passed",
    "main.merry:empty": "passed",
    "main.merry:short": "passed",
    "newline.merry": "skipped",
    "p.mrth:crlf": "passed",
    "p.mrth:empty": "passed",
    "p.mrth:short": "passed",
    "p.mw:crlf": "failed",
    "p.mw:empty": "failed",
    "p.mw:random": "passed",
    "p.mw:short": "passed",
  });

  const other = await openCode("mirth", "");
  await other.upload({ "suite.zip": archive });
  await other.sees(".test .state, .verdict", "finished|8 passed, 2 failed, 1 skipped");
});

test("names that a file cannot have, or that a suite would misread, are changed", async () => {
  const programs = [{ ...program("mirth", "^,"), name: "../a:b" }];
  const labels = ["mw", "a/b", "A.b", "in", ""];
  const cases = labels.map((label, index) => ({ label, input: `${index}`, output: `${index}` }));
  const visit = await open(link(programs, { mode: "test", cases }));
  await visit.judges("pass pass pass pass pass");
  const verdicts = nativeVerdicts(await saveSuite(visit));
  assert.deepEqual(Object.values(verdicts), Array(5).fill("passed"));
});

test("a program that needs -e is not saved as a suite", async () => {
  const visit = await open("#lang=merriment&code=7np");
  await visit.click("Test", ".modes");
  await visit.click("Save suite");
  await visit.sees(NOTICE, /not saved: program\.merry needs -e/);
});

test("a program opens with its files, as new work, and files alone add cases", async () => {
  const visit = await openCode("mirth", "1");
  await visit.append("2");
  await visit.upload({
    "r.mrth": "^$,,N",
    "r.in": "a",
    "r.out": Buffer.from("\ufeffaa\r\n", "utf16le"),
    "r.args": "--prelude # for N\n",
    "r.empty.err": "\ufeffcannot write\r\n",
  });
  await visit.judges("pass pass");
  await visit.sees(".file-name, .file code", "r.mrth|--prelude");
  await visit.sees(NOTICE, /Your work on p\.mrth is kept under My work/);

  await visit.upload({ "10.in": "x", "10.out": "no", "2.in": "b", "2.out": "bb\n" });
  await visit.sees(".case-title b", "case 1|empty|2|10");
  await visit.judges("pass pass pass fail");
  await visit.upload({ "other.mrth": "[no]," });
  await visit.judges("pass fail pass fail pass fail fail pass");
});

test("a case whose file the page cannot hold is left out by name, and the rest are opened", async () => {
  const visit = await open();
  await visit.upload({
    "c.mrth": "^,",
    "c.good.in": "a",
    "c.good.out": "a",
    "c.latin.in": Buffer.from([0xe9]),
    "c.latin.out": "",
    "c.long.out": "x".repeat(64 * 1024 + 1),
  });
  await visit.judges("pass");
  await visit.sees(NOTICE, /c\.latin\.in is not UTF-8.*c\.long\.out is larger than 64 KiB/);

  await visit.upload(Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`${n}.err`, ""])));
  await visit.sees(NOTICE, /the page holds 50 cases at most: 49, 50, .* 59\./);
  await visit.sees(".verdict", "50 passed, 0 failed");
});
