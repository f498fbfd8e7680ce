// The page and `esorun test` find the same cases in a tree of files, and give them the same verdicts.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { initSync, judge, type Opened, openFiles } from "../generated/esorun";
import { planTest, suiteToFiles } from "../generated/esorun";
import { ROOT } from "./native";
import { archiveOf, blessed, nativeReport, type Tree, type Verdicts } from "./suites";
import { box } from "./visit";

initSync({ module: readFileSync(join(ROOT, "web/generated/esorun_bg.wasm")) });

const TREES = 400;
const merriment = (imports: string, name: string, row: string) =>
  `{stdlib}\n${imports}${box(name, row.padEnd(6))}`;

/** By extension, programs that write 7, echo, need an option, fail, warn, or are no program at all. */
const PROGRAMS: Record<string, string[]> = {
  mw: ["55 ..", "3 55 max ..", "1 0 /", "nosuch 55 ..", "", "#!esorun --lang mirth\n7."],
  mrth: ["7.", "^,", "7.N", "["],
  merth: ["m", "t", "#!esorun --extend ashbad\nm"],
  merry: [
    merriment("", "", ">io@"),
    merriment("{lib}\n", "", ">L@"),
    merriment("{café}\n", "", ">L@"),
    merriment("", "L", ">7↊5*+2-o@"),
    merriment("", "main", ">@"),
    "no box",
  ],
};
const CASE_FILES: Record<string, string[]> = {
  in: ["7", "", "x\r\n"],
  out: ["7", "7", "7", "7\n", "", "merth", "\ufeff7"],
  err: ["", "division", "step limit", "unknown word"],
  args: [
    ...["--prelude", "--prelude # why\n", "--strict", "--classic", "--classic --prelude", ""],
    ...["--seed 3", "--max-steps 2", "--extend ashbad,tev", "--extend=kerm --retract kerm"],
    ...["--lang mirth", "-l mw --prelude", "--timeout 99", "--max-source 2M", "-I x", "--nosuch"],
  ],
};
const FOLDERS = ["", "", "", "sub/", "sub/deep/", "other/", ".hidden/"];
const STEMS = ["a", "a", "b", "a.x", "lib", "café"];
const LABELS = ["", "", "", ".x", ".2"];
const STRAYS = ["README.md", "LICENSE", "about.txt", "a", "a.x", ".a.mw", "1.in", "a.mw.bak"];

function generate(seed: number): Tree {
  let state = seed;
  const below = (bound: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = <T>(choices: T[]) => choices[below(choices.length)]!;
  const spelt = (extension: string) => (below(12) === 0 ? extension.toUpperCase() : extension);
  const tree: Tree = { LICENSE: "" };
  for (let tasks = 1 + below(3); tasks > 0; tasks--) {
    const folder = pick(FOLDERS);
    const stem = folder + pick(STEMS);
    const owners = [stem, stem];
    for (let programs = 1 + below(3); programs > 0; programs--) {
      const extension = pick(Object.keys(PROGRAMS));
      owners.push(`${stem}.${spelt(extension)}`);
      tree[owners.at(-1)!] = pick(PROGRAMS[extension]!);
    }
    for (let files = below(7); files > 0; files--) {
      const kind = pick(["out", "out", ...Object.keys(CASE_FILES)]);
      tree[`${pick(owners)}${pick(LABELS)}.${spelt(kind)}`] = pick(CASE_FILES[kind]!);
    }
    if (below(2) === 0)
      tree[`${pick([folder, ""])}${pick(["lib", "café"])}.merry`] = PROGRAMS.merry![3]!;
    if (below(2) === 0) tree[folder + pick(STRAYS)] = "7.";
  }
  return tree;
}

/** What the Test mode makes of each case, under the names that `esorun test` uses. */
function pageVerdicts({ programs: files, cases }: Opened): Verdicts {
  const verdicts: Verdicts = {};
  for (const [active, { name }] of files.entries()) {
    const job = { files, active, seed: "" };
    const plan = planTest({ job, cases });
    if (plan.skipped) verdicts[name] = "skipped";
    for (const testCase of plan.cases.map((index) => cases[index]!)) {
      verdicts[testCase.label ? `${name}:${testCase.label}` : name] = judge(job, testCase).status;
    }
  }
  return verdicts;
}

function countsOf(verdicts: Verdicts): number[] {
  const all = Object.values(verdicts);
  return ["passed", "failed"].map((status) => all.filter((one) => one === status).length);
}

test("generated trees have the same cases, verdicts and unused files, also once saved again", (context) => {
  const seen: Record<string, number> = { passed: 0, failed: 0, skipped: 0, unused: 0 };
  for (let seed = 1; seed <= TREES; seed++) {
    // Most cases fail by chance. Once they are blessed, any difference in a run shows.
    const drawn = generate(Math.imul(seed, 2654435761));
    const tree = seed % 3 === 0 ? drawn : blessed(drawn);
    const message = `seed ${seed}: ${JSON.stringify(tree, undefined, 1)}`;
    const native = nativeReport(tree);
    const files = [{ name: "tree.zip", bytes: archiveOf(tree, seed % 2 ? "top/" : "") }];
    const opened = openFiles({ files, openPrograms: [], openCaseCount: 0, language: "mirth" });
    assert.deepEqual(pageVerdicts(opened), native.verdicts, message);

    const remarks = opened.remarks.join("\n");
    assert.match(remarks, /LICENSE/, message);
    if (opened.programs.length === 0) continue;
    const unused = /as read by no program: (.*)\./.exec(remarks)?.[1]?.split(", ") ?? [];
    assert.deepEqual(unused, native.unused, message);

    const job = { files: opened.programs, active: 0, seed: "" };
    const saved = Object.fromEntries(suiteToFiles({ job, cases: opened.cases }).files);
    assert.deepEqual(countsOf(nativeReport(saved).verdicts), countsOf(native.verdicts), message);
    for (const status of Object.values(native.verdicts)) seen[status]!++;
    seen.unused! += unused.length;
  }
  context.diagnostic(JSON.stringify(seen));
  assert.ok(Object.values(seen).every((count) => count > TREES / 10));
});
