// The WebAssembly build beside the native one: output, ending, steps, stack and messages.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { parseArgs } from "node:util";

import { catalog, compare, initSync, openFiles, Run, type ProgramFile } from "../generated/esorun";
import { exportedConformanceSuite } from "./conformance";
import { nativeEsorun, ROOT } from "./native";
import { programsIn, TABLE_FOLDERS, TABLE_INPUT } from "./tables";

const SEEDS = ["0", "18446744073709551615"];
const LIMITS = ["--max-memory", "256M", "--max-output", "16M"];
/** The characters of a stack that the page shows: `STACK_WIDTH` in `binding/src/run.rs`. */
const STACK_WIDTH = 1000;
const esorun = nativeEsorun();
initSync({ module: readFileSync(join(ROOT, "web/generated/esorun_bg.wasm")) });
const SWITCHES = new Set(
  catalog().languages.flatMap(({ options }) => options.flatMap(({ switches }) => switches)),
);

interface Case {
  name: string;
  args: string[];
  files?: Record<string, string>;
  stdin?: string | Buffer;
}

function natively({ args, files = {}, stdin }: Case, seed: string) {
  const folder = mkdtempSync(join(tmpdir(), "esorun-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const all = ["--seed", seed, "--stats", "--stack", ...LIMITS, ...args];
  const ran = spawnSync(esorun, all, { cwd: folder, input: stdin, maxBuffer: 1 << 26 });
  rmSync(folder, { recursive: true });
  return { status: ran.status, output: ran.stdout, errors: ran.stderr.toString() };
}

/** Each file becomes a tab with its path for a name, as from an archive. The program's is the first. */
function filesOf({ args, files = {} }: Case): ProgramFile[] {
  const list = { type: "string", multiple: true } as const;
  const options = { extend: list, retract: list, l: list, e: list };
  const { values, positionals } = parseArgs({ args, options, strict: false });
  const lists = values as Record<string, string[] | undefined>;
  const switches = args.filter((arg) => SWITCHES.has(arg));
  for (const option of ["extend", "retract"]) {
    const names = lists[option]?.flatMap((names) => names.split(",")) ?? [];
    switches.push(...names.map((name) => `--${option}=${name}`));
  }
  if (lists.e) {
    return [{ name: "<eval>", language: lists.l![0]!, code: lists.e[0]!, options: ["-e"] }];
  }
  const names = [...new Set([...positionals, ...Object.keys(files)])];
  const tabs = names.flatMap((name) => {
    const chosen = [{ name: basename(name), bytes: Buffer.from(files[name]!) }];
    const opened = openFiles({
      files: chosen,
      openPrograms: [],
      openCaseCount: 0,
      language: "mirth",
    });
    return opened.programs.map((tab) => ({ ...tab, name }));
  });
  tabs[0]!.options = switches;
  return tabs;
}

function inWasm(testCase: Case, seed: string) {
  const run = new Run({ files: filesOf(testCase), active: 0, seed });
  run.give(Buffer.from(testCase.stdin ?? ""), true);
  const turns = [run.advance()];
  while (turns.at(-1)!.state === "running") turns.push(run.advance());
  run.free();
  const output = Buffer.concat(turns.map((turn) => turn.output));
  return { ...turns.at(-1)!, output, messages: turns.flatMap((turn) => turn.messages) };
}

/** The page shows a stack whole if it fits, and otherwise as much of its top as fits. */
function assertSameStack(inPage: string, whole: string, context: string): void {
  if (whole.length <= STACK_WIDTH) return assert.equal(inPage, whole, context);
  const top = inPage.slice("=> …".length);
  assert.ok(top.length > 0.9 * STACK_WIDTH, context);
  assert.equal(inPage, `=> …${whole.slice(-top.length)}`, context);
}

function assertAgree(testCase: Case): void {
  for (const seed of SEEDS) {
    const native = natively(testCase, seed);
    const wasm = inWasm(testCase, seed);
    const context = `${testCase.name}, seed ${seed}:\n${native.errors}`;
    assert.deepEqual(wasm.output, native.output, context);
    assert.equal(wasm.state, native.status === 0 ? "finished" : "failed", context);
    // Wrong usage: the command line has other words for an option that does not exist.
    if (native.status === 2) continue;
    assert.equal(wasm.figures[0]?.split(" ")[0], /steps\W+(\d+)/.exec(native.errors)?.[1], context);
    assertSameStack(wasm.stack, /^=>.*$/m.exec(native.errors)?.[0] ?? "", context);
    const diagnostics = wasm.messages.filter(({ severity }) => severity !== "notice");
    assert.deepEqual(
      diagnostics.map(({ severity, text, place }) => `${severity}: ${text} ${place}`),
      [...native.errors.matchAll(/^(.*)\n *--> (.*)$/gm)].map(
        ([, text, place]) => `${text} ${place}`,
      ),
      context,
    );
  }
}

test("every program of the gallery", () => {
  const cases = catalog().tasks.flatMap(({ files, input }) =>
    files.map(({ name, code }) => ({ name, args: [name], files: { [name]: code }, stdin: input })),
  );
  const files = readdirSync(join(ROOT, "examples"), { recursive: true }).map(String);
  const isProgram = (name: string) =>
    catalog().languages.some(({ extension }) => name.endsWith(`.${extension}`));
  assert.equal(cases.length, files.filter(isProgram).length);
  cases.forEach(assertAgree);
});

test("random numbers, and each limit that the page has", () => {
  const programs = {
    "random.mw": ": r rnd . ; 50 $r",
    "random.merth": "#!esorun --imdb --extend tev\ntetetete\n#nikky\n#nikky",
    "flood.mrth": `[[${"x".repeat(900)}],f][f]:f`,
    "hog.mw": ": f 1000000 alloc f ; f",
  };
  for (const [name, code] of Object.entries(programs)) {
    assertAgree({ name, args: [name], files: { [name]: code } });
  }
});

/** How the Rust tests load the rows of each folder of tables. */
const ROW_CASES: Record<string, (code: string) => Omit<Case, "name">> = {
  merriment: (code) => ({ args: ["-l", "merriment", "-e", code] }),
  maentwrog: (code) => ({ args: ["--prelude", "row.mw"], files: { "row.mw": code } }),
  classic: (code) => ({ args: ["--classic", "--prelude", "row.mw"], files: { "row.mw": code } }),
  merthese: (code) => ({ args: ["--imdb", "row.merth"], files: { "row.merth": code } }),
  mirth: (code) => ({ args: ["--prelude", "row.mrth"], files: { "row.mrth": code } }),
};

for (const folder of TABLE_FOLDERS) {
  test(`the tables of tiny programs for ${folder}`, (context) => {
    const programs = programsIn(folder);
    assert.notEqual(programs.length, 0);
    for (const code of programs) {
      assertAgree({ name: code, stdin: TABLE_INPUT, ...ROW_CASES[folder]!(code) });
    }
    context.diagnostic(`${programs.length} rows`);
  });
}

test("minutes in which the tab was frozen do not count against the time limit", (context) => {
  const now = performance.now.bind(performance);
  let readings = 0;
  context.mock.method(performance, "now", () => now() + Math.floor(++readings / 2) * 600_000);
  const files = [{ name: "a.mw", language: "maentwrog", code: ": f ; 3000000 $f", options: [] }];
  const report = compare({ job: { files, active: 0, seed: "" }, cases: [] }, new Uint8Array());
  assert.deepEqual(report.remarks, []);
});

const conformance = exportedConformanceSuite();
for (const { name: language } of catalog().languages) {
  test(`the conformance suite of ${language}`, (context) => {
    const cases = conformance.filter(({ name }) => name.startsWith(language));
    assert.ok(cases.length > 100);
    for (const testCase of cases) {
      const { output, state } = inWasm(testCase, "0");
      const expected = [testCase.output, testCase.fails ? "failed" : "finished"];
      assert.deepEqual([output, state], expected, testCase.name);
      assertAgree(testCase);
    }
    context.diagnostic(`${cases.length} cases`);
  });
}
